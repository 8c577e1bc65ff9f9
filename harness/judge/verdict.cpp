#include "spherebench/harness/judge/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/harness/judge/foresight.hpp"
#include "spherebench/harness/judge/preparation.hpp"
#include "spherebench/harness/judge/signed_errors.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::Regime;

/// Whether the right flow has no sideways motion or force, so that a record may leave those out.
bool keeps_its_axis(const Criteria& criteria) {
    return criteria.benchmark.symmetry == protocol::Symmetry::axis ||
           (criteria.reference && criteria.reference->regime == Regime::axisymmetric);
}

/// Explains each realization's transient. Returns whether one of them plainly ends in a wrong regime.
bool advise(const Measurement& measurement, const std::vector<metrics::History>& written,
            const Evidence& evidence, const Criteria& criteria, Draft& run) {
    const bool is_no_solution = std::ranges::any_of(run.checks, [](const Check& check) {
        return check.status == Status::fail && check.group == metrics::Group::integrity;
    });
    bool wrong = false;
    double longest = -1;
    for (std::size_t i = 0; i < written.size(); ++i) {
        const metrics::Assessment one = with_time_to_decide(measurement.each[i].assessment, criteria);
        const std::string label = realization_label(i, written.size());
        if (one.regime != Regime::transient) continue;
        const bool ruled_out = evidence.has_sideways && is_ruled_out(one, criteria);
        wrong = wrong || ruled_out;
        // A run that failed an integrity check is not advised to run longer.
        if (is_no_solution) continue;
        const auto [trend, remedy] = run.kind->explain(one, evidence.units_of(i));
        const std::optional<Check> plain = check_plain_error(one, criteria);
        if (plain && std::ranges::count(run.checks, plain->name, &Check::name) == 0)
            run.checks.push_back(*plain);
        run.advice.push_back(fmt::format(
            "{}{} {}", label, trend,
            ruled_out ? fmt::format(
                            "It cannot end as {}, which is the right regime, so a longer run will not help.",
                            name_of(run.reference.regime))
            : plain ? fmt::format("More time cannot bring {} within its limit.", plain->name)
                    : remedy));
        if (evidence.is_cut_at_floor && !ruled_out && !plain)
            run.advice.back() += " For that the sphere needs more room above the floor.";
        if (one.more_time <= longest) continue;
        longest = one.more_time;
        run.transient = {{"rate", one.rate}};
        if (!one.is_guess) run.transient["more_time"] = one.more_time;
    }
    return wrong;
}

void remark(const Measurement& measurement, const Criteria& criteria, Draft& run) {
    if (const std::string own = run.kind->remark(criteria, run); !own.empty()) run.messages.push_back(own);
    if (measurement.mixed)
        run.messages.emplace_back(
            "The realizations settle into different regimes. Check that they differ in their seed alone.");
    if (!measurement.field_shortfall.empty()) run.advice.push_back(measurement.field_shortfall);
    if (!measurement.pressure_shortfall.empty()) run.unmet.push_back(measurement.pressure_shortfall);
    for (const Measured& one : measurement.each) {
        for (const std::string& note : one.notes) add_once(run.messages, note);
    }
    const std::optional<metrics::Quantity> length = run.measured.stand_in("L_r");
    if (measurement.regime == Regime::transient || !length || std::isfinite(run.measured.at(*length))) return;
    run.messages.emplace_back(
        "L_r cannot be measured: the wake is not finite, or the reversed flow reaches the edge of the field. "
        "Give a field that covers the wake, with its period if the wake crosses a periodic edge.");
    if (!criteria.reference) run.checks.push_back(check_finding(*length, "not finite"));
}

/// Adds the differences of the curves, and the domain's part of each error. Neither changes the verdict.
void compare_with(const Reference& expected, const std::optional<Reference>& own, Draft& run) {
    for (const metrics::Quantity quantity : run.kind->all_quantities()) {
        const metrics::Curve* const ours = find_curve(run.curves, std::string(quantity->curve));
        const metrics::Curve* const theirs = find_curve(expected.curves, std::string(quantity->curve));
        if (ours == nullptr || theirs == nullptr || !quantity->regimes.contains(expected.regime)) continue;
        for (metrics::CurveDifference& d : compare(*ours, *theirs))
            run.curve_differences.push_back(std::move(d));
    }
    if (!own || !run.has_settled() || own->name == expected.name || own->regime != expected.regime) return;
    run.own_domain = *own;
    for (const Check& check : run.checks) {
        if (!check.quantity->has_papers_error() ||
            !std::isfinite(check.error + own->values.get(check.quantity)))
            continue;
        const auto error = [&](double value) {
            return with_sign(benchmark_error(check.quantity, value, expected.values), value, check.reference);
        };
        const double part = error(own->values.at(check.quantity));
        run.error_parts.push_back({check.quantity, part, error(check.value) - part});
    }
}

