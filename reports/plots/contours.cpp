#include "spherebench/reports/plots/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include "spherebench/metrics/flows/outline.hpp"

namespace spherebench::reports {
namespace {

/// In columns and rows. Closed ones run anticlockwise around the values above the level.
std::vector<metrics::Outline> outlines_of(const Map& map, double level, bool closed) {
    if (map.columns == 0) return {};
    // An outline goes around the lower values, so the signs are reversed.
    metrics::Sheet sheet{map.columns, map.value, [](double column, double row) {
                             return std::array{column, row};
                         }};
    std::ranges::transform(sheet.values, sheet.values.begin(), std::negate());
    return trace_outlines(sheet, {.level = -level}, closed);
}

void add_in_coordinates(const Map& map, const metrics::Outline& outline, Line& line) {
    for (std::size_t i = 0; i < outline.across.size(); ++i) {
        // Each point lies on the edge between two nodes.
        const double column = outline.across[i], row = outline.along[i];
        const auto node = [&](double across, double along) {
            return static_cast<std::size_t>(along) * map.columns + static_cast<std::size_t>(across);
        };
        const std::size_t from = node(std::floor(column), std::floor(row)),
                          to = node(std::ceil(column), std::ceil(row));
        const double share = column - std::floor(column) + row - std::floor(row);
        line.x.push_back(std::lerp(map.x[from], map.x[to], share));
        line.y.push_back(std::lerp(map.y[from], map.y[to], share));
    }
}

}  // namespace

Line contour_line(const Map& map, double level) {
    Line line;
    for (const metrics::Outline& outline : outlines_of(map, level, false)) {
        add_in_coordinates(map, outline, line);
        line.x.push_back(NAN);
        line.y.push_back(NAN);
    }
    return line;
}

std::vector<Patch> filled_bands(const Map& map) {
    // Contours never cross, so the larger of two lies around the smaller or beside it.
    std::vector<std::pair<double, Patch>> sized;
    for (int band = 0; band <= static_cast<int>(map.levels.size()); ++band) {
        const double level = band == 0 ? -1e300 : map.levels[static_cast<std::size_t>(band) - 1];
        for (const metrics::Outline& outline : outlines_of(map, level, true)) {
            const double area = signed_area(outline);
            if (!(std::abs(area) > 1e-3)) continue;
            // Outlines that coincide along missing values must keep the order of their levels.
            sized.emplace_back(std::abs(area - 1e-6 * band), Patch{{}, area > 0 ? band : band - 1});
            add_in_coordinates(map, outline, sized.back().second.outline);
        }
    }
    std::ranges::stable_sort(sized, {}, [](const auto& one) { return -one.first; });
    std::vector<Patch> patches;
    patches.reserve(sized.size());
    for (auto& one : sized) patches.push_back(std::move(one.second));
    return patches;
}

Map wake_map(const metrics::Curve& wake) {
    if (wake.columns.size() < 3 || wake.rows() == 0) return {};
    Map map{.x = wake.columns[1], .y = wake.columns[0], .value = wake.columns[2]};
    while (map.columns < map.x.size() && map.x[map.columns] == map.x.front()) ++map.columns;
    // Just above zero in the sphere, so that the line u = 0 closes under its disc.
    for (std::size_t i = 0; i < map.x.size(); ++i) {
        if (std::hypot(map.x[i], map.y[i]) < 0.501) map.value[i] = 1e-6;
    }
    return map;
}

}  // namespace spherebench::reports
