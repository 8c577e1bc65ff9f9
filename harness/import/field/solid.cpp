#include "spherebench/harness/import/field/solid.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// With about 8 cells a diameter or more, no ghost cell or cut cell of a sharp method lies within this
/// radius.
constexpr double core_radius = 0.3;
/// A slope is fitted with four numbers, so only more values than that can show a fill.
constexpr std::size_t fewest_core_values = 6;
/// Beyond this radius there is only fluid, even if the centre is only roughly known.
constexpr double fluid_radius = 0.8;
/// As a share of the range of values in the fluid. Rounding to four decimals changes a fill by less, and the
/// flow within a diffuse interface varies by a hundred times as much.
constexpr double fill_tolerance = 2e-4;

/// The range of the finite values in the fluid.
double range_in_fluid(const std::vector<StoredValue>& values) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const auto& [offset, value] : values) {
        if (norm(offset) < fluid_radius || !std::isfinite(value)) continue;
        low = std::min(low, value);
        high = std::max(high, value);
    }
    return std::max(high - low, 0.0);
}

double range_of_velocity(const Neighbourhood& near) {
    return std::max({range_in_fluid(near[0]), range_in_fluid(near[1]), range_in_fluid(near[2])});
}

bool fills_to(double radius, const Fill& fill, const std::vector<StoredValue>& values) {
    return std::all_of(values.begin(), values.end(),
                       [&](const StoredValue& one) { return norm(one.offset) >= radius || fill.holds(one); });
}

std::optional<Fill> find_fill(const std::vector<StoredValue>& values, double range, bool may_slope) {
    std::vector<std::vector<double>> columns(4);
    std::vector<double> core;
    for (const auto& [offset, value] : values) {
        if (norm(offset) >= core_radius) continue;
        for (int i = 0; i < 4; ++i) columns[i].push_back(i < 3 ? offset[i] : 1);
        core.push_back(value);
    }
    if (core.empty() || range == 0) return std::nullopt;
    Fill fill{.at_centre = std::isfinite(core[0]) ? core[0] : NAN, .tolerance = fill_tolerance * range};
    if (core.size() > 1 && fills_to(core_radius, fill, values)) return fill;
    if (!may_slope || core.size() < fewest_core_values) return std::nullopt;
    const std::vector<double> fit = metrics::least_squares(columns, core).coefficients;
    fill = {fit[3], {fit[0], fit[1], fit[2]}, fill.tolerance};
    return fills_to(core_radius, fill, values) ? std::optional(fill) : std::nullopt;
}

}  // namespace

Neighbourhood neighbourhood_of(const metrics::GridData& grids) {
    Neighbourhood near;
    for (std::size_t c = 0; c < (grids.pressure ? 4 : 3); ++c) {
        const metrics::GridVariable& variable = c < 3 ? grids.velocity[c] : *grids.pressure;
        std::array<std::vector<std::pair<std::size_t, double>>, 3> nodes;
        for (int axis = 0; axis < 3; ++axis) {
            for (std::size_t i = 0; i < variable.coordinates[axis].size(); ++i) {
                double offset = variable.coordinates[axis][i] - grids.particle_position[axis];
                if (grids.period[axis] > 0) offset = std::remainder(offset, grids.period[axis]);
                if (std::abs(offset) < 1) nodes[axis].emplace_back(i, offset);
            }
        }
        for (const auto& [k, z] : nodes[2]) {
            for (const auto& [j, y] : nodes[1]) {
                for (const auto& [i, x] : nodes[0]) {
                    if (norm(Vec3{x, y, z}) < 1) near[c].push_back({{x, y, z}, variable.value(i, j, k)});
                }
            }
        }
    }
    return near;
}

bool Fill::holds(const StoredValue& stored) const {
    if (std::isnan(at_centre)) return !std::isfinite(stored.value);
    return std::abs(stored.value - at_centre - dot(slope, stored.offset)) <= tolerance;
}

std::array<std::optional<Fill>, 4> find_fills(const Neighbourhood& near) {
    std::array<std::optional<Fill>, 4> fills;
    for (std::size_t c = 0; c < 3; ++c) fills[c] = find_fill(near[c], range_of_velocity(near), true);
    if (!fills[0] || !fills[1] || !fills[2]) fills = {};
    const std::vector<StoredValue>& pressure = near[pressure_component];
    fills[pressure_component] = find_fill(pressure, range_in_fluid(pressure), false);
    return fills;
}

bool has_sharp_wall(const Neighbourhood& near, Vec3 velocity, bool is_revolved) {
    const std::array<std::optional<Fill>, 4> fills = find_fills(near);
    if (fills[pressure_component]) return true;
    if (!fills[0]) return false;
    // No method that couples the solid to the fluid leaves it so far from the sphere's velocity.
    constexpr double foreign_slip = 0.2;
    const Vec3 filled{fills[0].value().at_centre, fills[1].value().at_centre, fills[2].value().at_centre};
    if (!(norm(filled - velocity) < foreign_slip * range_of_velocity(near))) return true;
    // Methods that blend by the volume fraction have a rigid core too, but a cell is all solid only from half
    // its width within the wall. A fifth of a width leaves room for an error in the centre.
    const auto is_within = [](const StoredValue& one) { return norm(one.offset) < metrics::sphere_radius; };
    const auto sites = static_cast<double>(std::count_if(near[0].begin(), near[0].end(), is_within));
    const double width = is_revolved ? std::sqrt(revolved_copies * std::numbers::pi / 8 / sites)
                                     : std::cbrt(std::numbers::pi / 6 / sites);
    const double radius = metrics::sphere_radius - 0.2 * width;
    for (std::size_t c = 0; c < 3; ++c) {
        if (!fills_to(radius, fills[c].value(), near[c])) return false;
    }
    return true;
}

}  // namespace spherebench::harness
