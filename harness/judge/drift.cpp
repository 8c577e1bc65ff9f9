#include "spherebench/harness/judge/drift.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using reports::Check;
using reports::RunResult;
using reports::Status;
using reports::Verdict;

void conclude(Check& check) {
    check.is_drift = true;
    check.cause = "The solver, its inputs or its build have changed. If that was intended, bless this run.";
    check.status = check.error <= check.tolerance ? Status::pass : Status::fail;
    if (std::isnan(check.error))
        check.note = "the result lacks it" + (check.note.empty() ? "" : " " + check.note);
}

Check check_text(const std::string& name, const std::string& found, const std::string& expected) {
    Check check{.quantity = "drift:" + name,
                .error = found == expected ? 0.0 : 1.0,
                .tolerance = 0,
                .value_text = found,
                .reference_text = expected};
    conclude(check);
    return check;
}

/// `size` is the quantity's own, in the unit of its drift. A small one is held closer, down to a tenth.
double limit_on(const Baseline& baseline, const std::string& name, double size = HUGE_VAL) {
    if (baseline.limits.contains(name)) return baseline.limits.at(name);
    if (!baseline.relative_drift) return baseline.drift;
    return std::clamp(*baseline.relative_drift * size, baseline.drift / 10, baseline.drift);
}

/// A statistic has drifted when the two confidence intervals part. A result cannot pass by being vague, so
/// its own interval counts as at most twice the baseline's.
double statistical_limit(const BaselineRun& old, const RunResult& run, const std::string& name) {
    const double before = old.uncertainty.at(name);
    const double now = run.uncertainty.contains(name) ? std::fmin(run.uncertainty.at(name), 2 * before) : 0;
    constexpr double stored_digits = 1e-6;
    return std::max(stored_digits,
                    metrics::benchmark_error(name, old.values.at(name) + before + now, old.values));
}

void check_values(const Baseline& baseline, const BaselineRun& old, RunResult& run) {
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        const std::string name(row.name);
        if (!old.values.contains(name)) continue;
        Check check{.quantity = "drift:" + name,
                    .value = run.measured.contains(name) ? run.measured.at(name) : NAN,
                    .reference = old.values.at(name),
                    .tolerance = limit_on(baseline, name)};
        if (row.drift_scale > 0) {
            // Whole turns of an angle are no drift, and nothing else comes near 180.
            check.error = std::abs(std::remainder(check.value - check.reference, 360)) / row.drift_scale;
        } else {
            check.error = metrics::benchmark_error(name, check.value, old.values);
            check.tolerance =
                old.uncertainty.contains(name) && !baseline.limits.contains(name)
                    ? statistical_limit(old, run, name)
                    : limit_on(
                          baseline, name,
                          row.needs_a_field() ? HUGE_VAL : metrics::benchmark_error(name, 0, old.values));
        }
        conclude(check);
        run.checks.push_back(check);
    }
}

/// On the largest rms difference of a column. A diffuse wall's pressure jumps as the sphere crosses a cell.
void check_curves(const Baseline& baseline, const BaselineRun& old, RunResult& run) {
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        const metrics::Curve* const stored = find_curve(old.curves, std::string(row.curve));
        if (stored == nullptr) continue;
        const std::string name(row.name);
        const double usual = (row.needs == metrics::Data::pressure ? 20 : 5) * baseline.drift;
        Check check{.quantity = "drift:" + name,
                    .reference = 0,
                    .tolerance = baseline.limits.contains(name) ? baseline.limits.at(name) : usual};
        const metrics::Curve* const now = find_curve(run.curves, stored->name);
        for (const metrics::CurveDifference& difference :
             compare(*stored, now != nullptr ? *now : metrics::Curve()))
            check.value = check.error = std::fmax(check.error, difference.rms);
        conclude(check);
        run.checks.push_back(check);
    }
}

void check_parameter(const char* name, double found, double stored, RunResult& run) {
    if (std::isnan(stored) || found == stored) return;
    Check check{.quantity = std::string("drift:") + name,
                .value = found,
                .reference = stored,
                .error = std::abs(found - stored) / std::max(stored, 1.0),
                .tolerance = 1e-4,
                .group = metrics::Group::integrity};
    conclude(check);
    run.checks.push_back(check);
}

