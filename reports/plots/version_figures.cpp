#include "spherebench/reports/plots/version_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "spherebench/reports/plots/notation.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// A name that a file gave, without what a file's name or markup could take amiss.
std::string plain_word(std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
    return name;
}

/// "omega_pH_mean" as "ω_{pH mean}".
std::string column_symbol(const std::string& name) {
    std::vector<std::string> parts = split(plain_word(name), '_');
    const std::string base = parts[0] == "omega" ? "ω" : parts[0] == "theta" ? "θ" : parts[0];
    parts.erase(parts.begin());
    return parts.empty() ? base : base + "_{" + join(parts, " ") + "}";
}

/// The run's history over the level that the baseline holds, if the value is a steady one that it shows.
bool draw_over_level(Figure& figure, const RunResult& run, const Drift& drift) {
    const auto plot = std::ranges::find_if(run.plots, [&](const Plot& one) {
        return one.type == Plot::Type::history && one.quantity->name == drift.column;
    });
    if (plot == run.plots.end() || run.histories.size() != 1 || run.windows.empty() ||
        !metrics::row::steady.contains(
            metrics::regime_named(run.regime).value_or(metrics::Regime::transient)))
        return false;
    const metrics::History rows = slice(run.histories.front(), run.windows.front());
    Line found{"this run", rows.time}, difference{"", rows.time};
    for (const metrics::Vec3 value : rows.*plot->column) {
        found.y.push_back(plot->is_vertical ? value.z : std::hypot(value.x, value.y));
        difference.y.push_back(found.y.back() - drift.stored[0]);
    }
    if (found.y.size() < 2) return false;
    figure.x_label = "t";
    figure.lines = {{"baseline",
                     {rows.time.front(), rows.time.back()},
                     {drift.stored[0], drift.stored[0]},
                     Stroke::dashed,
                     black},
                    found};
    figure.lower = {difference};
    return true;
}

Figure drift_figure(const RunResult& run, const Drift& drift) {
    const std::string what = drift.name.substr(drift.name.find(':') + 1);
    Figure figure{
        .name = "drift-" + plain_word(what),
        .title = "The drift of " + what + " from the baseline",
        .caption = fmt::format(
            "The lower panel shows the run less the baseline. The dotted lines mark the limit of {:.3g}{}.",
            drift.limit, drift.is_rms ? ", which holds for the rms of that difference" : ""),
        .y_label = column_symbol(drift.column),
        .note = "The baseline is " + run.baseline + ".",
        .lower_label = "drift",
        .limit = drift.limit};
    Line difference{"", drift.x, drift.found};
    for (std::size_t i = 0; i < drift.x.size(); ++i) difference.y[i] -= drift.stored[i];
    if (!drift.abscissa.empty()) {
        figure.x_label = column_symbol(drift.abscissa);
        figure.lines = {{"this run", drift.x, drift.found},
                        {"baseline", drift.x, drift.stored, Stroke::dashed, black}};
        figure.lower = {difference};
    } else if (!draw_over_level(figure, run, drift)) {
        figure.x_range = {-1, 1};
        figure.x_ticks = {{0, drift.column}};
        figure.lines = {{"this run", drift.x, drift.found, Stroke::marks},
                        {"baseline", {-1, 1}, {drift.stored[0], drift.stored[0]}, Stroke::dashed, black}};
        difference.stroke = Stroke::marks;
        figure.lower = {difference};
    }
    return figure;
}

/// The view of every version that has it, and under it the difference from the first of those. It has no
/// lines if the column is zero but for round-off.
Figure overlay(const SharedRun& shared, const CurveView& view) {
    constexpr double round_off = 1e-5;
    Figure figure = view.empty_figure();
    figure.lower_label = "change";
    double size = 0;
    for (std::size_t i = 0; i < shared.runs.size(); ++i) {
        Line line = view.line_in(shared.runs[i]->curves);
        if (line.x.size() < 2) continue;
        line.colour = static_cast<int>(i);
        size = std::fmax(size, size_of(line));
        figure.lines.push_back({shared.labels[i], line.x, line.y, Stroke::solid, line.colour, true});
        if (figure.lines.size() == 1) continue;
        const Line& first = figure.lines.front();
        for (std::size_t row = 0; row < line.x.size(); ++row)
            line.y[row] -= metrics::interpolate(first.x, first.y, line.x[row]);
        figure.lower.push_back(std::move(line));
    }
    return size > round_off ? figure : Figure();
}

