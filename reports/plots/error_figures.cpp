// Errors against the grid spacing, and values against Re or G.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/plots/axis.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/notation.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using metrics::Quantity;

/// A logarithmic axis has no room for an error that is zero but for round-off.
constexpr double least_error = 1e-6;

bool is_made_zero(Quantity quantity, const RunResult& run) {
    const auto regime = metrics::regime_named(run.regime);
    return regime && quantity->vanishes_in(*regime) &&
           !(std::abs(run.reference.values.get(quantity)) > least_shown);
}

/// The paper's runs of the study's case at one time step, with their errors in percent.
Line papers_errors(const Study& study, const Quantity quantity, double cfl, int colour) {
    Line line{
        .label = fmt::format("Uhlmann and Dušek, CFL {}", cfl), .stroke = Stroke::rings, .colour = colour};
    for (const PublishedRun& row : study.published) {
        if (row.cfl != cfl || !row.values.contains(quantity)) continue;
        line.x.push_back(1 / row.resolution);
        line.y.push_back(100 * study.error(quantity, row.values.at(quantity)));
    }
    return line;
}

/// The error of the power law that was fitted to the values. It is no straight line unless the law's limit is
/// the reference, and it ends where it crosses that.
Line fitted_errors(const Study& study, const Quantity quantity, const metrics::Convergence& trend,
                   const Line& points) {
    constexpr int steps = 40;
    const double floor = *std::ranges::min_element(points.y) / 2,
                 ceiling = *std::ranges::max_element(points.y) * 2;
    Line line{.stroke = Stroke::thin, .colour = points.colour};
    for (int i = 0; i <= steps; ++i) {
        const double spacing =
            points.x.front() * std::pow(points.x.back() / points.x.front(), 1.0 * i / steps);
        const double error = 100 * study.error(quantity, trend.predict(1 / spacing));
        line.x.push_back(spacing);
        line.y.push_back(error > floor && error < ceiling ? error : NAN);
    }
    return line;
}

/// Slopes of 1 and 2 at the coarse end, just under all the lines there.
void add_guides(Figure& figure, const Axis& x) {
    constexpr double clearance = 1.4, longest = 2;
    const double start = std::max(x.low, x.high / longest);
    double low = HUGE_VAL;
    for (const Line& line : figure.lines) {
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            double at = line.x[i], error = line.y[i];
            // Lines go from coarse to fine, and are cut where the guides start.
            if (at < start && i > 0 && line.x[i - 1] >= start) {
                error *= std::pow(line.y[i - 1] / error, std::log(start / at) / std::log(line.x[i - 1] / at));
                at = start;
            }
            if (at >= start && error > 0) low = std::min(low, error * std::pow(start / at, 2) / clearance);
        }
    }
    for (const int order : {1, 2}) {
        figure.lines.push_back({.x = {start, x.high},
                                .y = {low, low * std::pow(x.high / start, order)},
                                .stroke = Stroke::dotted,
                                .colour = black,
                                .tag = std::to_string(order)});
    }
    figure.caption += " The dotted lines have the slopes of first and second order.";
}

void set_error_ticks(Figure& figure, bool spectral) {
    // Of the axis, so that their labels stay apart.
    constexpr double least_share = 0.15;
    std::set<double> places;
    for (const Line& line : figure.lines) {
        if (line.stroke != Stroke::thin) places.insert(line.x.begin(), line.x.end());
    }
    const Axis x{.low = *places.begin(), .high = *places.rbegin()};
    for (const double at : places) {
        if (!figure.log_ticks.empty() && at < figure.log_ticks.back() * std::pow(x.high / x.low, least_share))
            continue;
        figure.log_ticks.push_back(at);
        if (!spectral) figure.x_ticks.push_back({at, fmt::format("1/{:.3g}", 1 / at)});
    }
    if (!spectral && places.size() > 1) add_guides(figure, x);
}

