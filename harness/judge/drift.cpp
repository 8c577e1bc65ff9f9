#include "spherebench/harness/judge/drift.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using reports::Check;
using reports::RunResult;
using reports::Status;
using reports::Verdict;

void conclude(Check& check) {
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

double limit_on(const Baseline& baseline, const std::string& name) {
    return baseline.limits.contains(name) ? baseline.limits.at(name) : baseline.drift;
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
    run.checks.push_back(check_text("regime", run.regime, old.regime));
    const metrics::Regime regime = metrics::regime_named(old.regime).value_or(metrics::Regime::transient);
    for (const std::string& name : reference::judged_quantities(regime)) {
        if (!old.values.contains(name)) continue;
        const bool statistical = old.uncertainty.contains(name) && !baseline.limits.contains(name);
        Check check{.quantity = "drift:" + name,
                    .value = run.measured.contains(name) ? run.measured.at(name) : NAN,
                    .reference = old.values.at(name),
                    .tolerance = statistical ? statistical_limit(old, run, name) : limit_on(baseline, name)};
        check.error = metrics::benchmark_error(name, check.value, old.values);
        conclude(check);
        run.checks.push_back(check);
    }
}

/// One check for each column, at the time of its largest drift, over the baseline's largest vertical speed.
void check_history(const Baseline& baseline, const metrics::Curve& old, RunResult& run) {
    const std::vector<double>& times = old.columns.front();
    const metrics::Curve now = sample_histories(run.histories, times);
    const double speed = metrics::largest_magnitude(*old.column("w"));
    for (std::size_t c = 1; c < old.columns.size(); ++c) {
        const std::string& name = old.headings[c];
        const std::vector<double>* const values = now.column(name);
        Check check{.quantity = "drift:" + name,
                    .error = -1,
                    .tolerance = limit_on(baseline, split(name, '@').front())};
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
        run.checks.push_back(
            {.quantity = "duration", .reference = run.duration, .note = "the history ends before it"});
}

/// Leaves the verdict to the checks that follow.
void set_reference_aside(RunResult& run) {
    run.verdict = Verdict::pass;
    run.checks.clear();
    run.curve_differences.clear();
    run.reference_values.clear();
    run.reference_curves.clear();
    run.reference.clear();
    run.tolerance.clear();
    // That it has not settled is no longer a fault; how its files were read still matters.
    std::erase_if(run.messages, [](const std::string& message) {
        return message.ends_with("more time units.") || message.find("It cannot end as") != std::string::npos;
    });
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
    if (old.history.rows() > 0) {
        if (run.duration > 0 || (std::isnan(run.seed) && ends_with(run, old.history)))
            set_reference_aside(run);
        check_history(baseline, old.history, run);
    } else if (run.regime != name_of(metrics::Regime::transient)) {
        check_values(baseline, old, run);
    } else {
        run.messages.emplace_back("It has not settled, so it cannot be compared with the baseline.");
    }
    if (run.case_name != old.case_name)
        run.checks.push_back(check_text("case", run.case_name, old.case_name));
    if (run.verdict == Verdict::measured) run.verdict = Verdict::pass;
    for (const Check& check : run.checks) {
        if (check.status == Status::fail) run.verdict = Verdict::fail;
    }
}

}  // namespace

void judge_drift(const Baseline& baseline, std::vector<RunResult>& runs) {
    std::vector<std::string> names;
    for (RunResult& run : runs) {
        names.push_back(run.name);
        const auto old = std::find_if(baseline.runs.begin(), baseline.runs.end(),
                                      [&](const BaselineRun& entry) { return entry.name == run.name; });
        if (old == baseline.runs.end()) {
            run.checks.push_back(
                {.quantity = "drift", .status = Status::skipped, .note = "the baseline lacks this run"});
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
