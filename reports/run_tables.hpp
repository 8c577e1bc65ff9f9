#pragma once

#include <functional>

#include "spherebench/reports/table.hpp"
#include "spherebench/results/study.hpp"

/// The parts of a run's report that every format shows.
namespace spherebench::reports {

/// The verdict, and what it leaves out: "pass (not checked: field, pressure)".
std::string headline(Verdict verdict, std::span<const RunResult> runs);

/// The report's runs, from the worst verdict to the best.
std::vector<const RunResult*> worst_first(const Report& report);

/// Whether it has no numbers, so that its note says what was found.
bool is_finding(const Check& check);
/// Whether it compares a curve, with the reference's or with a baseline's.
bool is_curve(const Check& check);
/// Whether it compares a value with a reference value. A curve has none, and neither has a mere bound.
bool has_reference_value(const Check& check);

/// Its error as a fraction, which is positive where the magnitude is too large; NaN for a law of physics.
double error_share(const Check& check);

/// The limit as a check's rule reads it: "±6.25%", "≤0.003", "±25".
std::string limit_text(const Check& check);

/// Whether it failed, and the run's diagnosis takes the place of its usual cause.
bool is_diagnosed(const Check& check, const RunResult& run);

/// For each failed check, or for several that share one: what was found, and what usually causes it. Then the
/// diagnosis, if there is one.
std::vector<std::string> explain_failures(const RunResult& run);

/// How many runs and checks passed, failed and were skipped, in a sentence or two.
std::string summarize(const Report& report);

/// A row for each run, with its verdict and the checks that did not pass.
Table overview_table(const Report& report);

/// What was run and what it was judged by, in a sentence.
std::string describe(const RunResult& run);

/// Group, quantity, value, reference, error, limit and status of the chosen checks; by default of all. Of the
/// skipped checks that have no value, it lists only the paper's quantities.
Table check_table(const RunResult& run, const std::function<bool(const Check&)>& is_chosen = {});

/// Each error as the domain's part and the rest. No rows unless the run has an own domain.
Table domain_table(const RunResult& run);
/// The sentence that goes before it.
std::string describe_domain(const RunResult& run);

/// The measured values that have no check, beside the reference's where it has them.
Table unjudged_table(const RunResult& run);

/// The largest and the rms difference from each reference curve that has no check, over its columns.
Table curve_table(const RunResult& run);

}  // namespace spherebench::reports