/// Whether the reference's curve of this quantity has a column of the spin.
bool has_spin_column(metrics::Quantity quantity, const Reference& expected) {
    const metrics::Curve* const curve = find_curve(expected.curves, std::string(quantity->curve));
    return curve != nullptr && std::ranges::any_of(curve->headings, [](const std::string& heading) {
               return heading.starts_with("omega");
           });
}

/// Notes what was left out, and what of that the user asked for.
void cover(const Measurement& measurement, const Criteria& criteria, Draft& run) {
    for (const Data data : measurement.incomplete) run.missing.emplace_back(run.kind->name_of_data(data));
    if (measurement.absent.contains(Data::sideways) && criteria.reference && !keeps_its_axis(criteria)) {
        run.unmet.push_back(
            fmt::format("The record has the {} alone. Case {} also needs {}, which tell its regime. Write "
                        "them too, or name their columns with --columns.",
                        run.kind->main_part, run.case_name, run.kind->other_parts));
    }
    for (const Data data : criteria.required) {
        const char* const reason = !run.kind->takes.contains(data)         ? "this case does not judge"
                                   : measurement.absent.contains(data)     ? "was not offered"
                                   : measurement.incomplete.contains(data) ? "a realization lacks"
                                                                           : nullptr;
        if (reason != nullptr)
            run.unmet.push_back(fmt::format("--require asks for the {}, which {}.", name_of(data), reason));
    }
    for (const Check& check : run.checks) {
        const Data needs = check.quantity->needs;
        const bool is_skipped = check.status == Status::skipped;
        const bool lacks_spin =
            measurement.incomplete.contains(Data::spin) && has_spin_column(check.quantity, run.reference);
        const bool is_partial = measurement.incomplete.contains(needs) || lacks_spin ||
                                (check.quantity->rule == metrics::Rule::curve &&
                                 std::ranges::any_of(measurement.each, [](const Measured& one) {
                                     return !one.uncovered.empty();
                                 }));
        if ((is_skipped || is_partial) && criteria.tolerance.names(criteria.benchmark.name, check.quantity)) {
            run.unmet.push_back(
                fmt::format("{} sets a limit on {}, but {}. Give the missing data, or remove the limit.",
                            criteria.tolerance.name, check.name,
                            is_skipped   ? check.note
                            : lacks_spin ? "a record lacks the spin, which is a part of that curve"
                                         : "a record covers it only in part"));
        } else if (is_skipped && !measurement.absent.contains(needs) && criteria.required.contains(needs)) {
            run.unmet.push_back(fmt::format("--require asks for {}, but {}.", check.name, check.note));
        } else if (is_skipped && needs == Data::none && std::isnan(check.reference)) {
            run.unmet.push_back(fmt::format("{} cannot be judged, as {}. {}", check.name, check.note,
                                            run.reference.source == Reference::Source::own
                                                ? "End the record there with --until."
                                                : "Give a longer run as the reference."));
        }
    }
}

