#include "spherebench/metrics/flows/vortex.hpp"

#include <algorithm>
#include <numbers>

namespace spherebench::metrics {
namespace {

using NodeIndex = std::array<long, 3>;

class Differences {
public:
    Differences(const SampledFlow& grid, const std::vector<bool>& fluid) : grid_(grid), fluid_(fluid) {}

    Vec3 derivative(const NodeIndex& node, int axis) const {
        const auto at = [&](long steps) { return neighbour(node, axis, steps); };
        const double h = grid_.spacing;
        if (at(1) != nullptr && at(-1) != nullptr) return 0.5 / h * (*at(1) - *at(-1));
        const long side = at(1) != nullptr ? 1 : -1;
        if (at(side) == nullptr) return {};
        const Vec3 near = *at(side) - *at(0);
        const Vec3 change = at(2 * side) != nullptr ? 2 * near - 0.5 * (*at(2 * side) - *at(0)) : near;
        return static_cast<double>(side) / h * change;
    }

private:
    /// Null unless it is a node of the fluid.
    const Vec3* neighbour(NodeIndex node, int axis, long steps) const {
        node[axis] += steps;
        if (node[axis] < 0 || node[axis] >= static_cast<long>(grid_.count[axis])) return nullptr;
        const std::size_t at = (node[2] * grid_.count[1] + node[1]) * grid_.count[0] + node[0];
        return fluid_[at] ? &grid_.velocity[at] : nullptr;
    }

    const SampledFlow& grid_;
    const std::vector<bool>& fluid_;
};

NodeIndex index_of(const SampledFlow& grid, std::size_t at) {
    return {static_cast<long>(at % grid.count[0]), static_cast<long>(at / grid.count[0] % grid.count[1]),
            static_cast<long>(at / grid.count[0] / grid.count[1])};
}

}  // namespace

double lambda_2(const std::array<Vec3, 3>& gradient) {
    // S^2 + Omega^2 is the symmetric part of the gradient's square.
    const auto square = [&](int i, int j) {
        return dot(gradient[i], {gradient[0][j], gradient[1][j], gradient[2][j]});
    };
    const double mean = (square(0, 0) + square(1, 1) + square(2, 2)) / 3;
    const auto entry = [&](int i, int j) { return (square(i, j) + square(j, i)) / 2 - (i == j ? mean : 0); };
    const auto row = [&](int i) { return Vec3{entry(i, 0), entry(i, 1), entry(i, 2)}; };
    const Vec3 a = row(0);
    const Vec3 b = row(1);
    const Vec3 c = row(2);
    // The trigonometric solution of the characteristic cubic.
    const double size = std::sqrt((dot(a, a) + dot(b, b) + dot(c, c)) / 6);
    if (size < 1e-50) return mean;
    const double angle = std::acos(std::clamp(dot(a, cross(b, c)) / (2 * size * size * size), -1.0, 1.0)) / 3;
    return mean + 2 * size * std::cos(angle - 2 * std::numbers::pi / 3);
}

SampledFlow sample_flow(const Flow& flow, const SampleBox& box) {
    const double h = 1 / box.points_a_diameter;
    const auto reach = [&](Vec3 direction, double length) {
        double steps = std::round(length / h);
        while (steps > 1 && !flow.velocity(steps * h * direction)) --steps;
        return steps;
    };
    const bool rising = flow.particle_velocity.z > flow.ambient_velocity.z;
    const Vec3 before{reach({-1, 0, 0}, box.width / 2), reach({0, -1, 0}, box.width / 2),
                      reach({0, 0, -1}, rising ? box.downstream : box.upstream)};
    const Vec3 after{reach({1, 0, 0}, box.width / 2), reach({0, 1, 0}, box.width / 2),
                     reach({0, 0, 1}, rising ? box.upstream : box.downstream)};
    SampledFlow grid{-h * before, h};
    for (int axis = 0; axis < 3; ++axis)
        grid.count[axis] = static_cast<std::size_t>(before[axis] + after[axis]) + 1;

    const std::size_t size = grid.count[0] * grid.count[1] * grid.count[2];
    grid.velocity.resize(size);
    grid.lambda_2.resize(size);
    std::vector<bool> fluid(size);
    for (std::size_t at = 0; at < size; ++at) {
        const NodeIndex node = index_of(grid, at);
        const Vec3 offset = grid.origin + h * Vec3{static_cast<double>(node[0]), static_cast<double>(node[1]),
                                                   static_cast<double>(node[2])};
        if (norm(offset) < sphere_radius) continue;
        grid.velocity[at] = flow.velocity(offset).value_or(Vec3{NAN, NAN, NAN}) - flow.particle_velocity;
        fluid[at] = is_finite(grid.velocity[at]);
        if (!fluid[at]) grid.lambda_2[at] = NAN;
    }
    const Differences differences(grid, fluid);
    for (std::size_t at = 0; at < size; ++at) {
        if (!fluid[at]) continue;
        const NodeIndex node = index_of(grid, at);
        grid.lambda_2[at] = lambda_2({differences.derivative(node, 0), differences.derivative(node, 1),
                                      differences.derivative(node, 2)});
    }
    return grid;
}

}  // namespace spherebench::metrics
