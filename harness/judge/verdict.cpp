#include "spherebench/harness/judge/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/harness/judge/domain.hpp"
#include "spherebench/harness/judge/explain.hpp"
#include "spherebench/harness/judge/inspect.hpp"
#include "spherebench/harness/judge/kinds.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::Regime;
using reports::RunResult;
using reports::Verdict;

/// The evidence's histories must be usable, and thinned.
Measurement measure(const Evidence& evidence, const Kind& kind, double galileo) {
    Measurement result{.assessments = kind.assess(evidence.histories, metrics::threshold::settled)};
    for (metrics::Assessment& one : result.assessments) {
        // The first half of what follows a short cut recovers from it.
        if (evidence.transient > 0 && one.window.end > evidence.transient)
            one.window.start = std::max(one.window.start, (evidence.transient + one.window.end) / 2);
    }
    result.regime = result.assessments.front().regime;
    for (const metrics::Assessment& one : result.assessments) {
        const bool both_settled = one.regime != Regime::transient && result.regime != Regime::transient;
        result.mixed = result.mixed || (both_settled && one.regime != result.regime);
        if (one.regime == Regime::transient) result.regime = Regime::transient;
    }
    const auto without_spin =
        std::count_if(evidence.histories.begin(), evidence.histories.end(),
                      [](const metrics::History& history) { return history.spin.empty(); });
    if (kind.takes_spin && without_spin > 0) result.incomplete.insert(Data::spin);
    if (kind.takes_spin && without_spin == std::ssize(evidence.histories)) result.absent.insert(Data::spin);
    if (!evidence.has_sideways) result.absent.insert(Data::sideways);
    if (evidence.fields.empty() && !kind.judges_start) result.absent.insert({Data::field, Data::pressure});
    kind.measure(evidence, galileo, result);
    result.incomplete.insert(result.absent.begin(), result.absent.end());
    std::erase_if(result.values, [&](const auto& entry) {
        return result.absent.contains(metrics::quantity_named(entry.first).needs);
    });
    return result;
}

/// Explains each realization's transient. Returns whether one of them plainly ends in a wrong regime.
bool advise(const Measurement& measurement, const Evidence& evidence,
            const std::vector<metrics::History>& written, const Criteria& criteria, RunResult& run) {
    bool wrong = false;
    for (std::size_t i = 0; i < written.size(); ++i) {
        const metrics::Assessment& one = measurement.assessments[i];
        const std::string label = realization_label(i, written.size());
        const std::string blemish = explain_blemish(written[i], one.window, evidence.time_unit);
        if (!blemish.empty()) run.messages.push_back(label + blemish);
        if (one.regime != Regime::transient || !blemish.empty()) continue;
        const bool ruled_out = evidence.has_sideways && is_ruled_out(one, criteria);
        wrong = wrong || ruled_out;
        // No length of record mends what is no solution.
        if (run.has_failed(metrics::Group::integrity)) continue;
        run.advice.push_back(
            label + explain_trend(one) + " " +
            (ruled_out ? fmt::format("It cannot end as {}.", name_of(criteria.reference.value().regime))
                       : explain_remedy(one)));
        if (run.transient.empty() || one.more_time > run.transient["more_time"])
            run.transient = {{"rate", one.rate}, {"more_time", one.more_time}};
    }
    return wrong;
}

void remark(const Measurement& measurement, const Criteria& criteria, RunResult& run) {
    if (measurement.mixed) run.messages.emplace_back("The realizations settle into different regimes.");
    if (measurement.regime == Regime::noise) {
        run.messages.emplace_back(
            "The horizontal velocity loses its correlation within 3 time units, which is noise and not "
            "chaos.");
    }
    if (criteria.benchmark.symmetry == "plane" && measurement.regime == Regime::chaotic) {
        run.messages.emplace_back(
            "This case's zigzag lives in a vertical mirror plane, and is unstable across it. So a right code "
            "in three dimensions "
            "ends in chaos, unless it imposes that plane. If yours cannot, run case D.");
    }
    if (!measurement.field_shortfall.empty()) run.advice.push_back(measurement.field_shortfall);
    if (!measurement.pressure_shortfall.empty()) run.unmet.push_back(measurement.pressure_shortfall);
    run.messages.insert(run.messages.end(), measurement.field_notes.begin(), measurement.field_notes.end());
    const std::string length = metrics::stand_in("L_r", run.measured);
    if (measurement.regime == Regime::transient || length.empty() || std::isfinite(run.measured.at(length)))
        return;
    run.messages.emplace_back(
        "L_r cannot be measured: the wake is not finite, or the reversed flow reaches the edge of the field. "
        "Give a field that covers the wake, with its period if the wake crosses a periodic edge.");
    if (!criteria.reference) run.checks.push_back(check_finding(length, "not finite"));
}

void compare_curves(const reference::Reference& expected, RunResult& run) {
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        const metrics::Curve* const ours = find_curve(run.curves, std::string(row.curve));
        const metrics::Curve* const theirs = find_curve(expected.curves, std::string(row.curve));
        if (ours == nullptr || theirs == nullptr || !row.regimes.contains(expected.regime)) continue;
        for (metrics::CurveDifference& d : compare(*ours, *theirs))
            run.curve_differences.push_back(std::move(d));
    }
}

