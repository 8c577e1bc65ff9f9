#pragma once

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The map of c_p on the sphere, the wake's surfaces from two sides, its contours across the plane of motion,
/// and both over a period, as Uhlmann & Dusek (2014) show them. Only those that the run has data for.
std::vector<Figure> paper_figures(const RunResult& run);

/// One of them. It has no panels if the run has no pressure on its wall.
Figure pressure_map_figure(const RunResult& run);

}  // namespace spherebench::reports
