#include "spherebench/metrics/paths/kinematics.hpp"

#include <numbers>

namespace spherebench::metrics {

LocalAxes::LocalAxes(Vec3 relative_velocity) {
    if (const double speed = horizontal(relative_velocity); speed > 0) {
        e_pH = {relative_velocity.x / speed, relative_velocity.y / speed, 0};
    }
    if (const double speed = norm(relative_velocity); speed > 0) e_parallel = 1 / speed * relative_velocity;
    e_pHz_perp = {-e_pH.y, e_pH.x, 0};
    e_perp = cross(e_pHz_perp, e_parallel);
}

double path_angle(double u_pV, double u_pH) {
    return std::atan2(u_pH, std::abs(u_pV)) * 180 / std::numbers::pi;
}

}  // namespace spherebench::metrics
