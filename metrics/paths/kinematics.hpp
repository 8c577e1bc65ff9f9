#pragma once

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::metrics {

/// The unit vectors of Uhlmann & Dusek (2014), section 2.4.1, for a velocity relative to the ambient fluid.
/// On a vertical path e_pH is taken along x; a sphere at rest is taken to fall.
struct LocalAxes {
    explicit LocalAxes(Vec3 relative_velocity);

    Vec3 e_pH{1, 0, 0};
    Vec3 e_pHz_perp;
    Vec3 e_parallel{0, 0, -1};
    Vec3 e_perp;
};

/// The Reynolds number of the path.
inline double reynolds_number(double u_pV, double u_pH, double galileo) {
    return std::hypot(u_pV, u_pH) * galileo;
}

/// The path's angle from the vertical, in degrees.
double path_angle(double u_pV, double u_pH);

}  // namespace spherebench::metrics
