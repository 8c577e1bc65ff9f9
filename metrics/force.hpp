#pragma once

#include "spherebench/metrics/error.hpp"
#include "spherebench/metrics/regime.hpp"

/// The force on a fixed sphere, which a History holds in place of the velocity.
namespace spherebench::metrics {

/// Tells the wake's regime: axisymmetric, with a steady lift, shedding, or else as assess() names it.
Assessment assess_force(const History& history, double settled = threshold::settled);

/// C_D and C_L; and when it sheds, St, the amplitudes and the laws of the cycle. In a transient the values
/// are those of the last stretch.
Quantities measure_force(const History& history, const Assessment& assessment);

/// The horizontal unit vector along the mean lift; x where there is none.
Vec3 direction_of_lift(const History& history, Window window);

}  // namespace spherebench::metrics
