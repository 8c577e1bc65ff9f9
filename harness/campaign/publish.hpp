#pragma once

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/results/study.hpp"

namespace spherebench::harness {

/// Completes `report`, which says how it was made, with the runs as the baseline leaves them, their studies
/// and the verdict. Writes the curves and the reports into `out`.
Report publish(Report report, std::vector<Draft> runs, const JudgingOptions& options, const Path& out);

}  // namespace spherebench::harness
