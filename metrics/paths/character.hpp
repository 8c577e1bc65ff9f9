#pragma once

#include <vector>

#include "spherebench/metrics/quantity.hpp"
#include "spherebench/metrics/regime.hpp"

/// The kind of a motion, beyond its regime: the quantities of Group::physics. None changes when the axes are
/// turned about the vertical or mirrored. Those of the spin are left out where it was not recorded.
namespace spherebench::metrics {

/// Of a steady or periodic motion, over its settled window.
Quantities regular_character(const History& history, const Assessment& assessment);

/// Of irregular records, pooled. Each must span 50 time units. Their spectrum is that of Welch (1967), IEEE
/// Trans. Audio Electroacoust. 15.
Quantities irregular_character(const std::vector<History>& records);

}  // namespace spherebench::metrics
