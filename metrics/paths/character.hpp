#pragma once

#include <vector>

#include "spherebench/metrics/quantity.hpp"
#include "spherebench/metrics/regime.hpp"

/// The kind of a motion, beyond its regime: the quantities of Group::physics. None changes when the axes are
/// turned about the vertical or mirrored. Those of the spin are left out where it was not recorded.
namespace spherebench::metrics {

/// The quantities of a steady or periodic motion, over its settled window.
Quantities regular_character(const History& history, const Assessment& assessment);

/// The quantities of irregular records, pooled. Each record must span 50 time units. The spectrum follows
/// Welch (1967), IEEE Trans. Audio Electroacoust. 15.
Quantities irregular_character(const std::vector<History>& records);

}  // namespace spherebench::metrics