/// Spectral elements have no grid spacing, and their error is no power of their resolution.
Figure error_figure(const Study& study, const Quantity quantity, bool spectral) {
    Figure figure{"error_" + quantity.name(), "error of " + symbol_in_caption(quantity.name()), "",
                  spectral ? "N" : "Δx/d", "error of " + symbol_of(quantity.name()) + " in %"};
    figure.note = cite(study.reference);
    if (const auto scale = study.reference.values.scale_of(quantity))
        figure.caption =
            fmt::format("The error is relative to {} of the reference.", symbol_in_caption(scale->name()));
    bool has_fit = false;
    for (const Series& series : study.series) {
        if (series.runs.front()->spectral != spectral) continue;
        Line line{.label = code_name(series.label),
                  .stroke = Stroke::dots,
                  .colour = static_cast<int>(&series - study.series.data()),
                  .verbatim = true};
        for (const RunResult* run : series.grids) {
            const double error = study.error(quantity, study.comparable_value(*run, quantity));
            if (!(error > least_error) || is_made_zero(quantity, *run)) continue;
            line.x.push_back(spectral ? run->resolution : 1 / run->resolution);
            line.y.push_back(100 * error);
        }
        if (line.x.empty()) continue;
        const auto trend = series.trends.find(quantity);
        const bool is_fitted = !spectral && trend != series.trends.end() &&
                               std::isfinite(trend->second.order) &&
                               std::isfinite(trend->second.predict(1 / line.x.back()));
        if (is_fitted) line.stroke = Stroke::marks;
        figure.lines.push_back(line);
        if (!is_fitted) continue;
        figure.lines.back().label += fmt::format(", order {:.2f}", trend->second.order);
        figure.lines.push_back(fitted_errors(study, quantity, trend->second, line));
        has_fit = true;
    }
    if (figure.lines.empty()) return figure;
    if (has_fit)
        figure.caption +=
            " Where an order is given, the line is the error of a power law that is fitted to the values.";
    for (const auto& [cfl, colour] : {std::pair{usual_cfl, black}, {usual_cfl / 2, 2 * black}}) {
        if (Line line = papers_errors(study, quantity, cfl, colour); !spectral && !line.x.empty())
            figure.lines.push_back(std::move(line));
    }
    if (figure.lines.back().stroke == Stroke::rings)
        figure.caption += " Open symbols are the immersed boundary runs of Uhlmann and Dušek (2014).";
    set_error_ticks(figure, spectral);
    return figure;
}

const RunResult& first_run(const Study& study) {
    return *study.series.front().runs.front();
}

std::string cite_all(const std::vector<const Study*>& sweep) {
    if (std::ranges::all_of(sweep,
                            [](const Study* one) { return one->reference.source == Reference::Source::own; }))
        return "Each reference value is computed for its own set-up, with spectral elements, by the program "
               "spherebench.";
    std::vector<std::string> sentences;
    for (const Study* study : sweep) add_once(sentences, cite(study->reference));
    return std::string(trim(join(sentences, " ")));
}

