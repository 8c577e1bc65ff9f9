#include "spherebench/harness/judge/drift.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "spherebench/harness/judge/foresight.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Group;

Check check_text(const std::string& name, const std::string& found, const std::string& expected) {
    return drift_check(name, {.error = found == expected ? 0.0 : 1.0,
                              .tolerance = 0,
                              .value_text = found,
                              .reference_text = expected});
}

/// Fails the run for each change that makes it another computation. Returns all that differs, as phrases.
std::vector<std::string> check_set_up(const BaselineRun& old, Draft& run) {
    std::vector<std::string> changes;
    const auto compare = [&](const std::string& name, double was, double now, bool must_hold) {
        const double error = std::abs(now - was) / std::max(was, 1.0);
        if (std::isnan(was) || error <= (must_hold ? same_parameter : 0)) return;
        changes.push_back(fmt::format("{} was {:.10g} and is now {}", name, was,
                                      std::isnan(now) ? "not given" : fmt::format("{:.10g}", now)));
        if (!must_hold) return;
        run.checks.push_back(drift_check(name, {.value = now,
                                                .reference = was,
                                                .error = error,
                                                .tolerance = same_parameter,
                                                .group = Group::integrity}));
    };
    if (run.case_name != old.case_name)
        run.checks.push_back(check_text("case", run.case_name, old.case_name));
    const std::vector<SetUp::Parameter> before = old.set_up.parameters();
    const std::vector<SetUp::Parameter> after = run.set_up.parameters();
    for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i)
        compare(after[i].check, before[i].value, after[i].value, true);
    if (!is_same_torque(old.set_up.torque(), run.set_up.torque())) {
        const std::string was = torque_text(old.set_up.torque());
        const std::string now = torque_text(run.set_up.torque());
        changes.push_back(fmt::format("the torque was {} and is now {}", was, now));
        run.checks.push_back(check_text("torque", now, was));
        run.checks.back().group = Group::integrity;
    }
    if (run.resolution > 0) compare("resolution", old.resolution, run.resolution, true);
    compare("realizations", old.realizations, static_cast<double>(run.histories.size()), false);
    if (std::isnan(run.seed) || old.options.type() != Json::Type::object) return changes;
    compare("duration", old.duration, run.duration, false);
    if (std::isnan(old.duration) && run.duration > 0)
        changes.push_back(fmt::format("duration was not given and is now {:g}", run.duration));
    compare("seed", old.seed, run.seed, false);
    std::set<std::string> keys;
    for (const Json* options : {&old.options, &std::as_const(run).options}) {
        for (const Json& option : options->members()) keys.insert(option.key());
    }
    for (const std::string& key : keys) {
        const std::string was = option_text(old.options.find(key));
        const std::string now = option_text(run.options.find(key));
        if (was == now) continue;
        changes.push_back(fmt::format("the option {} was {} and is now {}", key, was, now));
        run.checks.push_back(check_text("set:" + key, now, was));
        run.checks.back().group = Group::integrity;
    }
    return changes;
}

/// What the run has and the baseline does not hold, as phrases.
std::vector<std::string> beyond_baseline(const BaselineRun& old, const Draft& run) {
    std::vector<std::string> beyond;
    if (!old.has_history()) {
        if (static_cast<double>(run.histories.size()) > old.realizations)
            beyond.push_back(fmt::format("the realizations after the first {}", old.realizations));
        for (const auto& [quantity, value] : run.measured) {
            if (quantity->has_papers_error() && run.regime == old.regime && !old.values.contains(quantity))
                beyond.push_back(quantity.name());
        }
        return beyond;
    }
    const double end = std::fmax(old.history.columns.front().back(), old.duration);
    if (std::ranges::any_of(run.histories, [&](const metrics::History& history) {
            return history.span().end > end + leeway_at(history, end);
        }))
        beyond.push_back("the times after " + time_text(end, run.units));
    // The first row that is stored lies about one spacing of the stored ones after the start.
    const std::vector<double>& times = old.history.columns.front();
    const double start = times.front() -
                         2 * (end - times.front()) / std::max(1.0, static_cast<double>(times.size()) - 1) -
                         end / 20;
    if (std::ranges::any_of(run.histories,
                            [&](const metrics::History& history) { return history.span().start < start; }))
        beyond.push_back("the times before " + time_text(times.front(), run.units));
    for (const Traced& series : trace(run.histories, *run.kind)) {
        if (contains(old.history.headings, series.name)) continue;
        const std::vector<std::string> parts = split(series.name, '@');
        const std::string what = parts.size() > 1 ? "realization " + parts.back() : "the spin";
        if (!contains(beyond, what)) beyond.push_back(what);
    }
    return beyond;
}