void judge_histories(Evidence& evidence, const Criteria& criteria, Draft& run) {
    const std::vector<metrics::History> written = std::exchange(evidence.histories, {});
    for (const metrics::History& history : written)
        evidence.histories.push_back(thin(history, finest_interval));
    Measurement measurement = measure(written, evidence, *run.kind);
    withdraw_if_undecided(measurement, criteria);
    const bool settled = measurement.regime != Regime::transient;
    const bool is_seen = evidence.has_sideways || keeps_its_axis(criteria);
    run.regime = measurement.mixed ? "mixed" : settled && !is_seen ? "unknown" : name_of(measurement.regime);
    run.measured = measurement.values;
    run.uncertainty = measurement.uncertainty;
    run.spread = measurement.spread;
    run.curves = measurement.curves;
    for (const Measured& one : measurement.each) run.windows.push_back(one.assessment.window);

    for (Check& check : check_quantities(measurement, criteria)) run.checks.push_back(std::move(check));
    for (const auto& [quantity, cause] : run.kind->causes) {
        const auto check = std::ranges::find(run.checks, quantity, &Check::quantity);
        if (check != run.checks.end()) check->cause = cause;
    }
    const bool ruled_out = advise(measurement, written, evidence, criteria, run);
    if (metrics::Quantity("regime")->regimes.contains(run.reference.regime) && evidence.has_sideways &&
        (settled || ruled_out)) {
        const auto physics = std::ranges::find_if(
            run.checks, [](const Check& check) { return check.group != metrics::Group::integrity; });
        run.checks.insert(physics, check_regime(run.regime, run.reference.regime));
    }
    if (criteria.reference && settled) compare_with(*criteria.reference, criteria.own_domain, run);
    remark(measurement, criteria, run);
    cover(measurement, criteria, run);
    sign_errors(criteria, run);
    heed_reference(run);
    run.missing.insert(run.missing.end(), evidence.left_out.begin(), evidence.left_out.end());
    run.histories = std::move(evidence.histories);
    run.is_complete = settled && measurement.field_shortfall.empty();
    run.conclude(!run.is_complete     ? Verdict::inconclusive
                 : criteria.reference ? Verdict::pass
                                      : Verdict::measured);
}

}  // namespace

void Draft::conclude(Verdict otherwise) {
    const bool failed = std::ranges::count(checks, Status::fail, &Check::status) > 0;
    // A series has limits of its own, so a check that is too close to call leaves its run complete.
    is_complete = is_complete && std::ranges::all_of(unmet, [&](const std::string& sentence) {
                      return std::ranges::any_of(undecided,
                                                 [&](const auto& entry) { return entry.second == sentence; });
                  });
    verdict = failed ? Verdict::fail : unmet.empty() ? otherwise : Verdict::inconclusive;
}

bool is_ruled_out(const metrics::Assessment& assessment, const Criteria& criteria) {
    return criteria.reference && std::ranges::count(assessment.ruled_out, criteria.reference->regime) > 0;
}

Draft judge(const Run& described, Evidence evidence, Criteria criteria) {
    const Kind& kind = *criteria.benchmark.kind;
    Draft run{{described}, &kind};
    run.has_own_limits = criteria.tolerance.is_users || criteria.converge;
    run.converge = criteria.converge.value_or(NAN);
    std::string fault;
    for (std::size_t i = 0; i < evidence.histories.size(); ++i) {
        const std::string label = realization_label(i, evidence.histories.size());
        prepare_history(kind, i, label, evidence);
        const std::string own = find_unusable_row(evidence.histories[i], evidence.units_of(i));
        if (fault.empty() && !own.empty()) fault = label + own;
    }
    run.units = evidence.units_of(0);
    run.messages = evidence.notes;
    run.hints = evidence.hints;
    if (!kind.takes_fields() && !std::exchange(evidence.fields, {}).empty())
        run.messages.push_back(fmt::format("Case {} judges no field, so none was read.", run.case_name));
    if (evidence.transient > 0) {
        run.messages.push_back(
            fmt::format("Until {} the solver took short cuts to the steady state, so its history is not the "
                        "true motion there. For the true path, give --duration.",
                        time_text(evidence.transient, run.units)));
    }
    run.doubts = run.unmet = evidence.doubts;
    run.plots = kind.plots;
    run.verdict = Verdict::fail;
    if (criteria.reference) {
        run.reference = *criteria.reference;
        run.tolerance = criteria.tolerance.name;
        const double expected = run.reference.set_up.inertia().value;
        if (evidence.set_up.inertia().value != expected)
            run.checks.push_back(check_inertia(evidence.set_up, expected));
    }
    if (fault.empty()) {
        evidence.set_up.sphere = run.set_up.sphere;
        if (criteria.reference) {
            scale_wake_limits(criteria);
            kind.fit_criteria(evidence, criteria);
            run.reference.values = criteria.reference->values;
        }
        judge_histories(evidence, criteria, run);
        if (criteria.reference) run.diagnosis = kind.diagnose(criteria, run);
    } else {
        run.messages.push_back(fault);
        run.checks.push_back(check_finding("history", fault));
    }
    run.own_verdict = run.verdict;
    for (const Check& check : run.checks) {
        if (check.status == Status::fail) run.own_failures.push_back(check.quantity);
    }
    return run;
}

}  // namespace spherebench::harness