Figure sweep_figure(const std::vector<const Study*>& sweep, const Quantity quantity) {
    const RunResult& first = first_run(*sweep.front());
    const std::string inertia = first.set_up.inertia().symbol;
    Figure figure{fmt::format("{}_against_{}", quantity.name(), inertia),
                  fmt::format("{} of a {} sphere against {}", symbol_in_caption(quantity.name()),
                              first.set_up.is_held() ? "fixed" : "free", math(inertia)),
                  "", inertia, symbol_of(quantity.name())};
    if (const double ratio = first.set_up.density_ratio(); ratio > 0)
        figure.title += ", at " + math(fmt::format("ρ_p/ρ_f = {:.5g}", ratio));
    Line expected{.label = "reference", .stroke = Stroke::rings, .colour = black};
    Axis x, y;
    for (const Study* study : sweep) {
        const double at = first_run(*study).set_up.inertia().value;
        const metrics::Quantities& values = study->reference.values;
        const double right = values.get(values.stand_in(quantity).value_or(quantity));
        for (const Series& series : study->series) {
            for (const RunResult* run : series.runs) {
                const double value = run->settled_value(quantity);
                if (!(std::abs(value) > least_shown || (std::abs(right) > least_shown && !std::isnan(value))))
                    continue;
                const std::string label =
                    code_name(series.label) + (run->resolution > 0 ? ", " + resolution_of(*run) : "");
                const auto index =
                    std::ranges::find(figure.lines, label, &Line::label) - figure.lines.begin();
                if (index == std::ssize(figure.lines)) {
                    figure.lines.push_back({label, {}, {}, Stroke::dots, static_cast<int>(index), true});
                    figure.lower.push_back({"", {}, {}, Stroke::dots, static_cast<int>(index)});
                }
                for (const auto& [lines, shown] :
                     {std::pair{&figure.lines, value},
                      {&figure.lower, std::abs(right) > least_shown ? 100 * (value / right - 1) : NAN}}) {
                    lines->at(static_cast<std::size_t>(index)).x.push_back(at);
                    lines->at(static_cast<std::size_t>(index)).y.push_back(shown);
                }
                x.include(at), y.include(value);
            }
        }
        if (std::abs(right) > least_shown) expected.x.push_back(at), expected.y.push_back(right);
    }
    if (!(x.span() > 0)) return {};
    figure.parametric = true;
    // Over a wide range, as of a drag curve, both axes are logarithmic.
    constexpr double wide_range = 4;
    if (x.high > wide_range * x.low && y.low > 0) {
        x.logarithmic = true;
        x.choose_ticks(0, true);
        for (const Tick& tick : x.ticks) figure.log_ticks.push_back(tick.at);
    }
    if (expected.x.empty()) return figure;
    figure.lines.push_back(expected);
    figure.lower_label = "error in %";
    figure.caption = "The relative difference from the reference is shown below.";
    figure.note = cite_all(sweep);
    return figure;
}

}  // namespace

std::vector<Figure> error_figures(const Study& study) {
    const bool beside_paper =
        std::any_of(study.series.begin(), study.series.end(),
                    [&](const Series& series) { return study.papers_row(*series.runs.front()) != nullptr; });
    if (!study.is_sweep() && !beside_paper) return {};
    std::vector<Figure> figures;
    for (const Quantity quantity : study.quantities) {
        Figure on_grids = error_figure(study, quantity, false),
               on_elements = error_figure(study, quantity, true);
        if (!on_grids.lines.empty()) {
            on_elements.name += "_spectral";
            figures.push_back(std::move(on_grids));
        }
        if (on_elements.log_ticks.size() > 1) figures.push_back(std::move(on_elements));
    }
    return figures;
}

std::vector<Figure> sweep_figures(const std::vector<Study>& studies) {
    // All fixed spheres lie on one curve, whatever their cases are called.
    std::map<std::string, std::vector<const Study*>> sweeps;
    for (const Study& study : studies) {
        const SetUp& set_up = first_run(study).set_up;
        if (set_up.inertia().value > 0)
            sweeps[set_up.is_held() ? "" : fmt::format("{} {:.3g}", study.case_name, set_up.density_ratio())]
                .push_back(&study);
    }
    std::vector<Figure> figures;
    for (auto& [key, sweep] : sweeps) {
        std::ranges::stable_sort(sweep, {},
                                 [](const Study* study) { return first_run(*study).set_up.inertia().value; });
        std::vector<Quantity> shown;
        for (const Study* study : sweep) {
            for (const Quantity quantity : study->quantities) {
                const auto is_same = [&](Quantity one) {
                    return one == quantity || one->name == quantity->counterpart;
                };
                if (std::ranges::any_of(shown, is_same)) continue;
                shown.push_back(quantity);
                if (Figure figure = sweep_figure(sweep, quantity); !figure.name.empty())
                    figures.push_back(std::move(figure));
            }
        }
    }
    return figures;
}

}  // namespace spherebench::reports
