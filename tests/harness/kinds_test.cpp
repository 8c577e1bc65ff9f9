// The judge's model: every check that is due can fail, nothing missing passes, and a kind is its own file.
#include "spherebench/harness/kinds/kinds.hpp"
#include "harness/judging.hpp"
#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/harness/judge/drift.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/reports/html_report.hpp"
#include "spherebench/reports/study_tables.hpp"
#include "spherebench/reports/writers.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using metrics::Quantity;
using metrics::Rule;

/// What a right solution would give, by the case's reference and its laws.
harness::Measurement exact_measurement(const harness::Criteria& criteria) {
    const Reference& expected = criteria.reference.value();
    harness::Measurement exact{
        .regime = expected.regime, .values = expected.values, .curves = expected.curves};
    exact.values.insert(criteria.benchmark.physics.begin(), criteria.benchmark.physics.end());
    exact.values["divergence"] = 0;
    return exact;
}

std::optional<Status> status_in(const harness::Measurement& measurement, const harness::Criteria& criteria,
                                Quantity quantity) {
    const std::vector<Check> checks = check_quantities(measurement, criteria);
    const auto check = std::ranges::find(checks, quantity, &Check::quantity);
    return check != checks.end() ? std::optional(check->status) : std::nullopt;
}

/// Whether a check must be made, as the docs state it, and not as the judge works it out.
bool is_stated(Quantity quantity, const harness::Criteria& criteria) {
    const Reference& expected = criteria.reference.value();
    if (quantity->rule == Rule::none || quantity->rule == Rule::holds ||
        !quantity->regimes.contains(expected.regime))
        return false;
    if (quantity == "stray_motion") return !criteria.benchmark.set_up.has_torque();
    if (quantity->rule == Rule::curve)
        return find_curve(expected.curves, std::string(quantity->curve)) != nullptr;
    return !quantity->has_papers_error() || expected.values.contains(quantity);
}

/// A kind that no other file knows: the distance that a sphere falls in five time units.
constexpr auto fallen =
    metrics::row::value("fallen", "the distance after five time units", {metrics::Regime::from_rest},
                        metrics::Data::none, Rule::error, "The weight is wrong.", "s", "", "fallen");

class ToyKind : public harness::Kind {
public:
    ToyKind() {
        name = "toy", quantities = {fallen}, speed = fallen;
        plots = {{Plot::Type::history, fallen, "the toy's speed", "w", &metrics::History::velocity}};
    }
    std::vector<metrics::Assessment> assess(const std::vector<metrics::History>& histories,
                                            double) const override {
        const metrics::Window span = histories.front().span();
        return {histories.size(),
                {.regime = span.end >= 5 ? metrics::Regime::from_rest : metrics::Regime::transient,
                 .window = span}};
    }
    void measure(const harness::Evidence& evidence, std::size_t index,
                 harness::Measurement& all) const override {
        all.each[index].values[fallen] =
            -5 * resample(evidence.histories[index], {0, 5}, 5).velocity.front().z;
    }
    std::array<std::string, 2> explain(const metrics::Assessment&, const harness::FileUnits&) const override {
        return {"The toy is young.", "Wait."};
    }
};

}  // namespace

TEST_CASE("each check that is due can fail, and a missing value never passes", "[false-pass]") {
    std::set<const harness::Kind*> kinds;
    std::set<Quantity> walked;
    for (const reference::Case& benchmark : reference::all_cases()) {
        kinds.insert(benchmark.kind);
        harness::Criteria criteria = criteria_of(benchmark.name);
        // The curves that no profile limits are judged once a user does.
        for (const Quantity one : reference::all_quantities()) {
            if (one->rule == Rule::curve) criteria.tolerance.quantities.try_emplace(one, 0.1);
        }
        const harness::Measurement exact = exact_measurement(criteria);
        for (const Quantity quantity : benchmark.kind->all_quantities()) {
            INFO(benchmark.name << " " << quantity->name);
            if (quantity->rule == Rule::holds) {
                harness::Measurement found = exact;
                found.findings[quantity] = "a fault";
                CHECK(status_in(found, criteria, quantity) == Status::fail);
            }
            if (!is_stated(quantity, criteria)) continue;
            walked.insert(quantity);
            CHECK(status_in(exact, criteria, quantity) == Status::pass);
            const double far = quantity->rule == Rule::at_least ? -1 : 100;
            for (const double change : {far, double{NAN}}) {
                harness::Measurement wrong = exact;
                wrong.values[quantity] += change;
                for (metrics::Curve& curve : wrong.curves) {
                    for (double& value : curve.columns.back()) value += std::isnan(change) ? 0 : change;
                    for (std::size_t c = 1; c < curve.columns.size() && std::isnan(change); ++c)
                        std::ranges::fill(curve.columns[c], NAN);
                }
                CHECK(status_in(wrong, criteria, quantity) ==
                      (quantity->rule == Rule::curve && quantity->needs_a_field() && std::isnan(change)
                           ? Status::skipped
                           : Status::fail));
                // One wrong realization fails beside a right one, in either place.
                for (std::size_t place = 0; place < 2 && !std::isnan(change); ++place) {
                    harness::Measurement pooled = exact;
                    pooled.each.assign(2, {.values = exact.values, .curves = exact.curves});
                    pooled.each[place] = {.values = wrong.values, .curves = wrong.curves};
                    pooled.curves = pooled.each.back().curves;
                    CHECK(status_in(pooled, criteria, quantity) == Status::fail);
                }
            }
            harness::Measurement lacking = exact;
            lacking.values.erase(quantity);
            lacking.curves.clear();
            const std::optional<Status> status = status_in(lacking, criteria, quantity);
            CHECK(status == (quantity->needs_a_field() ? Status::skipped : Status::fail));
        }
    }
    // No stored case is a drop. The tank has all of its checks.
    CHECK(harness::drop_kind().quantities == harness::tank_kind().quantities);
    for (const Quantity one : harness::torque_drop_kind().quantities) CHECK(walked.contains(one));
    CHECK(kinds.size() + 2 == harness::all_kinds().size());
    for (const Quantity quantity : reference::all_quantities()) {
        INFO(quantity->name);
        CHECK(walked.contains(quantity) == (quantity->rule != Rule::none && quantity->rule != Rule::holds));
        for (const std::string_view other : {quantity->scale, quantity->counterpart})
            CHECK((other.empty() || reference::find_quantity(other)));
    }
}