/// Removes the checks of accuracy, since the baseline judges that, and no longer asks that the run settles. A
/// field that the baseline does not hold is still judged by the reference.
void set_reference_aside(const BaselineRun& old, Draft& run) {
    const bool keeps_field = old.curves.empty() && find_curve(run.curves, "wake") != nullptr;
    std::erase_if(run.checks, [&](const Check& check) {
        if (check.group != Group::accuracy || check.is_drift() ||
            (keeps_field && check.quantity->needs_a_field()))
            return false;
        if (check.status == Status::fail) run.excused.push_back(check.name);
        if (run.undecided.contains(check.name)) std::erase(run.unmet, run.undecided.at(check.name));
        return true;
    });
    if (!run.excused.empty()) {
        run.messages.push_back(
            fmt::format("Against {} the run fails {}. That does not count here, because the run is compared "
                        "with the baseline's history instead.",
                        run.reference.plain_name(), join(run.excused)));
    }
    run.verdict = Verdict::pass;
    run.advice.clear();
    run.transient.clear();
    if (keeps_field && run.has_settled() && !run.reference.name.empty()) return;
    if (keeps_field) run.missing.emplace_back("the wake");
    run.curve_differences.clear();
    run.error_parts.clear();
    run.reference = run.own_domain = {};
    run.tolerance.clear();
}

/// A settled run was blessed with its errors, so what the baseline holds is judged by its drift alone. The
/// errors stay in the report.
void excuse_errors(const BaselineRun& old, double drift, Draft& run) {
    // The drift of a curve is judged by its rms, so a single row may move by this many times the limit.
    constexpr double leeway_of_a_row = 10;
    for (Check& check : run.checks) {
        const bool is_undecided = run.undecided.contains(check.name);
        if (check.group != Group::accuracy || check.is_drift() || !old.holds(check.quantity) ||
            (check.status != Status::fail && !is_undecided))
            continue;
        // Between its stored rows and after them, only the blessed error tells how far a curve may be off.
        if (const double blessed = old.curve_errors.get(check.quantity);
            check.quantity->rule == metrics::Rule::curve &&
            !(check.error <= blessed + leeway_of_a_row * drift * check.scale)) {
            if (blessed > 0)
                check.note = fmt::format("the baseline was blessed with an error of only {}",
                                         percent(blessed / check.scale));
            continue;
        }
        if (is_undecided) {
            std::erase(run.unmet, run.undecided.at(check.name));
        } else {
            run.excused.push_back(check.name);
            check.note = "it misses the reference, and only its drift is judged";
        }
        check.status = Status::skipped;
    }
    if (!run.excused.empty()) {
        run.messages.push_back(
            fmt::format("Against {} the run fails {}. The baseline was blessed with such errors, so only the "
                        "drift from the baseline is judged.",
                        run.reference.plain_name(), join(run.excused)));
    }
    // The failure may have hidden that the run is incomplete. If so, it has advice.
    run.verdict = run.advice.empty() ? Verdict::pass : Verdict::inconclusive;
}

