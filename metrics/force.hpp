#pragma once

#include "spherebench/metrics/regime.hpp"

/// The force on a sphere that is held in a stream.
namespace spherebench::metrics {

/// Bounds the work of a mean over a very long record.
inline constexpr double longest_mean = 1000;

/// Tells the wake's regime: axisymmetric, with a steady lift, shedding, or else as assess() names it.
Assessment assess_force(const History& history, double settled = threshold::settled);

/// The force settles, turns aside and swings as a free sphere's velocity does. This is the path whose
/// velocity is the force on the fluid, to which the methods for paths apply.
History as_path(const History& history);

/// The horizontal unit vector along the mean lift; x where there is none.
Vec3 direction_of_lift(const History& history, Window window);

}  // namespace spherebench::metrics
