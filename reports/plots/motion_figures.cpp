#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/signal.hpp"
#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/plots/curve_figures.hpp"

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
        line.label = count > 1 ? fmt::format("realization {}", i + 1) : code_name(run.solver);
        line.verbatim = true;
        line.colour = static_cast<int>(i);
        line.stroke = count > 1 || history.span().length() > 400 ? Stroke::thin : Stroke::solid;
        figure.lines.push_back(std::move(line));
    }
    if (count < run.histories.size())
        figure.caption +=
            fmt::format(" The first {} of {} realizations are shown.", count, run.histories.size());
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
    figure.note = cite(run.reference);
}

/// The size of what a plot shows within the judged windows, or of the reference's value if that is larger.
double judged_size(const RunResult& run, const Plot& plot) {
    const metrics::Quantities& values = run.reference.values;
    double size = std::fmax(0, std::abs(values.get(values.stand_in(plot.quantity).value_or(plot.quantity))));
    for (std::size_t i = 0; i < run.histories.size(); ++i) {
        const History& history = run.histories[i];
        const double start = run.has_settled() && i < run.windows.size() ? run.windows[i].start : -HUGE_VAL;
        for (std::size_t row = history.size();
             row-- > 0 && history.time[row] >= start && size <= least_shown;) {
            const metrics::Vec3 value = (history.*plot.column)[row];
            size = std::fmax(size, plot.is_vertical ? std::abs(value.z) : horizontal(value));
        }
    }
    return size;
}

/// A steady solver's answer is stored as a constant record, and that is no history to draw.
bool varies(const RunResult& run, const Plot& plot) {
    return !run.set_up.is_held() || std::ranges::any_of(run.histories, [&](const History& history) {
        const std::vector<metrics::Vec3>& column = history.*plot.column;
        // Thinning a record leaves round-off.
        return std::ranges::any_of(column,
                                   [&](metrics::Vec3 one) { return norm(one - column.front()) > 1e-12; });
    });
}

Figure history_figure(const RunResult& run, const Plot& plot) {
    Figure figure{plot.quantity.name(), plot.title, "", time_label(run.set_up), plot.symbol};
    metrics::Window span = run.histories.front().span();
    add_realizations(figure, run, [&](const History& history, metrics::Window window) {
        // The fall from rest would flatten all that follows.
        const double judged_from = !run.has_settled() && window.length() > 45 ? window.end : window.start;
        const double start = plot.is_vertical ? std::min(judged_from, history.time.front() + 15) : 0;
        const History shown = slice(history, {std::max(start, history.time.front()), history.time.back()});
        if (start > history.time.front()) figure.caption = "The start is left out.";
        span = {shown.span().start, std::max(span.end, shown.span().end)};
        return history_line(plot.is_vertical ? component(shown, shown.*plot.column, metrics::e_z)
                                             : horizontal_magnitude(shown, shown.*plot.column));
    });
    add_reference_levels(figure, run, plot.quantity, span);
    if (!run.has_settled() || run.windows.empty()) return figure;
    figure.shade = run.windows.front();
    figure.caption += " The values are measured in the shaded window.";
    if (run.windows.size() > 1) figure.caption += " The window is that of the first realization.";
    return figure;
}

void add_diagnosis(Figure& figure, const RunResult& run, const CurveView& view) {
    Line fitted = view.line_in(run.diagnosis.curves);
    const Line ours = view.line_in(run.curves);
    if (fitted.x.empty() || ours.x.empty()) return;
    fitted.x.erase(std::ranges::upper_bound(fitted.x, 1.1 * ours.x.back()), fitted.x.end());
    fitted.y.resize(fitted.x.size());
    figure.lines.push_back({"fit of the diagnosis", fitted.x, fitted.y, Stroke::dashed, 3});
}