TEST_CASE("of two releases, a bad one fails in either order", "[false-pass]") {
    const metrics::History good = evidence_in(sample("release.csv")).histories.front();
    metrics::History bad = good;
    // A smooth bump of 0.08 about t = 9, which leaves the early and the final speed alone.
    for (std::size_t row = 0; row < bad.size(); ++row)
        bad.velocity[row].z += 0.08 * std::exp(-std::pow((bad.time[row] - 9) / 3, 2));
    CHECK(Judged("release", {good, good}).outcome() == "pass");
    CHECK(contains(Judged("release", {good, bad}).failed, "curve:fall"));
    CHECK(contains(Judged("release", {bad, good}).failed, "curve:fall"));
}

TEST_CASE("--require holds in every kind", "[false-pass]") {
    const Scratch scratch;
    const auto status = [&](const std::string& required) {
        return run_program(scratch,
                           {"check", sample("release.csv"), "--case", "release", "--require", required})
            .status;
    };
    CHECK(status("spin") == 4);
    CHECK(status("all") == 4);
    CHECK(status("field") == 4);
}

TEST_CASE("a reference that holds less than the run leaves nothing unjudged", "[false-pass]") {
    const Scratch scratch;
    for (const std::string end : {"2", "10"}) {
        run_program(scratch,
                    {"check", sample("release.csv"), "--case", "release", "--until", end, "--out", end});
        const auto status = [&](const std::string& until) {
            return run_program(scratch, {"check", sample("release.csv"), "--case", "release", "--until",
                                         until, "--reference", end})
                .status;
        };
        CHECK(status(end) == 0);
        CHECK(status("15") == 4);
        CHECK(status("20") == 4);
    }
}

TEST_CASE("a new kind is judged, gated and reported with no other file changed") {
    const ToyKind toy;
    const harness::Criteria criteria{{.name = "toy", .kind = &toy, .set_up = {Free{10, 2}}},
                                     Reference{"the toy's",
                                               {Free{10, 2}},
                                               metrics::Regime::from_rest,
                                               {{fallen, 2.5}},
                                               {},
                                               Reference::Source::stored},
                                     reference::parse_tolerance("1%")};
    const auto judged = [&](double acceleration, double end, double resolution = 10) {
        const metrics::History history = record(end, 0.1, [=](double t) {
            return Motion{{0, 0, -acceleration * t}};
        });
        return harness::judge_run({"toy", "toy", "code", resolution}, {.histories = {history}}, criteria);
    };
    CHECK(judged(0.2, 6).verdict == Verdict::pass);
    CHECK(judged(0.21, 6).own_failures == std::vector<Quantity>{fallen});
    CHECK(judged(0.2, 3).advice == std::vector<std::string>{"The toy is young. Wait."});

    std::vector drifted{judged(0.201, 6)};
    apply_gate(
        {.runs = {{"toy", "toy", "from-rest", {{fallen, 2.5}}}}}, [](const std::string&) { return ""; },
        drifted);
    CHECK(drifted.front().checks.back().name == "drift:fallen");
    CHECK(drifted.front().verdict == Verdict::fail);

    Report report{.runs = {judged(0.216, 6, 10), judged(0.204, 6, 20), judged(0.201, 6, 40)}};
    report.studies = harness::study_runs(report.runs, toy.all_quantities(), {});
    CHECK_THAT(report.studies.at(0).series.at(0).trends.at(fallen).order, WithinAbs(2, 1e-6));
    CHECK_THAT(reports::terminal_report(report),
               Contains("Failed fallen. Usual cause: The weight is wrong."));
    CHECK_THAT(reports::to_json(report).dump(), Contains("\"fallen\": 2.7"));
    CHECK_THAT(as_latex(reports::study_tables(report.studies.at(0)).at(0)), Contains("$s$"));
    CHECK(reports::motion_figures(report.runs.at(0)).at(0).title == "the toy's speed");
}
