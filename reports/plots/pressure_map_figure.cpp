#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spherebench/metrics/flows/pressure_map.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/outline_lines.hpp"
#include "spherebench/reports/plots/paper_figures.hpp"

namespace spherebench::reports {
namespace {

/// The paper's steps of 0.1, or a multiple of that where they would be too many.
std::vector<double> pressure_levels(const metrics::Curve& nodes) {
    constexpr double papers_step = 0.1, most_levels = 25;
    const double lowest = std::min(std::ranges::min(nodes.columns[2]), std::ranges::min(nodes.columns[3]));
    const double highest = std::max(std::ranges::max(nodes.columns[2]), std::ranges::max(nodes.columns[3]));
    const double step = papers_step * std::ceil((highest - lowest) / (papers_step * most_levels));
    std::vector<double> levels;
    for (int n = 0; n < most_levels && (std::ceil(lowest / step) + n) * step < highest; ++n)
        levels.push_back((std::ceil(lowest / step) + n) * step);
    return levels;
}

}  // namespace

Figure pressure_map_figure(const RunResult& run) {
    const WakeSymbols symbols = wake_symbols(run);
    const metrics::Curve* const nodes = find_curve(run.curves, "cp_map");
    if (nodes == nullptr || nodes->columns.size() != 4 || nodes->rows() == 0) return {};
    Figure figure{.name = "cp_map", .title = "pressure coefficient on the two halves of the sphere"};
    std::array<std::string, 2> peaks;
    for (int view = 0; view < 2; ++view) {
        Figure& panel = figure.panels.emplace_back(Figure{.title = view == 0 ? "upstream" : "downstream",
                                                          .x_label = symbols.across[0] + std::string(" →"),
                                                          .y_label = symbols.across[1] + std::string(" →"),
                                                          .equal_axes = true,
                                                          .bare = true});
        panel.x_range = panel.y_range = {-0.51, 0.51};
        Map map{metrics::PressureMap::nodes_on_spoke,
                nodes->columns[0],
                nodes->columns[1],
                nodes->columns[2 + view],
                pressure_levels(*nodes),
                Map::Fill::colours,
                view == 0 ? std::nullopt : std::optional(Stroke::thin),
                black,
                "c_p"};
        panel.maps = {map, map};
        panel.maps[1].levels = {0}, panel.maps[1].fill = Map::Fill::none;
        panel.maps[1].stroke = Stroke::dashed, panel.maps[1].label = "c_p = 0";
        add_outlines(panel, {sphere_outline()}, {.stroke = Stroke::thin, .colour = black});
        for (const metrics::Outline& mark : find_outlines(run.curves, "cp_marks")) {
            if (mark.view != view) continue;
            if (mark.part == metrics::Outline::Part::peak) {
                add_outlines(panel, {mark}, {.label = "maximum", .stroke = Stroke::marks, .colour = black});
                peaks[view] = math(with_minus(mark.level));
            } else if (!symbols.is_held) {
                add_outlines(panel, {mark}, {.label = "path", .stroke = Stroke::cross, .colour = black});
            }
        }
    }
    figure.caption = fmt::format(
        "The wall's {} is smoothed over the grid's cells, and projected on {}. Its maximum is {} on the "
        "upstream "
        "half, and {} on the downstream half.{}",
        math("c_p"), symbols.is_held ? "a plane normal to the stream" : "the horizontal plane", peaks[0],
        peaks[1],

        instant_of(run));
    return figure;
}

}  // namespace spherebench::reports
