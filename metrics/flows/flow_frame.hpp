#pragma once

#include "spherebench/metrics/flow.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"

/// What all the curves and pictures of a flow are measured against.
namespace spherebench::metrics {

/// What is left of the kick on a vertical path points anywhere, and must not choose the planes.
inline LocalAxes axes_of(const Flow& flow) {
    const Vec3 relative = flow.particle_velocity - flow.ambient_velocity;
    constexpr double least_slope = 2e-4;  // Far below the 0.01 at which a path counts as oblique.
    return LocalAxes(horizontal(relative) < least_slope * norm(relative) ? Vec3{0, 0, relative.z} : relative);
}

/// NaN outside the domain.
inline Vec3 relative_velocity(const Flow& flow, Vec3 offset) {
    return flow.velocity(offset).value_or(Vec3{NAN, NAN, NAN}) - flow.particle_velocity;
}

/// The pressure straight upstream: five diameters from the centre, or as far as the domain reaches.
inline std::optional<double> ambient_pressure(const Flow& flow) {
    const double upstream = axes_of(flow).e_parallel.z > 0 ? 1 : -1;
    for (int i = 20; i >= 4; --i) {
        if (const auto pressure = flow.far_pressure({0, 0, upstream * i / 4})) return pressure;
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
