#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/signal.hpp"
#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {
namespace {

using metrics::History;
using metrics::Signal;

constexpr std::size_t most_points = 1500;
constexpr std::size_t most_realizations = 6;

/// The least and the greatest value of each stretch, so that a long history keeps its peaks.
Line history_line(const Signal& signal) {
    Line line;
    const auto stretch = static_cast<long>(1 + 2 * signal.size() / most_points);
    for (auto first = signal.value.begin(); first != signal.value.end();) {
        const auto end = first + std::min(stretch, signal.value.end() - first);
        const auto [low, high] = std::minmax_element(first, end);
        for (const auto at : {std::min(low, high), std::max(low, high)}) {
            line.x.push_back(signal.time[at - signal.value.begin()]);
            line.y.push_back(*at);
        }
        first = end;
    }
    return line;
}

Line track(const std::vector<double>& x, const std::vector<double>& y) {
    Line line;
    for (std::size_t row = 0; row < x.size(); row += 1 + x.size() / (2 * most_points)) {
        line.x.push_back(x[row]);
        line.y.push_back(y[row]);
    }
    return line;
}

/// Adds `line_of(history, window)` for each realization.
template <class LineOf>
void add_realizations(Figure& figure, const RunResult& run, LineOf line_of) {
    const std::size_t count = std::min(run.histories.size(), most_realizations);
    for (std::size_t i = 0; i < count; ++i) {
        const History& history = run.histories[i];
        Line line =
            line_of(history, i < run.windows.size() && run.has_settled() ? run.windows[i] : history.span());
        line.label = count > 1 ? fmt::format("realization {}", i + 1) : "this run";
        line.colour = static_cast<int>(i);
        line.stroke = count > 1 || history.span().length() > 400 ? Stroke::thin : Stroke::solid;
        figure.lines.push_back(std::move(line));
    }
    if (count < run.histories.size())
        figure.caption += fmt::format(" The first {} of {} realizations.", count, run.histories.size());
}

/// The reference's steady value, or its mean with its amplitude or rms on either side.
void add_reference_levels(Figure& figure, const RunResult& run, const metrics::Quantity quantity,
                          metrics::Window span) {
    const metrics::Quantities& values = run.reference.values;
    const double level = values.get(values.stand_in(quantity).value_or(quantity));
    if (std::isnan(level)) return;
    figure.lines.push_back({"reference", {span.start, span.end}, {level, level}, Stroke::dashed, black});
    for (const std::string size : {"amplitude", "rms"}) {
        const auto found = std::ranges::find(values, quantity.name() + "_" + size,
                                             [](const auto& entry) { return entry.first.name(); });
        if (found == values.end()) continue;
        const double low = level - found->second;
        const double high = level + found->second;
        figure.lines.push_back({"± " + size,
                                {span.start, span.end, NAN, span.start, span.end},
                                {low, low, NAN, high, high},
                                Stroke::dotted,
                                black});
    }
    figure.note = "Reference: " + run.reference.name;
}

Figure history_figure(const RunResult& run, const Plot& plot) {
    Figure figure{plot.quantity.name(), plot.title, "", "t", plot.symbol};
    metrics::Window span = run.histories.front().span();
    add_realizations(figure, run, [&](const History& history, metrics::Window window) {
        // The fall from rest would flatten all that follows.
        const double judged_from = !run.has_settled() && window.length() > 45 ? window.end : window.start;
        const double start = plot.is_vertical ? std::min(judged_from, history.time.front() + 15) : 0;
        const History shown = slice(history, {std::max(start, history.time.front()), history.time.back()});
        if (start > history.time.front())
            figure.caption = fmt::format("From t = {:.0f}, after the start from rest.", start);
        span = {shown.span().start, std::max(span.end, shown.span().end)};
        return history_line(plot.is_vertical ? component(shown, shown.*plot.column, metrics::e_z)
                                             : horizontal_magnitude(shown, shown.*plot.column));
    });
    add_reference_levels(figure, run, plot.quantity, span);
    if (!run.has_settled() || run.windows.empty()) return figure;
    figure.shade = run.windows.front();
    if (run.windows.size() > 1) figure.caption += " The window is the first realization's.";
    return figure;
}

/// The fall over the reference's, and their difference.
void add_fall_figures(std::vector<Figure>& figures, const RunResult& run, const Plot& plot) {
    const metrics::Curve* const ours = find_curve(run.curves, "fall");
    if (ours == nullptr || ours->rows() < 2) return;
    const std::vector<double>& times = ours->columns.front();
    Figure& both = figures.emplace_back(Figure{"u_pV", plot.title, "From rest.", "t", plot.symbol});
    add_curve(both, run, "fall", "u_pV", "this run", 0);
    if (const metrics::Curve* const fitted = find_curve(run.diagnosis.curves, "fall"))
        both.lines.push_back(
            {"fit of the diagnosis", fitted->columns.front(), fitted->columns.back(), Stroke::dashed, 2});
    const metrics::Curve* const theirs = find_curve(run.reference.curves, "fall");
    if (const double peak = run.reference.experiment.get(plot.quantity); !std::isnan(peak))
        both.lines.push_back(
            {"measured peak", {times.front(), times.back()}, {peak, peak}, Stroke::dotted, 1});
    if (theirs == nullptr || theirs->rows() < 2)
        return add_reference_levels(both, run, plot.quantity, {times.front(), times.back()});
    // A computed fall may be much longer than the record.
    for (Line& line : both.lines) {
        line.x.erase(std::ranges::upper_bound(line.x, 1.1 * times.back()), line.x.end());
        line.y.resize(line.x.size());
    }
    Signal difference;
    for (std::size_t row = 0; row < times.size(); ++row) {
        const double apart =
            ours->columns.back()[row] -
            metrics::interpolate(theirs->columns.front(), theirs->columns.back(), times[row]);
        if (std::isnan(apart)) continue;
        difference.time.push_back(times[row]);
        difference.value.push_back(apart);
    }
    if (difference.size() < 2) return;
    figures.push_back({"u_pV_difference",
                       "difference from the reference",
                       "This run less the reference.",
                       "t",
                       "Δu_{pV}",
                       {history_line(difference)},
                       curve_source(run)});
}

/// From the recorded positions, or else from the velocity.
std::vector<metrics::Vec3> path_of(const History& history) {
    std::vector<metrics::Vec3> path(history.size());
    for (std::size_t row = 1; row < history.size(); ++row) {
        path[row] = !history.position.empty()
                        ? history.position[row] - history.position[0]
                        : path[row - 1] + (history.time[row] - history.time[row - 1]) / 2 *
                                              (history.velocity[row] + history.velocity[row - 1]);
    }
    return path;
}

Figure path_figure(const RunResult& run, bool from_above) {
    Figure figure =
        from_above
            ? Figure{"path", "path seen from above", "In diameters, from the start.", "x", "y"}
            : Figure{"path", "path seen from the side",
                     "In diameters, from the start. The two scales differ.", "horizontal distance", "z"};
    figure.parametric = true;
    figure.equal_axes = from_above;
    add_realizations(figure, run, [&](const History& history, metrics::Window) {
        const std::vector<metrics::Vec3> path = path_of(history);
        const auto along = [&](metrics::Vec3 direction) { return component(history, path, direction).value; };
        return from_above ? track(along(metrics::e_x), along(metrics::e_y))
                          : track(horizontal_magnitude(history, path).value, along(metrics::e_z));
    });
    return figure;
}

Figure portrait_figure(const RunResult& run, bool horizontal) {
    Figure figure{"phase_portrait", "phase portrait", run.has_settled() ? "Over the judged window." : "",
                  horizontal ? "u_{px}" : "u_{pV}", horizontal ? "u_{py}" : "u_{pH}"};
    figure.parametric = true;
    figure.equal_axes = horizontal;
    if (!horizontal && find_curve(run.curves, "phase_portrait") != nullptr) {
        add_curve(figure, run, "phase_portrait", "u_pH", "this run", 0);
        return figure;
    }
    if (!horizontal) figure.caption = "The approach, without the start from rest.";
    add_realizations(figure, run, [&](const History& whole, metrics::Window window) {
        const double start =
            horizontal ? window.start : whole.time.front() + std::min(15.0, whole.span().length() / 4);
        const History history = slice(whole, {start, window.end});
        const auto along = [&](metrics::Vec3 direction) {
            return component(history, history.velocity, direction).value;
        };
        return horizontal ? track(along(metrics::e_x), along(metrics::e_y))
                          : track(along(metrics::e_z), horizontal_magnitude(history, history.velocity).value);
    });
    const metrics::Quantities& values = run.reference.values;
    if (!horizontal && values.contains("u_pV") && values.contains("u_pH")) {
        figure.lines.push_back({"reference", {values.at("u_pV")}, {values.at("u_pH")}, Stroke::cross, black});
        figure.note = "Reference: " + run.reference.name;
    }
    return figure;
}

void add_statistics(std::vector<Figure>& figures, const RunResult& run, bool spin) {
    const std::string kind = spin ? "spin" : "velocity";
    Figure pdf{"pdf_" + kind, "PDF of the " + kind, "", "fluctuation / rms", "probability density"};
    Figure correlation{"autocorrelation_" + kind, "autocorrelation of the " + kind, "", "lag",
                       "autocorrelation"};
    for (auto [figure, curve] : {std::pair{&pdf, "pdf"}, {&correlation, "autocorrelation"}}) {
        add_curve(*figure, run, curve, spin ? "omega_pV" : "u_pV", spin ? "ω_{pV}" : "u_{pV}", 0);
        add_curve(*figure, run, curve, spin ? "omega_px" : "u_pr", spin ? "ω_{px}" : "u_{pr}", 1);
    }
    if (pdf.lines.empty()) return;
    Line gaussian{.label = "Gaussian", .stroke = Stroke::dotted, .colour = black};
    for (int i = -80; i <= 80; ++i) {
        gaussian.x.push_back(i / 20.0);
        gaussian.y.push_back(std::exp(-gaussian.x.back() * gaussian.x.back() / 2) /
                             std::sqrt(2 * std::numbers::pi));
    }
    pdf.lines.push_back(gaussian);
    figures.insert(figures.end(), {pdf, correlation});
}

void add_path_figures(std::vector<Figure>& figures, const RunResult& run) {
    const bool irregular = run.measured.contains("u_pV_rms");
    figures.push_back(path_figure(run, irregular));
    figures.push_back(portrait_figure(run, irregular));
    Figure cycle{"cycle", "one period", "From where the horizontal velocity rises through its mean.", "phase",
                 "u_{pH}"};
    add_curve(cycle, run, "cycle", "u_pH", "this run", 0);
    if (!cycle.lines.empty()) figures.push_back(cycle);
    add_statistics(figures, run, false);
    add_statistics(figures, run, true);
}

}  // namespace

std::vector<Figure> motion_figures(const RunResult& run) {
    std::vector<Figure> figures;
    for (const Plot& plot : run.plots) {
        const bool lacks_rows =
            run.histories.empty() || std::ranges::any_of(run.histories, [&](const History& history) {
                return history.size() < 2 || (plot.column != nullptr && (history.*plot.column).empty());
            });
        if (plot.type == Plot::Type::fall) add_fall_figures(figures, run, plot);
        if (plot.type == Plot::Type::path && !lacks_rows) add_path_figures(figures, run);
        if (plot.type == Plot::Type::history && !lacks_rows) figures.push_back(history_figure(run, plot));
    }
    return figures;
}

}  // namespace spherebench::reports
