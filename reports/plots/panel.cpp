#include "spherebench/reports/plots/panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include "spherebench/reports/plots/contours.hpp"

namespace spherebench::reports {
namespace {

/// Okabe and Ito's colours, which the colour blind can tell apart; and gnuplot's marks, whose count has no
/// factor in common with theirs.
constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"};
constexpr std::array mark_types{7, 5, 9, 13, 11, 6, 4, 8, 12, 10, 3};

bool is_plain(const Line& line) {
    return line.tint.empty() && (line.stroke == Stroke::solid || line.stroke == Stroke::thin);
}

Pen pen_for(const Line& line, bool needs_marks) {
    if (!line.tint.empty()) return {.colour = line.tint, .fills = true};
    const auto index = static_cast<std::size_t>(std::abs(line.colour));
    const std::string colour = line.colour < 0 ? "#000000" : palette.at(index % palette.size());
    const int mark = mark_types.at(index % mark_types.size());
    const int few = needs_marks && line.colour >= 0 ? mark : 0;
    // In an SVG, gnuplot keeps the dashes of the line before unless the width or the colour changes too.
    switch (line.stroke) {
        case Stroke::solid:
            return {colour, few != 0 ? 1 : 1.3, "solid", few, 0.85, false, true};
        case Stroke::thin:
            return {colour, 0.55, "solid", few, 0.85, false, true};
        case Stroke::dashed:
            return {colour, 0.8, line.colour < 0 ? "(7,5)" : "(10,4,2,4)"};
        case Stroke::dotted:
            return {colour, 0.9, "(1,4)"};
        case Stroke::dots:
            return {colour, 1, "solid", mark, 0.9};
        case Stroke::rings:
            return {colour, 0.6, "(7,5)", line.colour == black ? 6 : 4, 1};
        case Stroke::cross:
            return {colour, 0, "solid", 2, 1.2};
        default:
            return {colour, 0, "solid", line.colour < 0 ? 6 : mark, 1};
    }
}

void add_trace(Panel& panel, Line line, Pen pen) {
    bool any = false;
    line.y.resize(line.x.size(), NAN);
    for (std::size_t i = 0; i < line.x.size(); ++i) {
        if (!panel.x.can_show(line.x[i]) || !panel.y.can_show(line.y[i])) {
            line.x[i] = NAN;
            continue;
        }
        any = true;
        panel.x.include(line.x[i]);
        const auto& range = panel.figure->x_range;
        if (!range || (line.x[i] - range->start) * (line.x[i] - range->end) <= 0) panel.y.include(line.y[i]);
    }
    if (any) panel.traces.push_back({std::move(line), std::move(pen)});
}

void add_map(Panel& panel, const Map& map) {
    if (map.fill == Map::Fill::below && !map.levels.empty()) {
        Map negated = map;
        for (double& value : negated.value) value = -value;
        negated.levels = {-map.levels.front()};
        for (Patch& patch : filled_bands(negated)) {
            add_trace(panel, std::move(patch.outline),
                      {.colour = patch.band == 1 ? "#F6DCC7" : "#FFFFFF", .fills = true});
        }
    } else if (map.fill != Map::Fill::none) {
        for (Patch& patch : filled_bands(map))
            add_trace(panel, std::move(patch.outline),
                      {.colour = band_colour(map, patch.band), .fills = true});
    }
    if (!map.stroke) return;
    const bool has_bar = map.fill == Map::Fill::colours || map.fill == Map::Fill::greys;
    Line all{.label = has_bar ? "" : map.label, .stroke = *map.stroke, .colour = map.colour};
    for (const double level : map.levels) {
        const Line contour = contour_line(map, level);
        all.x.insert(all.x.end(), contour.x.begin(), contour.x.end());
        all.y.insert(all.y.end(), contour.y.begin(), contour.y.end());
    }
    add_trace(panel, all, pen_for(all, false));
}

void add_wake(Panel& panel, const Figure& figure) {
    const auto add = [&](const metrics::Curve& wake, std::vector<double> levels, Map style) {
        Map map = wake_map(wake);
        map.levels = std::move(levels), map.fill = style.fill, map.stroke = style.stroke;
        map.colour = style.colour, map.label = std::move(style.label);
        add_map(panel, map);
    };
    add(figure.wake, {0},
        {.fill = Map::Fill::below, .stroke = Stroke::solid, .colour = 1, .label = "level 0"});
    add(figure.wake, {-0.4, -0.2, 0.2, 0.4, 0.6, 0.8, 1, 1.2}, {.colour = 0, .label = "steps of 0.2"});
    add(figure.reference_wake, {0}, {.stroke = Stroke::dashed, .label = "reference, level 0"});
}

void set_ranges(Panel& panel) {
    const Figure& figure = *panel.figure;
    Axis &x = panel.x, &y = panel.y;
    if (!(y.span() >= 0)) y.set({1, 1});
    if (x.logarithmic) {
        const double margin = std::max(1.04, std::pow(x.high / x.low, 0.08));
        x.set({x.low / margin, x.high * margin});
    } else {
        // Round-off is not worth an axis of its own.
        x.widen(std::max(1e-3, 1e-3 * std::abs(x.high)));
        if (figure.parametric) x.widen(1.1 * x.span());
    }
    if (y.logarithmic) {
        const double margin = std::max({1.2, std::pow(y.high / y.low, 0.08), std::sqrt(4 * y.low / y.high)});
        y.set({y.low / margin, y.high * margin});
    } else {
        y.widen(std::max(panel.is_lower ? 1e-4 : 1e-3, 1e-3 * std::abs(y.high)));
        y.widen((panel.is_lower ? 1.25 : 1.1) * y.span());
    }
    if (figure.wake.rows() > 0) {
        const bool rising = figure.wake.columns[1].front() + figure.wake.columns[1].back() < 0;
        x.set(rising ? metrics::Window{1, -3.9} : metrics::Window{-1, 3.9});
        y.set({-1.5, 1.5});
    }
    if (figure.x_range) x.set(*figure.x_range);
    if (figure.y_range && !panel.is_lower) y.set(*figure.y_range);
    x.ticks = figure.x_ticks;
    if (!x.ticks.empty()) return;
    for (const double tick : figure.log_ticks) x.ticks.push_back({tick, fmt::format("{:g}", tick)});
}

Panel lower_panel(const Panel& upper, bool needs_marks) {
    const Figure& figure = *upper.figure;
    Panel panel{.figure = &figure, .is_lower = true, .x = upper.x};
    for (const Line& line : figure.lower) add_trace(panel, line, pen_for(line, needs_marks));
    if (panel.traces.empty()) return panel;
    const double from = upper.x.low, to = upper.x.high, limit = figure.limit;
    add_trace(panel, {"", {from, to}, {0, 0}}, {"#000000", 0.4});
    std::rotate(panel.traces.begin(), panel.traces.end() - 1, panel.traces.end());
    const Line limits{
        "tolerance", {from, to, NAN, from, to}, {-limit, -limit, NAN, limit, limit}, Stroke::dotted, black};
    add_trace(panel, limits, pen_for(limits, false));
    panel.y.include(0);
    if (limit > 0) panel.y.include(limit), panel.y.include(-limit);
    set_ranges(panel);
    panel.x = upper.x;
    return panel;
}

}  // namespace

std::string Pen::line_style() const {
    return fmt::format("lw {:g} dt {} lc rgb \"{}\"", width, dashes, colour);
}

std::string Pen::mark_style() const {
    return fmt::format("pt {} ps {:g}*mark lw {} lc rgb \"{}\"", mark, mark_size, mark == 2 ? 1.3 : 0.7,
                       colour);
}

std::vector<Panel> panels_of(const Figure& figure, bool needs_marks) {
    Panel panel{.figure = &figure};
    panel.x.logarithmic = panel.y.logarithmic = !figure.log_ticks.empty();
    if (figure.wake.rows() > 0) add_wake(panel, figure);
    for (const Map& map : figure.maps) add_map(panel, map);
    if (figure.sphere || figure.wake.rows() > 0) {
        Line disc;
        for (int degrees = 0; degrees <= 360; degrees += 5) {
            disc.x.push_back(std::cos(degrees * std::numbers::pi / 180) / 2);
            disc.y.push_back(std::sin(degrees * std::numbers::pi / 180) / 2);
        }
        add_trace(panel, disc, {.colour = "#CCCCCC", .fills = true});
        add_trace(panel, disc, {"#000000", 0.6});
    }
    for (const Line& line : figure.lines) add_trace(panel, line, pen_for(line, needs_marks));
    if (panel.traces.empty()) return {};
    set_ranges(panel);
    Panel lower = lower_panel(panel, needs_marks);
    std::vector<Panel> panels{std::move(panel)};
    if (!lower.traces.empty()) panels.push_back(std::move(lower));
    return panels;
}

bool needs_marks(const Figure& figure) {
    std::set<int> colours;
    for (const Line& line : figure.lines) {
        if (is_plain(line) && line.colour >= 0) colours.insert(line.colour);
    }
    // On logarithmic axes a mark is a run, and lines are fits to those.
    return (colours.size() > 1 && figure.log_ticks.empty()) ||
           std::ranges::any_of(figure.panels, needs_marks);
}

std::string band_colour(const Map& map, int band) {
    if (band < 0) return "#FFFFFF";
    // Viridis without its darkest part: its lightness rises evenly, so it holds in grey.
    constexpr std::array<std::array<double, 3>, 5> viridis{
        {{65, 68, 135}, {42, 120, 142}, {34, 168, 132}, {122, 209, 81}, {253, 231, 37}}};
    const double share = band / std::max(1.0, static_cast<double>(map.levels.size()));
    const auto stop = std::min<std::size_t>(static_cast<std::size_t>(4 * share), 3);
    std::string colour = "#";
    for (std::size_t i = 0; i < 3; ++i) {
        const double mixed =
            std::lerp(viridis[stop][i], viridis[stop + 1][i], 4 * share - static_cast<double>(stop));
        colour += fmt::format("{:02X}", std::lround(map.fill == Map::Fill::greys ? 70 + 165 * share : mixed));
    }
    return colour;
}

}  // namespace spherebench::reports
