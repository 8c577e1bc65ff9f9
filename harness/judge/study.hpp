#pragma once

#include "spherebench/harness/judge/criteria.hpp"
#include "spherebench/results/study.hpp"

namespace spherebench::harness {

/// Sorts the runs into studies and series, and tells how each converges and where it meets the target.
/// `quantities` are all that there are, in their order.
std::vector<Study> study_runs(const std::vector<RunResult>& runs,
                              const std::vector<metrics::Quantity>& quantities,
                              const std::vector<PublishedRun>& published, std::optional<double> target = {});

/// Judges each series whose runs were given --converge. Its verdict then takes the place of theirs in the
/// report's. `strict` is the profile that says how far a converged code lies from the published values.
void judge_convergence(Report& report, const Tolerance& strict);

/// The coarsest resolution from which every value's error stays within the target.
TargetAnswer meet_target(const Study& study, const Series& series, double target);

}  // namespace spherebench::harness