/// Notes what was left out, and what of that the user asked for.
void cover(const Measurement& measurement, const Criteria& criteria, RunResult& run) {
    for (const Data data : measurement.incomplete) {
        run.missing.emplace_back(name_of(data));
        if (data == Data::sideways && criteria.reference && !criteria.benchmark.keeps_axis()) {
            run.unmet.push_back(
                fmt::format("The record has the {} alone. Case {} also needs {}, which tell its regime.",
                            run.is_fixed ? "drag" : "vertical speed", run.case_name,
                            run.is_fixed ? "the other components" : "u and v"));
        } else if (criteria.required.contains(data)) {
            run.unmet.push_back(
                fmt::format("--require asks for the {}, which {}.", name_of(data),
                            measurement.absent.contains(data) ? "was not offered" : "a realization lacks"));
        }
    }
    for (const reports::Check& check : run.checks) {
        if (check.status == reports::Status::skipped &&
            criteria.tolerance.names(criteria.benchmark.name, check.quantity)) {
            run.unmet.push_back(fmt::format("{} sets a limit on {}, but {}.", criteria.tolerance.name,
                                            check.quantity, check.note));
        } else if (check.status == reports::Status::skipped &&
                   !measurement.absent.contains(metrics::quantity_named(check.quantity).needs) &&
                   criteria.required.contains(metrics::quantity_named(check.quantity).needs)) {
            run.unmet.push_back(fmt::format("--require asks for {}, but {}.", check.quantity, check.note));
        }
    }
}

}  // namespace

bool is_ruled_out(const metrics::Assessment& assessment, const Criteria& criteria) {
    const std::vector<Regime>& excluded = assessment.ruled_out;
    return criteria.reference && std::count(excluded.begin(), excluded.end(), criteria.reference->regime) > 0;
}

void judge(Evidence evidence, const Criteria& criteria, RunResult& run) {
    const Kind& kind = kind_named(criteria.benchmark.kind);
    if (kind.prepare != nullptr) kind.prepare(evidence);
    if (kind.judges_start && !std::exchange(evidence.fields, {}).empty())
        evidence.notes.push_back(fmt::format("Case {} judges no field, so none was read.", run.case_name));
    run.messages.insert(run.messages.end(), evidence.notes.begin(), evidence.notes.end());
    run.unmet = run.doubts = evidence.doubts;
    run.has_own_limits = criteria.tolerance.is_users;
    if (evidence.transient > 0) {
        run.messages.push_back(
            fmt::format("Until t = {:g} the solver took short cuts to the steady state. For the true path, "
                        "give --duration.",
                        evidence.transient));
    }
    const auto& expected = criteria.reference;
    if (expected) {
        run.reference = expected->name;
        run.reference_source = expected->source;
        run.tolerance = criteria.tolerance.name;
        run.reference_values = expected->values;
        run.reference_curves = expected->curves;
        if (evidence.galileo != expected->galileo)
            run.checks.push_back(check_galileo(evidence.galileo, expected->galileo, run.is_fixed));
    }
    run.verdict = Verdict::fail;
    if (const std::string fault = find_unusable_row(evidence); !fault.empty()) {
        run.messages.push_back(fault);
        run.checks.push_back(check_finding("history", fault));
        return;
    }

    Findings findings = inspect_histories(evidence);
    const std::vector<metrics::History> written = std::exchange(evidence.histories, {});
    for (const metrics::History& history : written)
        evidence.histories.push_back(thin(history, finest_interval));
    Measurement measurement = measure(evidence, kind, run.galileo);
    measurement.findings.merge(findings);
    const bool settled = measurement.regime != Regime::transient;
    run.regime = measurement.mixed ? "mixed"
                 : settled && !evidence.has_sideways && !criteria.benchmark.keeps_axis()
                     ? "unknown"
                     : name_of(measurement.regime);
    run.measured = measurement.values;
    run.uncertainty = measurement.uncertainty;
    run.curves = measurement.curves;
    for (const metrics::Assessment& one : measurement.assessments) run.windows.push_back(one.window);

    for (reports::Check& check : check_quantities(measurement, criteria))
        run.checks.push_back(std::move(check));
    const bool ruled_out = advise(measurement, evidence, written, criteria, run);
    if (expected && !kind.judges_start && evidence.has_sideways && (settled || ruled_out)) {
        const auto physics = std::find_if(
            run.checks.begin(), run.checks.end(),
            [](const reports::Check& check) { return check.group != metrics::Group::integrity; });
        run.checks.insert(physics, check_regime(run.regime, expected->regime));
        const std::string onset =
            run.regime != name_of(expected->regime) ? explain_onset(evidence, criteria, run) : "";
        if (!onset.empty()) run.messages.push_back(onset);
    }
    if (expected && settled) compare_curves(*expected, run);
    find_own_domain(evidence, criteria, run);
    remark(measurement, criteria, run);
    cover(measurement, criteria, run);
    run.missing.insert(run.missing.end(), evidence.left_out.begin(), evidence.left_out.end());
    run.histories = std::move(evidence.histories);

    const bool complete = settled && measurement.field_shortfall.empty();
    run.conclude(!complete ? Verdict::inconclusive : expected ? Verdict::pass : Verdict::measured);
}

}  // namespace spherebench::harness