/// The fall over the reference's, and their difference.
Figure fall_figure(const RunResult& run, const Plot& plot) {
    const CurveView view = motion_view("fall", "u_pV");
    Figure figure = curve_figure(run, {view});
    if (figure.lines.empty()) return figure;
    const metrics::Window span{figure.lines.front().x.front(), figure.lines.front().x.back()};
    if (figure.lines.size() == 1) add_reference_levels(figure, run, plot.quantity, span);
    add_diagnosis(figure, run, view);
    if (const double peak = run.reference.experiment.get(plot.quantity); !std::isnan(peak)) {
        figure.lines.push_back({"measured peak", {span.start, span.end}, {peak, peak}, Stroke::dotted, 1});
        figure.note += " The measured peak is that of ten Cate et al., Phys. Fluids 14, 4012 (2002).";
    }
    return figure;
}

/// The curves of all the plots that have this one's title.
Figure shared_figure(const RunResult& run, const Plot& first) {
    Views views;
    for (const Plot& plot : run.plots) {
        const metrics::Curve* const ours = find_curve(run.curves, std::string(plot.quantity->curve));
        if (ours != nullptr && std::string_view(plot.title) == first.title)
            views.push_back(motion_view(ours->name, ours->headings.back()));
    }
    if (views.empty()) return {};
    Figure figure = curve_figure(run, views);
    figure.name = first.title, figure.y_label = first.symbol;
    for (const CurveView& view : views) add_diagnosis(figure, run, view);
    return figure;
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
    Figure figure = from_above ? Figure{"path", "path seen from above", "It starts at the origin.", "x", "y"}
                               : Figure{"path", "path seen from the side",
                                        "It starts at the origin, and the two scales differ.",
                                        "horizontal distance", "z"};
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
    Figure figure{"phase_portrait", "phase portrait", run.has_settled() ? "The settled motion is shown." : "",
                  horizontal ? "u_{px}" : "u_{pV}", horizontal ? "u_{py}" : "u_{pH}"};
    figure.parametric = true;
    figure.equal_axes = horizontal;
    if (!horizontal && find_curve(run.curves, "phase_portrait") != nullptr) {
        add_curve(figure, run, {.curve = "phase_portrait", .column = "u_pH"}, code_name(run.solver), 0, true);
        // A loop is no function of its abscissa.
        figure.lower.clear();
        return figure;
    }
    if (!horizontal) figure.caption = "The start is left out.";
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
        figure.note = cite(run.reference);
    }
    return figure;
}

void add_statistics(std::vector<Figure>& figures, const RunResult& run, bool spin) {
    const std::string kind = spin ? "spin" : "velocity", words = spin ? "angular velocity" : "velocity";
    Figure pdf{"pdf_" + kind, "probability density of the " + words, "", "fluctuation / rms",
               "probability density"};
    Figure correlation{"autocorrelation_" + kind, "autocorrelation of the " + words, "", "time lag",
                       "autocorrelation"};
    for (auto [figure, curve] : {std::pair{&pdf, "pdf"}, {&correlation, "autocorrelation"}}) {
        int colour = 0;
        for (const char* column : {spin ? "omega_pV" : "u_pV", spin ? "omega_px" : "u_pr"})
            add_curve(*figure, run, {.curve = curve, .column = column}, symbol_of(column), colour++);
        // Those of two chaotic records are noise.
        figure->lower.clear();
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
    if (judged_size(run, {Plot::Type::history, "u_pH", "", "", &History::velocity}) > least_shown) {
        figures.push_back(path_figure(run, irregular));
        figures.push_back(portrait_figure(run, irregular));
    }
    figures.push_back(curve_figure(run, {motion_view("cycle", "u_pH")}));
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
        if (plot.type == Plot::Type::fall) figures.push_back(fall_figure(run, plot));
        if (plot.type == Plot::Type::curves && (figures.empty() || figures.back().name != plot.title))
            figures.push_back(shared_figure(run, plot));
        if (plot.type == Plot::Type::path && !lacks_rows) add_path_figures(figures, run);
        if (plot.type == Plot::Type::history && !lacks_rows && judged_size(run, plot) > least_shown &&
            varies(run, plot))
            figures.push_back(history_figure(run, plot));
    }
    std::erase_if(figures, [](const Figure& figure) { return figure.lines.empty(); });
    return figures;
}

}  // namespace spherebench::reports
