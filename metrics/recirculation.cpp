#include "spherebench/metrics/recirculation.hpp"

#include <numbers>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"

namespace spherebench::metrics {
namespace {

constexpr double reach = 6;     ///< Over twice as far as the reversed flow of any case.
constexpr double step = 0.025;  ///< About a cell of the paper's finer grids.
/// Within this distance of the wall a stepped hole may leave a gap, and a stencil may touch the NaN with
/// which some codes mark the solid.
constexpr double wall_layer = 0.25;

/// The distance from the wall, along a ray from the centre, of the outermost end of reversed flow.
double bubble_along(const Flow& flow, Vec3 e_parallel, Vec3 ray) {
    const auto u_parallel = [&](double distance) -> std::optional<double> {
        const Vec3 offset = (sphere_radius + distance) * ray;
        if (flow.belongs_to_image(offset)) return std::nullopt;
        const std::optional<Vec3> velocity = flow.velocity(offset);
        if (!velocity) return std::nullopt;
        return dot(flow.particle_velocity - *velocity, e_parallel);
    };
    // Inwards from far away, which leaves out the zero at the wall.
    bool in_gap = true;
    for (auto i = static_cast<int>((reach - sphere_radius) / step); i > 0; --i) {
        const std::optional<double> value = u_parallel(i * step);
        if (i * step < wall_layer && (!value || std::isnan(*value))) continue;
        if (!value) {
            in_gap = true;
            continue;
        }
        // The end of reversed flow may lie anywhere in a gap before it.
        if (!std::isfinite(*value) || (*value < 0 && in_gap)) return NAN;
        in_gap = false;
        if (*value >= 0) continue;
        double inside = i * step;
        double outside = inside + step;
        while (outside - inside > 1e-9) {
            const double middle = (inside + outside) / 2;
            (u_parallel(middle).value_or(0) < 0 ? inside : outside) = middle;
        }
        return inside;
    }
    return in_gap ? NAN : 0;
}

}  // namespace

Recirculation measure_recirculation(const Flow& flow) {
    const LocalAxes axes(flow.particle_velocity - flow.ambient_velocity);
    const auto ray = [&](double angle) {
        return std::sin(angle) * axes.e_perp - std::cos(angle) * axes.e_parallel;
    };
    bool measurable = true;
    const auto length = [&](double angle) {
        const double value = bubble_along(flow, axes.e_parallel, ray(angle));
        measurable = measurable && !std::isnan(value);
        return value;
    };
    constexpr double widest = 0.4 * std::numbers::pi;  // The flow separates within this angle of the rear.
    constexpr int rays = 72;  // Two degrees apart, so that several cross a narrow bubble.
    const double angle = minimize([&](double trial) { return -length(trial); }, -widest, widest, rays);
    const double longest = length(angle);
    if (!measurable) return {NAN, NAN, NAN};
    const Vec3 point = (sphere_radius + longest) * ray(longest > 0 ? angle : 0);
    return {longest, dot(point, axes.e_pH), point.z};
}

}  // namespace spherebench::metrics
