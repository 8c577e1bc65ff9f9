// The field that `sem` computes for case A, altered as a faulty solver would alter it.
#include "harness/judging.hpp"
#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/harness/judge/drift.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using metrics::Vec3;

namespace {

struct Fault {
    std::function<Vec3(Vec3, Vec3)> velocity = [](Vec3, Vec3 u) { return u; };
    std::function<std::optional<double>(Vec3, double)> pressure = [](Vec3, double p) { return p; };
    /// By which the wake is stretched.
    double length = 1;
    std::optional<double> time;
    Vec3 extra_velocity;
};

class FaultyFlow : public metrics::Flow {
public:
    FaultyFlow(std::unique_ptr<Flow> right, Fault fault)
        : right_(std::move(right)), fault_(std::move(fault)) {
        particle_velocity = right_->particle_velocity + fault_.extra_velocity;
        ambient_velocity = right_->ambient_velocity;
        time = fault_.time.value_or(right_->time);
    }
    std::optional<Vec3> velocity(Vec3 at) const override {
        const auto value =
            right_->velocity({at.x, at.y, at.z > 0.5 ? 0.5 + (at.z - 0.5) / fault_.length : at.z});
        return value ? std::optional(fault_.velocity(at, *value)) : std::nullopt;
    }
    std::optional<double> pressure(Vec3 at) const override {
        const auto value = right_->pressure(at);
        return value ? fault_.pressure(at, *value) : std::nullopt;
    }
    /// The faults' NaNs fill the far wake. tests/fields tries the search of stored values.
    std::optional<Vec3> stored_not_finite() const override {
        const Vec3 far{0, 0, 9};
        const bool finite = is_finite(velocity(far).value()) && std::isfinite(pressure(far).value_or(0));
        return finite ? std::nullopt : std::optional(far);
    }

private:
    std::unique_ptr<Flow> right_;
    Fault fault_;
};

Judged judged_with(const Fault& fault, const harness::Criteria& criteria = criteria_of("A")) {
    harness::Evidence evidence = evidence_in(RunOfA::get().scratch / "out/AL");
    evidence.fields.front().open = [open = evidence.fields.front().open, fault] {
        return std::make_unique<FaultyFlow>(open(), fault);
    };
    return {criteria, std::move(evidence)};
}

Fault pressure_times(double factor) {
    return {.pressure = [=](Vec3, double p) { return factor * p; }};
}

const auto no_pressure = [](Vec3, double) { return std::optional<double>(); };

}  // namespace

TEST_CASE("each kind of wrong field fails the check that was written for it", "[A]") {
    CHECK(judged_with({}).outcome() == "pass");
    const std::vector<std::pair<std::string, Fault>> faults{
        {"field", pressure_times(NAN)},
        {"field", {.velocity = [](Vec3 at, Vec3 u) { return (at.z > 8 ? NAN : 1) * u; }}},
        {"field", {.extra_velocity = {0.12, 0, 0}}},
        {"divergence",
         {.velocity =
              [](Vec3, Vec3 u) {
                  return Vec3{u.y, u.x, u.z};
              }}},
        {"stagnation", pressure_times(1.2)},
        {"stagnation", {.pressure = [](Vec3 at, double p) { return p - 2 * at.z; }}},
        {"curve:cp", {.pressure = [](Vec3 at, double p) { return at.z > 0 ? p + 0.4 : p; }}},
        {"curve:axis",
         {.velocity =
              [](Vec3 at, Vec3 u) {
                  return at.z > 4 && horizontal(at) < 1 ? u + Vec3{0, 0, 0.4} : u;
              }}},
    };
    for (const auto& [check, fault] : faults) {
        const Judged run = judged_with(fault);
        INFO("should fail " << check << ", and fails " << join(run.failed));
        CHECK(contains(run.failed, check));
    }
    CHECK(judged_with({.time = 3}).outcome() == "inconclusive");
    CHECK(judged_with({.time = 45}).outcome() == "pass");
    CHECK_THROWS_AS(judged_with({.time = 900}), InputError);

    harness::Criteria demanding = criteria_of("A");
    demanding.required = {metrics::Data::field};
    const Judged without = judged_with({.pressure = no_pressure}, demanding);
    CHECK(without.outcome() == "pass");
    CHECK(without.missing == std::vector<std::string>{"pressure"});
    demanding.required = {metrics::Data::pressure};
    CHECK(judged_with({.pressure = no_pressure}, demanding).outcome() == "inconclusive");
}

TEST_CASE("a baseline of either kind holds the field and the parameters", "[A]") {
    const double duration = GENERATE(NAN, 55.0);
    const Scratch scratch;
    const auto run_with = [&](const Fault& fault) {
        harness::Draft run = judged_with(fault);
        run.name = run.case_name = "A", run.duration = duration;
        run.curves.push_back(harness::sample_whole_run(run.histories, 55, *run.kind).value());
        return run;
    };
    const harness::Draft trusted = run_with({});
    write_baseline(
        harness::Baseline{.runs = {harness::bless_run(trusted, scratch.path())}, .relative_drift = 0.01},
        scratch / "b.json");
    const auto passes = [baseline = harness::read_baseline(scratch / "b.json")](const harness::Draft& run) {
        std::vector runs{run};
        apply_gate(
            baseline, [](const std::string&) { return "bless"; }, runs);
        return runs.front().verdict == Verdict::pass;
    };
    CHECK(passes(trusted));
    CHECK_FALSE(passes(run_with(pressure_times(NAN))));
    CHECK_FALSE(passes(run_with(pressure_times(1.02))));
    CHECK_FALSE(passes(run_with({.pressure = no_pressure})));
    CHECK_FALSE(passes(run_with({.length = 1.01})));
    CHECK_FALSE(passes(run_with({.velocity = [](Vec3 at, Vec3 u) {
        return at.z > 4 ? u + Vec3{0.01, 0, 0} : u;
    }})));
    harness::Draft other = trusted;
    other.set_up = other.set_up.with(145, NAN);
    CHECK_FALSE(passes(other));
}
