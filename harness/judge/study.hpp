#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::harness {

/// Sorts the runs into studies and series, and tells how each converges and where it meets the target.
/// `quantities` are all that there are, in their order.
std::vector<Study> study_runs(const std::vector<RunResult>& runs,
                              const std::vector<metrics::Quantity>& quantities,
                              const std::vector<PublishedRun>& published, std::optional<double> target = {});

TargetAnswer meet_target(const Study& study, const Series& series, double target);

}  // namespace spherebench::harness
