#pragma once

#include "spherebench/metrics/regime.hpp"

/// The force on a sphere that is held in a stream.
namespace spherebench::metrics {

/// The shortest record of a force: about two periods of shedding.
inline constexpr double shortest_force = 12;

/// Tells the wake's regime: axisymmetric, with a steady lift, shedding, or else as assess() names it.
/// Every threshold is a share of the drag.
Assessment assess_force(const History& history, double settled = threshold::settled);

/// A history whose velocity is the force on the fluid. The force settles, turns aside and oscillates as a
/// free sphere's velocity does, so the methods for paths then apply to it.
History as_path(const History& history);

/// The horizontal unit vector along the mean lift; x where there is none.
Vec3 direction_of_lift(const History& history, Window window);

}  // namespace spherebench::metrics
