#pragma once

#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/flow.hpp"

/// The curves of Uhlmann & Dusek (2014), in their signs and units. Velocities are relative to the sphere.
namespace spherebench::metrics {

/// "axis": u_parallel along the path, from x_parallel = 2 to the end of the wake, without the sphere.
Curve axis_profile(const Flow& flow);

/// "cross_perp" and "cross_Hz_perp": the three local components along e_perp and e_pHz_perp, at x_parallel =
/// -1, -3, -5 and -7 from the centre.
std::vector<Curve> cross_profiles(const Flow& flow);

/// "cp": the pressure coefficient along the great circles through e_pH and e_pHz_perp, against the angle from
/// the top. Without rows if the flow has no pressure.
Curve pressure_coefficient(const Flow& flow);

/// "wake": u_parallel in the plane of the path, on a grid of x_pH (fastest) and z; zero inside the sphere.
Curve wake_plane(const Flow& flow);

}  // namespace spherebench::metrics
