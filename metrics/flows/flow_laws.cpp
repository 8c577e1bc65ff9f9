#include "spherebench/metrics/flows/flow_laws.hpp"

#include <array>

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// Further from the centre, no stencil of a usable grid reads a node in the solid, which may hold anything.
constexpr double clear_of_wall = 0.9;

/// The points of a lattice around the sphere, to `height` below and above it and clear of its wall.
std::vector<Vec3> lattice(double spacing, double radius, double height) {
    std::vector<Vec3> points;
    const auto steps = [&](double length) { return static_cast<int>(length / spacing); };
    for (int k = -steps(height); k <= steps(height); ++k) {
        for (int j = -steps(radius); j <= steps(radius); ++j) {
            for (int i = -steps(radius); i <= steps(radius); ++i) {
                const Vec3 point = spacing * Vec3{1.0 * i, 1.0 * j, 1.0 * k};
                if (norm(point) > clear_of_wall) points.push_back(point);
            }
        }
    }
    return points;
}

}  // namespace

std::optional<double> relative_divergence(const Flow& flow) {
    // `reach` is about a cell. `spacing` is a multiple of no usual grid spacing.
    constexpr double reach = 0.05, spacing = 0.31;
    constexpr double radius = 1.3, height = 2.5;    // The near wake, which a code resolves best.
    constexpr double fewest = 100, uniform = 1e-8;  // With fewer points or less strain, the ratio is chance.
    double divergences = 0;
    double terms = 0;
    int count = 0;
    for (const Vec3 point : lattice(spacing, radius, height)) {
        Vec3 stretch;
        for (const Vec3 axis : {e_x, e_y, e_z}) {
            const Vec3 missing{NAN, NAN, NAN};
            const Vec3 change = flow.velocity(point + reach * axis).value_or(missing) -
                                flow.velocity(point - reach * axis).value_or(missing);
            stretch = stretch + dot(change, axis) / (2 * reach) * axis;
        }
        if (!is_finite(stretch)) continue;
        divergences += std::pow(stretch.x + stretch.y + stretch.z, 2);
        terms += dot(stretch, stretch);
        ++count;
    }
    if (count < fewest || terms < uniform * count) return std::nullopt;
    return std::sqrt(divergences / terms);
}

std::optional<double> stagnation_ratio(const Flow& flow) {
    const Vec3 relative = flow.particle_velocity - flow.ambient_velocity;
    constexpr double least_speed = 0.5;         // A slower sphere still accelerates, so its flow is unsteady.
    constexpr double inner = 0.8, outer = 1.5;  // Outside the boundary layer, and inside a small domain.
    if (!(norm(relative) > least_speed)) return std::nullopt;
    const auto state_at = [&](double distance) -> std::optional<std::array<double, 2>> {
        const Vec3 point = distance / norm(relative) * relative;
        const std::optional<Vec3> velocity = flow.velocity(point);
        const std::optional<double> pressure = flow.pressure(point);
        if (!velocity || !pressure) return std::nullopt;
        return std::array{*pressure, std::pow(norm(*velocity - flow.particle_velocity), 2) / 2};
    };
    const auto near = state_at(inner);
    const auto far = state_at(outer);
    if (!near || !far) return std::nullopt;
    return ((*near)[0] - (*far)[0]) / ((*far)[1] - (*near)[1]);
}

}  // namespace spherebench::metrics