void gate_run(const Baseline& baseline, const BaselineRun& old, const std::string& bless, Draft& run) {
    // It has crashed or failed already, and holds nothing to compare.
    if (run.verdict == Verdict::error || run.histories.empty()) return;
    const std::vector<std::string> changes = check_set_up(old, run);
    const std::string cause =
        changes.empty()
            ? "The solver, its inputs or its build have changed."
            : fmt::format("The run is not set up as the baseline's was: {}.", join(changes, "; "));
    const std::vector<std::string> beyond = beyond_baseline(old, run);
    const char* const own_limit = std::isnan(run.converge) ? "--tolerance" : "--converge";
    const bool is_unjudged = run.reference.name.empty() || run.verdict == Verdict::inconclusive;
    if (!beyond.empty()) {
        (is_unjudged ? run.unmet : run.messages)
            .push_back(fmt::format(
                "The baseline does not hold {}, {}.{}", join(beyond, " or "),
                is_unjudged ? "and no reference can judge that" : "so the reference judges the run too",
                changes.empty() ? "" : " " + cause));
        if (is_unjudged) run.unmet.push_back("To store the run as it is now, type: " + bless);
    } else if (old.has_history() && run.has_own_limits) {
        if (is_unjudged)
            run.unmet.push_back(
                fmt::format("{} applies only to a run that has settled. To judge by the baseline alone, "
                            "leave that limit out.",
                            own_limit));
    } else if (old.has_history() && (run.duration > 0 || std::isnan(run.seed) ||
                                     (!old.misses.empty() && std::isnan(old.duration)))) {
        set_reference_aside(old, run);
    } else if (!old.has_history() && !old.misses.empty() && run.has_settled()) {
        if (!run.has_own_limits) {
            excuse_errors(old, baseline.drift, run);
        } else if (run.fails_only_accuracy() && std::isnan(run.converge)) {
            run.messages.emplace_back(
                "A tolerance was given, so the run must meet it as well as the baseline. To judge by the "
                "baseline alone, leave the tolerance out.");
        }
    }
    if (!old.has_history() && run.regime == name_of(metrics::Regime::transient)) {
        run.messages.push_back("The run has not settled, so it cannot be compared with the baseline." +
                               (changes.empty() ? "" : " " + cause));
    } else if (const auto vague = too_uncertain_for(baseline.drift, run); vague && !old.has_history()) {
        run.unmet.push_back(
            fmt::format("{} is uncertain by {:.2g}, which could hide a drift of {:g}. Run it for longer.",
                        vague->name(), run.uncertainty.at(*vague), baseline.drift));
    } else {
        if (!old.has_history()) run.checks.push_back(check_text("regime", run.regime, old.regime));
        check_drifts(baseline, old, run);
    }
    for (Check& check : run.checks) {
        if (check.is_drift()) check.cause = fmt::format("{} If that was intended, type: {}", cause, bless);
    }
    if (const std::vector<std::string> unused = unused_limits(baseline); !unused.empty()) {
        run.unmet.push_back(
            fmt::format("{} sets a limit on {}, which none of its runs holds. Remove the limit, or name what "
                        "the runs hold.",
                        baseline.name, join(unused)));
    }
    run.conclude(std::max(run.verdict, Verdict::pass));
}

/// A run's name holds its resolution, so a change of that shows as one run too many and one too few.
template <class Runs>
std::string describe_runs(const Runs& runs) {
    std::vector<std::string> names;
    names.reserve(runs.size());
    for (const auto& run : runs)
        names.push_back(run.name +
                        (run.resolution > 0 ? fmt::format(" (resolution {:g})", run.resolution) : ""));
    return join(names);
}

}  // namespace

std::string option_text(const Json* value) {
    if (value == nullptr) return "not set";
    return value->type() == Json::Type::string ? "\"" + value->string() + "\""
                                               : std::string(trim(value->dump()));
}

void apply_gate(const Baseline& baseline, const BlessCommand& bless, std::vector<Draft>& runs) {
    const std::string present = describe_runs(runs);
    for (Draft& run : runs) {
        run.baseline = baseline.name;
        const auto old = std::ranges::find(baseline.runs, run.name, &BaselineRun::name);
        if (old != baseline.runs.end()) {
            gate_run(baseline, *old, bless(run.name), run);
        } else if (run.verdict != Verdict::error) {
            run.checks.push_back(
                {.name = "drift", .status = Status::skipped, .note = "the baseline lacks this run"});
            run.unmet.push_back(fmt::format("The baseline lacks this run; it holds {}. To add it, type: {}",
                                            describe_runs(baseline.runs), bless(run.name)));
            run.conclude(run.verdict);
        }
    }
    for (const BaselineRun& old : baseline.runs) {
        if (std::ranges::find(runs, old.name, &Draft::name) != runs.end()) continue;
        Check check = check_text("run", "missing", "present");
        check.cause = fmt::format(
            "The command no longer asks for {}. Run it too; or, to keep only this command's runs, type: {} "
            "--replace",
            describe_runs(std::array{old}), bless(""));
        runs.push_back({{{old.name, old.case_name}, {}, {Verdict::fail, {check}}}});
        runs.back().messages = {
            fmt::format("The baseline has this run, but the result has only {}.", present)};
        runs.back().baseline = baseline.name;
    }
}

}  // namespace spherebench::harness
