#include "spherebench/metrics/flows/grid_flow.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

/// The nodes around a point along one axis, and their offsets from it.
struct Stencil {
    std::array<std::size_t, 4> index{};
    std::array<double, 4> offset{};
};

/// `width` nodes around x. A grid that is not periodic reaches half a cell past its last node.
std::optional<Stencil> find_stencil(const std::vector<double>& nodes, double period, double x, int width) {
    auto count = std::ssize(nodes);
    if (period > 0) {
        const double tiny = 1e-3 * (nodes[1] - nodes[0]);
        count = std::lower_bound(nodes.begin(), nodes.end(), nodes.front() + period - tiny) - nodes.begin();
        x -= period * std::floor((x - nodes.front()) / period);
    } else if (x < 1.5 * nodes[0] - 0.5 * nodes[1] || x > 1.5 * nodes[count - 1] - 0.5 * nodes[count - 2]) {
        return std::nullopt;
    }
    if (!std::isfinite(x) || count < width) return std::nullopt;
    long first = std::upper_bound(nodes.begin(), nodes.begin() + count, x) - nodes.begin() - width / 2;
    if (!(period > 0)) first = std::clamp<long>(first, 0, count - width);
    Stencil stencil;
    for (int a = 0; a < width; ++a) {
        const long turns = (first + a + count) / count - 1;
        stencil.index[a] = static_cast<std::size_t>(first + a - turns * count);
        stencil.offset[a] = nodes[stencil.index[a]] + static_cast<double>(turns) * period - x;
    }
    return stencil;
}

std::optional<std::array<Stencil, 3>> find_stencils(const GridVariable& variable, Vec3 period, Vec3 point,
                                                    int width) {
    std::array<Stencil, 3> stencils;
    for (int axis = 0; axis < 3; ++axis) {
        const auto stencil = find_stencil(variable.coordinates[axis], period[axis], point[axis], width);
        if (!stencil) return std::nullopt;
        stencils[axis] = *stencil;
    }
    return stencils;
}

/// Linear for a `width` of 2, cubic for 4.
std::optional<double> interpolate(const GridVariable& variable, Vec3 period, Vec3 point, int width = 4) {
    const auto stencils = find_stencils(variable, period, point, width);
    if (!stencils) return std::nullopt;
    std::array<std::array<double, 4>, 3> weights{};
    for (int axis = 0; axis < 3; ++axis)
        lagrange((*stencils)[axis].offset.data(), width, 0, weights[axis].data());
    const auto& [x, y, z] = *stencils;
    const bool in_row = variable.four_values && width == 4 && x.index[3] == x.index[0] + 3;
    double sum = 0;
    for (int k = 0; k < width; ++k) {
        for (int j = 0; j < width; ++j) {
            const double* const row =
                in_row ? variable.four_values(x.index[0], y.index[j], z.index[k]) : nullptr;
            double along = 0;
            for (int i = 0; i < width; ++i)
                along += weights[0][i] *
                         (row != nullptr ? row[i] : variable.value(x.index[i], y.index[j], z.index[k]));
            sum += weights[1][j] * weights[2][k] * along;
        }
    }
    return sum;
}

/// The value at the node that is nearest to `centre` + `offset`, of those at least as far from the centre.
std::optional<double> nearest_outside(const GridVariable& variable, Vec3 period, Vec3 centre, Vec3 offset) {
    const auto stencils = find_stencils(variable, period, centre + offset, 4);
    if (!stencils) return std::nullopt;
    const auto& [x, y, z] = *stencils;
    std::optional<double> value;
    double nearest = HUGE_VAL;
    for (int n = 0; n < 64; ++n) {
        const Vec3 step{x.offset[n % 4], y.offset[n / 4 % 4], z.offset[n / 16]};
        if (norm(offset + step) < norm(offset) - 1e-9 || norm(step) >= nearest) continue;
        nearest = norm(step);
        value = variable.value(x.index[n % 4], y.index[n / 4 % 4], z.index[n / 16]);
    }
    return value;
}

}  // namespace

std::optional<double> extrapolate_to_wall(const std::function<std::optional<double>(double)>& value_at) {
    const auto near = value_at(interface_cells);
    const auto middle = value_at(interface_cells + 1);
    const auto far = value_at(interface_cells + 2);
    // Lagrange's weights for these three distances.
    return near && middle && far ? std::optional((35 * *near - 42 * *middle + 15 * *far) / 8) : std::nullopt;
}

std::optional<Vec3> GridFlow::velocity(Vec3 offset) const {
    std::array<double, 3> components{};
    for (int c = 0; c < 3; ++c) {
        const auto value = interpolate(data_.velocity[c], data_.period, data_.particle_position + offset);
        if (!value) return std::nullopt;
        components[c] = *value;
    }
    return Vec3{components[0], components[1], components[2]};
}

std::optional<double> GridFlow::pressure(Vec3 offset) const {
    if (!data_.pressure) return std::nullopt;
    return interpolate(*data_.pressure, data_.period, data_.particle_position + offset);
}

bool passes_half_period(Vec3 offset, Vec3 period) {
    for (int axis = 0; axis < 3; ++axis) {
        if (period[axis] > 0 && std::abs(offset[axis]) > period[axis] / 2) return true;
    }
    return false;
}

std::optional<double> GridFlow::wall_pressure(Vec3 direction) const {
    if (!data_.pressure) return std::nullopt;
    const Vec3 centre = data_.particle_position;
    const auto cell = find_stencils(*data_.pressure, data_.period, centre + sphere_radius * direction, 2);
    if (!cell) return std::nullopt;
    double spacing = 0;
    for (const Stencil& stencil : *cell) spacing = std::max(spacing, stencil.offset[1] - stencil.offset[0]);
    const auto outside = [&](double cells) { return (sphere_radius + cells * spacing) * direction; };
    if (!data_.sharp_interface)
        return nearest_outside(*data_.pressure, data_.period, centre, outside(interface_cells));
    // Linear interpolation, because a cubic stencil would reach into the sphere.
    return extrapolate_to_wall(
        [&](double cells) { return interpolate(*data_.pressure, data_.period, centre + outside(cells), 2); });
}

}  // namespace spherebench::metrics
