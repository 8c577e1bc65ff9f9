#include "spherebench/reports/plots/paper_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/outline_lines.hpp"

namespace spherebench::reports {
namespace {

using metrics::Outline;

template <class Test>
Outlines those_of(Outlines outlines, Test test) {
    std::erase_if(outlines, [&](const Outline& one) { return !test(one); });
    return outlines;
}

Outlines contours_in(const Outlines& outlines, int view) {
    return those_of(
        outlines, [&](const Outline& one) { return one.view == view && one.part == Outline::Part::contour; });
}

/// In ascending order; none for a flow that is not periodic.
std::vector<double> phases_of(const Outlines& outlines) {
    std::set<double> phases;
    for (const Outline& one : outlines) {
        if (std::isfinite(one.phase)) phases.insert(one.phase);
    }
    return {phases.begin(), phases.end()};
}

Outlines at_phase(const Outlines& outlines, double phase) {
    return those_of(outlines, [&](const Outline& one) { return one.phase == phase; });
}

/// Its x reaches as far as the outlines were sought.
Figure wake_panel(const WakeSymbols& symbols, const Outlines& outlines, int view, double half_height) {
    Figure panel{.x_label = symbols.along, .y_label = symbols.across[view], .equal_axes = true};
    for (const Outline& one : outlines) {
        if (one.view == view && one.part == Outline::Part::axis)
            panel.x_range = {one.along.front(), one.along.back()};
    }
    panel.y_range = {-half_height, half_height};
    return panel;
}

/// Holds every outline.
double half_height_for(const Outlines& outlines) {
    double height = 1;
    for (const Outline& one : outlines) {
        for (const double across : one.across) height = std::max(height, std::abs(across));
    }
    return height + 0.15;
}

/// A whole surface's own silhouette is the deepest of its stack.
Outlines silhouette_in(const Outlines& surface, int view) {
    return those_of(contours_in(surface, view), [](const Outline& one) { return one.depth > 0; });
}

/// Paints the stack of silhouettes from the back, with the sphere between those behind and before its centre.
Figure surface_panel(const WakeSymbols& symbols, const Outlines& surface, int view, double half_height) {
    constexpr std::array tints{"#FFFFFF", "#6FA3C7", "#8DB8D5", "#ABCCE2", "#C9DFED", "#E6F1F8"};
    Figure panel = wake_panel(symbols, surface, view, half_height);
    const Outlines all = contours_in(surface, view);
    std::set<double, std::greater<>> depths;
    for (const Outline& one : all) depths.insert(one.depth);
    const double sense = panel.x_range && panel.x_range->end < panel.x_range->start ? -1 : 1;
    std::size_t layer = 0;
    for (const double depth : depths) {
        layer = std::min(layer + 1, tints.size() - 1);
        for (const bool is_hole : {false, true}) {
            const auto belongs = [&](const Outline& one) {
                return one.depth == depth && (sense * signed_area(one) < 0) == is_hole;
            };
            add_outlines(panel, those_of(all, belongs), {.tint = tints[is_hole ? layer - 1 : layer]});
        }
        if (layer == 1) add_outlines(panel, {sphere_outline()}, {.tint = "#444444"});
    }
    add_outlines(panel, silhouette_in(surface, view), {.stroke = Stroke::thin, .colour = 0});
    add_outlines(panel, {sphere_outline()}, {.stroke = Stroke::thin, .colour = black});
    return panel;
}

Outlines recirculation_in(const Outlines& planes, int view) {
    return those_of(contours_in(planes, view), [](const Outline& one) { return one.level == 0; });
}

Figure plane_panel(const WakeSymbols& symbols, Outlines planes, Outlines expected, int view,
                   double half_height) {
    for (Outlines* outlines : {&planes, &expected}) {
        for (Outline& one : *outlines) {
            // A held sphere's x is the opposite of x_parallel.
            if (symbols.is_held && view == 1)
                std::ranges::transform(one.along, one.along.begin(), std::negate());
        }
    }
    Figure panel = wake_panel(symbols, planes, view, half_height);
    if (!symbols.is_held && view == 1) panel.x_label = "x_{p∥}";
    add_outlines(panel, recirculation_in(planes, view), {.tint = "#F6DCC7"});
    add_outlines(panel, recirculation_in(planes, view), {.label = "level 0", .colour = 1});
    add_outlines(panel,
                 those_of(contours_in(planes, view), [](const Outline& one) { return one.level != 0; }),
                 {.label = "steps of 0.2", .stroke = Stroke::thin, .colour = black});
    add_outlines(panel, recirculation_in(expected, view),
                 {.label = "reference, level 0", .stroke = Stroke::dashed, .colour = black});
    if (!symbols.is_held) {
        const auto is_path = [&](const Outline& one) {
            return one.view == view && one.part == Outline::Part::axis;
        };
        add_outlines(panel, those_of(planes, is_path),
                     {.label = "path", .stroke = Stroke::dashed, .colour = 3});
    }
    add_outlines(panel, {sphere_outline()}, {.tint = "#CCCCCC"});
    add_outlines(panel, {sphere_outline()}, {.stroke = Stroke::thin, .colour = black});
    return panel;
}

bool has_reference(const Figure& figure) {
    return std::ranges::any_of(
               figure.lines,
               [](const Line& line) { return line.stroke == Stroke::dashed && line.colour == black; }) ||
           std::ranges::any_of(figure.panels, has_reference);
}

std::string sides_of(const WakeSymbols& symbols) {
    return fmt::format(
        "The view is along {} on the left, and along {} on the right. Lighter parts of a surface are nearer, "
        "and "
        "the circle is the sphere. The fluid passes from left to right.",
        math(symbols.sight[0]), math(symbols.sight[1]));
}

Figure surfaces_figure(const RunResult& run, const WakeSymbols& symbols) {
    Figure figure{.name = "vortices", .title = "surfaces of the wake from two sides", .wide = true};
    const std::array<std::pair<const char*, const char*>, 2> surfaces{
        {{"vortices", symbols.lambda_2}, {"deficit", symbols.velocity}}};
    double half_height = 0;
    for (const auto& [name, symbol] : surfaces)
        half_height = std::max(half_height, half_height_for(find_outlines(run.curves, name)));
    for (const auto& [name, symbol] : surfaces) {
        const Outlines surface = find_outlines(run.curves, name);
        if (surface.empty()) continue;
        // The instants of two unsteady flows need not match.
        const Outlines expected =
            those_of(find_outlines(run.reference.curves, name), [&](const Outline& one) {
                return is_steady_run(run) && is_steady(run.reference.regime) &&
                       one.level == surface.front().level;
            });
        for (int view = 0; view < 2; ++view) {
            Figure& panel = figure.panels.emplace_back(surface_panel(symbols, surface, view, half_height));
            panel.title = fmt::format("{} = {}", symbol, with_minus(surface.front().level));
            add_outlines(panel, silhouette_in(expected, view),
                         {.label = "outline of the reference", .stroke = Stroke::dashed, .colour = black});
        }
        if (symbol == symbols.lambda_2)
            figure.caption =
                fmt::format("Vortices are the regions of negative {} (Jeong & Hussain 1995). ", math("λ_2"));
    }
    figure.caption += sides_of(symbols) + instant_of(run);
    return figure;
}

std::string normal_plane(const WakeSymbols& symbols) {
    return symbols.is_held ? "the plane " + math("y = 0")
                           : fmt::format("the plane of {} and {}", math("e_{p∥}"), math("e_{pHz⊥}"));
}

/// The contours in the plane of motion are a figure of their own.
Figure normal_plane_figure(const RunResult& run, const WakeSymbols& symbols, const Outlines& planes) {
    using metrics::Regime;
    const auto regime = metrics::regime_named(run.regime);
    if (planes.empty() || regime == Regime::steady_vertical || regime == Regime::axisymmetric) return {};
    const bool matches = is_steady_run(run) && is_steady(run.reference.regime);
    Figure figure = plane_panel(
        symbols, planes, matches ? find_outlines(run.reference.curves, "wake_planes") : Outlines{}, 1, 1.5);
    figure.name = "wake_normal";
    figure.title = fmt::format("wake normal to the plane of {}", symbols.is_held ? "the lift" : "motion");
    figure.caption = fmt::format(
        "Contours of {} in {}, from {} to 1.2. The fluid passes from left to right, and flows back in the "
        "shaded "
        "region.{}",
        math(symbols.velocity), normal_plane(symbols), math("−0.4"), instant_of(run));
    return figure;
}

/// A row of two views for each phase.
template <class Draw>
Figure period_figure(const WakeSymbols& symbols, const Outlines& outlines, Draw draw) {
    Figure figure{.wide = true};
    const std::vector<double> phases = phases_of(outlines);
    for (const double phase : phases) {
        for (int view = 0; view < 2; ++view) {
            Figure& panel = figure.panels.emplace_back(draw(at_phase(outlines, phase), view));
            panel.title = fmt::format("t/T = {:.2f}", phase);
            if (phase != phases.back()) panel.x_label.clear();
        }
    }
    figure.caption = fmt::format(" The period {} starts where {} rises through its mean.", math("T"),
                                 math(symbols.is_held ? "C_L" : "u_{pH}"));
    return figure;
}

Figure period_vortices(const RunResult& run, const WakeSymbols& symbols) {
    const Outlines vortices = find_outlines(run.curves, "vortices");
    if (vortices.empty()) return {};
    const double half_height = half_height_for(vortices);
    Figure figure = period_figure(symbols, vortices, [&](const Outlines& instant, int view) {
        return surface_panel(symbols, instant, view, half_height);
    });
    figure.name = "period_vortices", figure.title = "vortices of the wake over one period";
    figure.caption =
        fmt::format("The surface {} (Jeong & Hussain 1995) is shown. {}{}",
                    math(fmt::format("{} = {}", symbols.lambda_2, with_minus(vortices.front().level))),
                    sides_of(symbols), figure.caption);
    return figure;
}

Figure period_planes(const RunResult& run, const WakeSymbols& symbols, const Outlines& planes) {
    const Outlines expected = find_outlines(run.reference.curves, "wake_planes");
    const std::vector<double> known = phases_of(expected);
    double farthest = 0;
    Figure figure = period_figure(symbols, planes, [&](const Outlines& instant, int view) {
        const auto gap = [&](double phase) {
            return std::abs(std::remainder(phase - instant.front().phase, 1));
        };
        const double nearest = known.empty() ? NAN : std::ranges::min(known, {}, gap);
        farthest = std::fmax(farthest, gap(nearest));
        return plane_panel(symbols, instant, at_phase(expected, nearest), view, 1.2);
    });
    figure.name = "period_wake", figure.title = "wake and recirculation region over one period";
    figure.caption = fmt::format(
        "Contours of {} from {} to 1.2, in the plane of {} on the left, and in {} on the right. The fluid "
        "passes "
        "from left to right, and flows back in the shaded region.{}",
        math(symbols.velocity), math("−0.4"), symbols.is_held ? "the lift" : "motion", normal_plane(symbols),
        figure.caption);
    if (farthest >= 0.005)
        figure.caption += fmt::format(" The phases of the reference differ by up to {}.",
                                      math(fmt::format("{:.2f}T", farthest)));
    return figure;
}

}  // namespace

std::vector<Figure> paper_figures(const RunResult& run) {
    const WakeSymbols symbols = wake_symbols(run);
    const Outlines planes = find_outlines(run.curves, "wake_planes");
    std::vector<Figure> figures =
        phases_of(planes).size() > 1
            ? std::vector{period_planes(run, symbols, planes), period_vortices(run, symbols)}
            : std::vector{normal_plane_figure(run, symbols, planes), surfaces_figure(run, symbols)};
    for (Figure& figure : figures) {
        if (has_reference(figure)) figure.note = cite_curves(run.reference);
    }
    figures.push_back(pressure_map_figure(run));
    std::erase_if(figures,
                  [](const Figure& figure) { return figure.lines.empty() && figure.panels.empty(); });
    return figures;
}

}  // namespace spherebench::reports
