// The field that `sem` computes for case A, altered as a faulty solver would alter it.
#include <utility>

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
    /// If not zero, the velocity is known only on a grid of this spacing.
    double cell = 0;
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
        if (fault_.cell > 0) return interpolated(at);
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
        const bool finite =
            is_finite(velocity(far).value_or(Vec3{})) && std::isfinite(pressure(far).value_or(0));
        return finite ? std::nullopt : std::optional(far);
    }

private:
    Vec3 interpolated(Vec3 at) const {
        Vec3 sum;
        for (int corner = 0; corner < 8; ++corner) {
            std::array<double, 3> node{};
            double weight = 1;
            for (int axis = 0; axis < 3; ++axis) {
                const double place = at[axis] / fault_.cell - 0.3;
                const double index = std::floor(place) + (corner >> axis & 1);
                weight *= 1 - std::abs(place - index);
                node.at(axis) = (index + 0.3) * fault_.cell;
            }
            const Vec3 point{node[0], node[1], node[2]};
            sum = sum + weight * (norm(point) < 0.5 ? particle_velocity
                                                    : right_->velocity(point).value_or(ambient_velocity));
        }
        return sum;
    }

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

/// The fields are named 0, 1 and so on.
Judged judged_with_all(const std::vector<Fault>& faults) {
    harness::Evidence evidence = evidence_in(RunOfA::get().scratch / "out/AL");
    const auto open = std::exchange(evidence.fields, {}).front().open;
    for (const Fault& fault : faults) {
        evidence.fields.push_back({"field " + std::to_string(evidence.fields.size()),
                                   [=] { return std::make_unique<FaultyFlow>(open(), fault); }});
    }
    return {criteria_of("A"), std::move(evidence)};
}

Fault cp_off_by(double error) {
    const double dynamic = 1.285 * 1.285 / 2;
    return {.pressure = [=](Vec3 at, double p) { return at.z > 0 ? p + error * dynamic : p; }};
}

Check check_named(const Judged& run, const std::string& name) {
    const auto found = std::ranges::find(run.checks, name, &Check::name);
    REQUIRE(found != run.checks.end());
    return *found;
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

TEST_CASE("a steady flow is judged by the mean of its fields, and no wrong one hides in it", "[A]") {
    const Judged scattered = judged_with_all({cp_off_by(0.16), cp_off_by(0.34)});
    CHECK(scattered.outcome() == "pass");
    CHECK_THAT(check_named(scattered, "curve:cp").error, WithinAbs(0.25, 0.01));
    CHECK_THAT(scattered.text,
               Contains("field 0, from the time 59, with the sphere at") && Contains("mean of all"));
    CHECK(judged_with_all({cp_off_by(0.34)}).outcome() == "pass");
    CHECK(judged_with_all({cp_off_by(0.34), cp_off_by(0.34)}).failed == std::vector<std::string>{"curve:cp"});

    for (const Fault& bad : {cp_off_by(0.5), pressure_times(1.2), Fault{.length = 1.12}}) {
        CHECK(judged_with_all({bad, {}, {}}).outcome() == "fail");
        CHECK(judged_with_all({{}, {}, bad}).outcome() == "fail");
        CHECK(judged_with_all({bad, {.pressure = no_pressure}}).outcome() == "fail");
    }
    CHECK_THAT(judged_with_all({{}, {.length = 1.12}, {}}).text, Contains("field 1 alone"));
    CHECK(judged_with_all({{.length = 1.12, .time = 45}, {}}).outcome() == "fail");
    CHECK(judged_with_all({{.length = 0.5, .time = 3}, {}}).outcome() == "pass");
}

TEST_CASE("a field's fault is blamed on a cause that can give it", "[A]") {
    const auto cause = [](const Fault& fault, const std::string& name) {
        const Check check = check_named(judged_with(fault), name);
        UNSCOPED_INFO(name << " is " << check.value);
        return check.cause;
    };
    for (const double cell : {0.25, 0.4, 0.5})
        CHECK_THAT(cause({.cell = cell}, "divergence"), Contains("coarse") && !Contains("mixed up"));
    CHECK_THAT(cause({.velocity =
                          [](Vec3, Vec3 u) {
                              return Vec3{u.y, u.x, u.z};
                          }},
                     "divergence"),
               Contains("mixed up"));
    CHECK_THAT(cause(pressure_times(0.8), "stagnation"), Contains("coarse") && !Contains("unit"));
    CHECK_THAT(cause(pressure_times(1000), "stagnation"), Contains("unit"));
    CHECK_THAT(cause({.length = 1.2}, "L_r"), !Contains("visc"));
    CHECK_THAT(cause({.length = 0.8}, "L_r"), Contains("viscous"));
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
