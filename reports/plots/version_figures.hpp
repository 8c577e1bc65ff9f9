#pragma once

#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/results/comparison.hpp"

/// Figures of one version of a code against another.
namespace spherebench::reports {

/// For each failed check of a baseline: the run over the baseline, with the difference and the limit.
std::vector<Figure> drift_figures(const RunResult& run);

/// The versions' curves over one another and, of three versions or more, each error along them.
std::vector<Figure> version_figures(const SharedRun& shared);

}  // namespace spherebench::reports
