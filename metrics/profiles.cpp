#include "spherebench/metrics/profiles.hpp"

#include <numbers>

#include "spherebench/metrics/flows/flow_frame.hpp"

namespace spherebench::metrics {
namespace {

Curve cross_profile(const Flow& flow, const std::string& name, Vec3 direction) {
    const LocalAxes axes = axes_of(flow);
    const std::vector<int> stations{1, 3, 5, 7};
    Curve curve{"cross_" + name, {"x_" + name}};
    for (const int station : stations) {
        for (const std::string component : {"u_parallel_", "u_perp_", "u_Hz_perp_"}) {
            curve.headings.push_back(component + std::to_string(station));
        }
    }
    for (int i = -80; i <= 80; ++i) {
        std::vector<double> row{i / 40.0};
        for (const int station : stations) {
            const Vec3 velocity = relative_velocity(flow, row[0] * direction - station * axes.e_parallel);
            row.insert(row.end(), {-dot(velocity, axes.e_parallel), dot(velocity, axes.e_perp),
                                   dot(velocity, axes.e_pHz_perp)});
        }
        curve.add_row(row);
    }
    return curve;
}

}  // namespace

Curve axis_profile(const Flow& flow) {
    const Vec3 e_parallel = axes_of(flow).e_parallel;
    Curve curve{"axis", {"x_parallel", "u_parallel"}};
    for (int i = 80; i >= -396; --i) {
        const double x = i / 40.0;
        if (std::abs(x) < sphere_radius) continue;
        const double u_parallel = -dot(relative_velocity(flow, x * e_parallel), e_parallel);
        if (!std::isnan(u_parallel)) curve.add_row({x, u_parallel});
    }
    return curve;
}

std::vector<Curve> cross_profiles(const Flow& flow) {
    return {cross_profile(flow, "perp", axes_of(flow).e_perp),
            cross_profile(flow, "Hz_perp", axes_of(flow).e_pHz_perp)};
}

Curve pressure_coefficient(const Flow& flow) {
    const LocalAxes axes = axes_of(flow);
    Curve curve{"cp", {"theta", "cp_pH", "cp_Hz_perp"}};
    const std::optional<double> ambient = ambient_pressure(flow);
    if (!ambient) return curve;
    const double dynamic = std::pow(norm(flow.particle_velocity - flow.ambient_velocity), 2) / 2;
    for (int i = -90; i <= 90; ++i) {
        const double theta = i * std::numbers::pi / 90;
        const auto coefficient = [&](Vec3 towards) {
            const Vec3 direction = std::sin(theta) * towards + Vec3{0, 0, std::cos(theta)};
            return (flow.wall_pressure(direction).value_or(NAN) - *ambient) / dynamic;
        };
        curve.add_row({theta, coefficient(axes.e_pH), coefficient(axes.e_pHz_perp)});
    }
    return curve;
}

Curve wake_plane(const Flow& flow) {
    const LocalAxes axes = axes_of(flow);
    const int downstream = axes.e_parallel.z > 0 ? -1 : 1;
    Curve curve{"wake", {"x_pH", "z", "u_parallel"}};
    for (int k = -60; k <= 100; ++k) {
        for (int i = -30; i <= 30; ++i) {
            const double x = i / 20.0;
            const double z = (k + 40 * downstream - 20) / 20.0;
            const Vec3 offset = x * axes.e_pH + Vec3{0, 0, z};
            const bool solid = norm(offset) < sphere_radius;
            curve.add_row({x, z, solid ? 0 : -dot(relative_velocity(flow, offset), axes.e_parallel)});
        }
    }
    return curve;
}

}  // namespace spherebench::metrics
