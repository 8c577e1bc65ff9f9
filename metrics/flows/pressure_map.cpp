#include "spherebench/metrics/flows/pressure_map.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/flows/flow_frame.hpp"

namespace spherebench::metrics {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
/// The samples on a circle through the poles, and on one around the vertical.
constexpr std::size_t meridian_samples = 60, azimuth_samples = 24;
/// The harmonics that are kept along them. The higher ones hold the steps of a grid, and little of a flow.
constexpr int meridian_harmonics = 10, azimuth_harmonics = 3;
/// The intervals of the map, from a pole to the equator and around the vertical.
constexpr std::size_t map_rings = PressureMap::nodes_on_spoke - 1, map_spokes = 48;

using Rows = std::vector<std::vector<double>>;

/// Keeps the first harmonics of each row, which holds one period, and gives them at `count` + 1 even angles
/// from 0 to a full turn. The rows come back as columns.
Rows low_pass(const Rows& rows, int harmonics, std::size_t count) {
    const auto size = static_cast<double>(rows.front().size());
    Rows result(count + 1, std::vector<double>(rows.size()));
    for (std::size_t to = 0; to <= count; ++to) {
        for (std::size_t from = 0; from < rows.front().size(); ++from) {
            const double half =
                full_turn / 2 *
                (static_cast<double>(to) / static_cast<double>(count) - static_cast<double>(from) / size);
            const double terms = 2 * harmonics + 1;
            // Dirichlet's kernel.
            const double weight =
                (std::abs(std::sin(half)) < 1e-9 ? terms : std::sin(terms * half) / std::sin(half)) / size;
            for (std::size_t row = 0; row < rows.size(); ++row) result[to][row] += weight * rows[row][from];
        }
    }
    return result;
}

/// c_p by azimuth, and by the angle from the upstream pole, which runs on through the other pole.
Rows sample_wall(const Flow& flow, const LocalAxes& axes, double ambient) {
    const double dynamic = std::pow(norm(flow.particle_velocity - flow.ambient_velocity), 2) / 2;
    const Vec3 upstream{0, 0, axes.e_parallel.z > 0 ? 1.0 : -1.0};
    Rows rows(azimuth_samples, std::vector<double>(meridian_samples));
    for (std::size_t j = 0; j < azimuth_samples; ++j) {
        const double azimuth = full_turn * static_cast<double>(j) / azimuth_samples;
        const Vec3 outwards = std::cos(azimuth) * axes.e_pH + std::sin(azimuth) * axes.e_pHz_perp;
        for (std::size_t i = 0; 2 * i <= meridian_samples; ++i) {
            const double angle = full_turn * static_cast<double>(i) / meridian_samples;
            const Vec3 direction = std::sin(angle) * outwards + std::cos(angle) * upstream;
            rows[j][i] = (flow.wall_pressure(direction).value_or(NAN) - ambient) / dynamic;
            rows[(j + azimuth_samples / 2) % azimuth_samples][(meridian_samples - i) % meridian_samples] =
                rows[j][i];
        }
    }
    return rows;
}

std::array<double, 2> place_on_disc(double ring, double spoke) {
    const double radius = sphere_radius * std::sin(full_turn / 4 * ring / map_rings);
    const double azimuth = full_turn * spoke / map_spokes;
    return {radius * std::sin(azimuth), radius * std::cos(azimuth)};
}

/// The top of the parabola through the highest node and its two neighbours on the spoke.
Outline find_peak(const std::vector<double>& values, int view) {
    const auto index = static_cast<std::size_t>(std::ranges::max_element(values) - values.begin());
    const std::size_t spoke = index / (map_rings + 1), ring = index % (map_rings + 1);
    double shift = 0, top = values[index];
    if (ring > 0 && ring < map_rings) {
        const double rise = (values[index + 1] - values[index - 1]) / 2;
        shift = rise / (2 * top - values[index - 1] - values[index + 1]);
        top += rise * shift / 2;
    }
    const auto [across, along] = place_on_disc(static_cast<double>(ring) + shift, static_cast<double>(spoke));
    return {Outline::Part::peak, view, NAN, top, 0, {across}, {along}};
}

}  // namespace

std::optional<PressureMap> pressure_map(const Flow& flow) {
    const std::optional<double> ambient = ambient_pressure(flow);
    const LocalAxes axes = axes_of(flow);
    // Nearer to the sphere, the pressure is not yet the ambient one.
    if (!ambient || !flow.pressure({0, 0, axes.e_parallel.z > 0 ? 2.0 : -2.0})) return std::nullopt;
    const Rows smooth =
        low_pass(low_pass(sample_wall(flow, axes, *ambient), meridian_harmonics, 4 * map_rings),
                 azimuth_harmonics, map_spokes);
    PressureMap map{{"cp_map", {"x_pH", "x_Hz_perp", "cp_upstream", "cp_downstream"}}};
    for (std::size_t spoke = 0; spoke <= map_spokes; ++spoke) {
        for (std::size_t ring = 0; ring <= map_rings; ++ring) {
            const auto [across, along] = place_on_disc(static_cast<double>(ring), static_cast<double>(spoke));
            map.nodes.add_row({along, across, smooth[spoke][ring], smooth[spoke][2 * map_rings - ring]});
        }
    }
    // One missing value spreads to all. A pressure that was written as a constant has nothing to show.
    constexpr double least_range = 0.1;
    const auto [lowest, highest] = std::ranges::minmax(map.nodes.columns[2]);
    if (!std::isfinite(highest - lowest) || highest - lowest < least_range) return std::nullopt;
    for (int view = 0; view < 2; ++view) {
        map.marks.push_back(find_peak(map.nodes.columns[2 + view], view));
        const double on_axis = (view == 0 ? 1 : -1) * sphere_radius * dot(axes.e_parallel, axes.e_pH);
        map.marks.push_back({Outline::Part::axis, view, NAN, 0, 0, {0}, {on_axis}});
    }
    return map;
}

}  // namespace spherebench::metrics
