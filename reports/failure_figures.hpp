#pragma once

#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/results/study.hpp"

/// The few figures that show best why a verdict is not a pass. The page leads with them.
namespace spherebench::reports {

/// `figures` are the run's own.
std::vector<Figure> failure_figures(const RunResult& run, const std::vector<Figure>& figures);

/// `figures` are those of the study that holds the series.
std::vector<Figure> failure_figures(const SeriesVerdict& judged, const std::vector<Figure>& figures);

}  // namespace spherebench::reports
