#pragma once

#include "spherebench/metrics/flow.hpp"
#include "spherebench/metrics/flows/outline.hpp"

namespace spherebench::metrics {

/// The contours of c_p on the sphere, projected on the horizontal plane as in Uhlmann & Dusek (2014), with
/// x_pH `along` and x_pHz_perp `across`. View 0 is the upstream half, and 1 the downstream one. Each has its
/// maximum, and the point of the path's axis. The levels are 0.1 apart, or a multiple of that where they
/// would be too many. Nothing unless the whole wall has a pressure.
std::vector<Outline> pressure_map(const Flow& flow);

}  // namespace spherebench::metrics