/// A panel for each view.
void add_overlay(const SharedRun& shared, const Views& views, std::vector<Figure>& figures) {
    if (views.empty()) return;
    Figure figure = views.front().empty_figure();
    for (const CurveView& view : views) {
        Figure panel = overlay(shared, view);
        panel.title = view.part;
        if (!panel.lines.empty()) figure.panels.push_back(std::move(panel));
    }
    if (figure.panels.empty()) return;
    figure.wide = figure.panels.size() > 1;
    figure.panels_in_row = figure.wide ? 2 : 1;
    if (const Figure& first = figure.panels.front(); !first.lower.empty())
        figure.caption += fmt::format(" The change is from {}.", first.lines.front().label);
    figures.push_back(std::move(figure));
}

/// The columns of a curve that is not the flow's.
Views views_of_row(const SharedRun& shared, const ComparedQuantity& row) {
    Views views;
    for (const RunResult* run : shared.runs) {
        const metrics::Curve* const curve = find_curve(run->curves, row.curve);
        for (std::size_t c = 1; curve != nullptr && c < curve->headings.size(); ++c) {
            const std::string& column = curve->headings[c];
            if ((!row.column.empty() && row.column != column) ||
                std::ranges::count(views, column, &CurveView::column) > 0)
                continue;
            views.push_back({plain_word(row.name), "each version's " + row.name, "", row.curve, column,
                             column_symbol(curve->headings.front()), column_symbol(column)});
        }
    }
    return views;
}

Figure errors_along_versions(const SharedRun& shared, ComparedQuantity::Type type) {
    const bool of_curves = type == ComparedQuantity::Type::curve;
    Figure figure{
        .name = of_curves ? "errors-of-curves" : "errors",
        .title = of_curves ? "The errors of the curves along the versions" : "The errors along the versions",
        .caption = "A line joins only errors against the same reference.",
        .y_label = of_curves ? "largest error in %" : "error in %",
        .x_range = metrics::Window{-0.25, static_cast<double>(shared.runs.size()) - 0.75}};
    for (const std::string& label : shared.labels)
        figure.x_ticks.push_back({static_cast<double>(figure.x_ticks.size()), label});
    for (const ComparedQuantity& row : shared.quantities) {
        if (row.type != type ||
            std::ranges::all_of(row.readings, [](const Reading& one) { return std::isnan(one.error); }))
            continue;
        Line line{row.name, {}, {}, Stroke::dots, static_cast<int>(figure.lines.size()), true};
        for (std::size_t i = 0; i < row.readings.size(); ++i) {
            if (i > 0 && row.readings[i].trend == ErrorTrend::none) {
                line.x.push_back(NAN);
                line.y.push_back(NAN);
            }
            line.x.push_back(static_cast<double>(i));
            line.y.push_back(100 * row.readings[i].error);
        }
        figure.lines.push_back(std::move(line));
    }
    return figure;
}

}  // namespace

std::vector<Figure> drift_figures(const RunResult& run) {
    // Each realization has its own checks, and more figures of them would show nothing new.
    constexpr std::size_t most = 16;
    std::vector<Figure> figures;
    for (const Drift& drift : run.drifts) {
        if (figures.size() < most) figures.push_back(drift_figure(run, drift));
    }
    return figures;
}

std::vector<Figure> version_figures(const SharedRun& shared) {
    std::vector<Figure> figures;
    for (const auto type : {ComparedQuantity::Type::value, ComparedQuantity::Type::curve}) {
        Figure figure = errors_along_versions(shared, type);
        if (shared.runs.size() > 2 && !figure.lines.empty()) figures.push_back(std::move(figure));
    }
    for (const ComparedQuantity& row : shared.quantities) {
        if (row.type == ComparedQuantity::Type::curve && !row.is_of_flow)
            add_overlay(shared, views_of_row(shared, row), figures);
    }
    for (const Views& views : flow_views(shared.runs)) add_overlay(shared, views, figures);
    return figures;
}

}  // namespace spherebench::reports