/// One check for each column, at the time of its largest drift, over the baseline's largest vertical speed.
void check_history(const Baseline& baseline, const metrics::Curve& old, RunResult& run) {
    const std::vector<double>& times = old.columns.front();
    const metrics::Curve now = sample_histories(run.histories, times, run.is_fixed);
    // The drag of a start is far above the usual one.
    const std::vector<double>* const drag = old.column("C_D");
    const double speed =
        drag != nullptr ? std::abs(drag->back()) : metrics::largest_magnitude(*old.column("w"));
    for (std::size_t c = 1; c < old.columns.size(); ++c) {
        const std::string& name = old.headings[c];
        const std::vector<double>* const values = now.column(name);
        Check check{
            .quantity = "drift:" + name,
            .error = -1,
            .tolerance = limit_on(baseline, split(name, '@').front(),
                                  metrics::largest_magnitude(old.columns[c]) / (speed > 0 ? speed : 1))};
        for (std::size_t row = 0; row < times.size() && !std::isnan(check.error); ++row) {
            const double value = values != nullptr ? (*values)[row] : NAN;
            const double drift = std::abs(value - old.columns[c][row]) / (speed > 0 ? speed : 1);
            if (drift <= check.error) continue;
            check.value = value;
            check.reference = old.columns[c][row];
            check.error = drift;
            check.note = fmt::format("at t = {:g}", times[row]);
        }
        conclude(check);
        run.checks.push_back(check);
    }
    const bool whole =
        std::all_of(run.histories.begin(), run.histories.end(),
                    [&](const metrics::History& history) { return reaches(history, run.duration); });
    if (run.duration > 0 && !whole)
        run.checks.push_back({.quantity = "duration",
                              .reference = run.duration,
                              .note = "the history ends before it",
                              .group = metrics::Group::integrity,
                              .cause = "The solver stopped early, or its unit of time is wrong."});
}

/// Leaves the accuracy to the baseline, and that the run has not settled is no longer a fault. The case's
/// physics holds at its own G alone, and a baseline of the first release never asked for it.
void set_reference_aside(const Baseline& baseline, RunResult& run) {
    const auto is_galileo = [](const Check& check) {
        return check.quantity == "G" || check.quantity == "reynolds";
    };
    const bool keeps_physics = baseline.relative_drift &&
                               std::none_of(run.checks.begin(), run.checks.end(), [&](const Check& check) {
                                   return is_galileo(check) && check.status == Status::fail;
                               });
    std::erase_if(run.checks, [&](const Check& check) {
        return is_galileo(check) || check.group == metrics::Group::accuracy ||
               (check.group == metrics::Group::physics && !keeps_physics);
    });
    run.verdict = Verdict::pass;
    run.curve_differences.clear();
    run.reference_values.clear();
    run.reference_curves.clear();
    run.reference.clear();
    run.tolerance.clear();
    run.advice.clear();
    run.transient.clear();
}

/// Results that exist do not state a duration, but their end shows it.
bool ends_with(const RunResult& run, const metrics::Curve& old) {
    return std::all_of(run.histories.begin(), run.histories.end(), [&](const metrics::History& history) {
        return history.span().end <= 1.1 * old.columns.front().back();
    });
}

void judge_run(const Baseline& baseline, const BaselineRun& old, RunResult& run) {
    // It has crashed or failed already, and holds nothing to compare.
    if (run.verdict == Verdict::error || (run.verdict == Verdict::fail && run.histories.empty())) return;
    const bool is_short = old.history.rows() > 0;
    if (is_short && (run.duration > 0 || (std::isnan(run.seed) && ends_with(run, old.history))))
        set_reference_aside(baseline, run);
    if (run.case_name != old.case_name)
        run.checks.push_back(check_text("case", run.case_name, old.case_name));
    check_parameter(run.is_fixed ? "reynolds" : "G", run.galileo, old.galileo, run);
    check_parameter("density_ratio", run.density_ratio, old.density_ratio, run);
    if (!is_short && run.regime == name_of(metrics::Regime::transient)) {
        run.messages.emplace_back("It has not settled, so it cannot be compared with the baseline.");
    } else {
        if (is_short) check_history(baseline, old.history, run);
        if (!is_short) run.checks.push_back(check_text("regime", run.regime, old.regime));
        check_values(baseline, old, run);
        check_curves(baseline, old, run);
    }
    run.conclude(std::max(run.verdict, Verdict::pass));
}

}  // namespace

void judge_drift(const Baseline& baseline, std::vector<RunResult>& runs) {
    std::vector<std::string> names;
    for (RunResult& run : runs) {
        names.push_back(run.name);
        const auto old = std::find_if(baseline.runs.begin(), baseline.runs.end(),
                                      [&](const BaselineRun& entry) { return entry.name == run.name; });
        if (old == baseline.runs.end()) {
            run.checks.push_back({.quantity = "drift",
                                  .status = Status::skipped,
                                  .note = "the baseline lacks this run",
                                  .is_drift = true});
            continue;
        }
        run.baseline = baseline.name;
        judge_run(baseline, *old, run);
    }
    for (const BaselineRun& old : baseline.runs) {
        if (contains(names, old.name)) continue;
        runs.push_back({.name = old.name,
                        .case_name = old.case_name,
                        .verdict = Verdict::fail,
                        .checks = {check_text("run", "missing", "present")},
                        .messages = {fmt::format("The baseline has this run, but the result has only {}. Run "
                                                 "it too, or bless a new baseline.",
                                                 join(names))},
                        .baseline = baseline.name});
    }
}

}  // namespace spherebench::harness
