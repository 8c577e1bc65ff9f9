#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {
namespace {

Figure wake_figure(const RunResult& run, const metrics::Curve& wake) {
    Figure figure{"wake", "wake and recirculation region",
                  "Contours of the relative velocity along the path, in the plane of motion, at the last "
                  "snapshot. The flow is reversed in the shaded region.",
                  "z", "x_{pH}"};
    figure.equal_axes = true;
    figure.wake = wake;
    // The instants of two unsteady flows need not match.
    const metrics::Curve* const expected = find_curve(run.reference.curves, "wake");
    if (expected != nullptr && expected->columns.size() == 3 && run.reference.values.contains("L_r")) {
        figure.reference_wake = *expected;
        figure.note = curve_source(run);
    }
    if (run.measured.contains("L_r_at_z") && run.measured.contains("L_r_at_x_pH")) {
        const double z = run.measured.at("L_r_at_z");
        const double x = run.measured.at("L_r_at_x_pH");
        figure.lines.push_back(
            {fmt::format("L_r = {:.3f}", std::hypot(x, z) - 0.5), {z}, {x}, Stroke::cross, black});
    }
    return figure;
}

void add_cross_profiles(std::vector<Figure>& figures, const RunResult& run, const std::string& direction,
                        const char* x_label) {
    for (const auto& [component, symbol] :
         {std::pair{"parallel", "u_{r∥}"}, {"perp", "u_{r⊥}"}, {"Hz_perp", "u_{rHz⊥}"}}) {
        Figure figure{
            fmt::format("cross_{}_u_{}", direction, component),
            direction == "perp" ? "profiles in the plane of motion" : "profiles across the plane of motion",
            "", x_label, symbol};
        for (int i = 0; i < 4; ++i) {
            const int station = 2 * i + 1;
            add_curve(figure, run, "cross_" + direction, fmt::format("u_{}_{}", component, station),
                      fmt::format("x_{{p∥}} = −{}", station), i);
        }
        const bool has_flow = std::any_of(figure.lines.begin(), figure.lines.end(), [](const Line& line) {
            return std::any_of(line.y.begin(), line.y.end(),
                               [](double value) { return std::abs(value) > 1e-3; });
        });
        // Symmetry makes some components vanish.
        if (has_flow) figures.push_back(std::move(figure));
    }
}

Figure pressure_figure(const RunResult& run, const std::string& curve, const char* title,
                       const char* symbol) {
    Figure figure{curve, title, "Along two great circles; the angle is 0 at the top of the sphere.", "θ",
                  symbol};
    add_curve(figure, run, curve, "cp_pH", "through e_{pH}", 0);
    add_curve(figure, run, curve, "cp_Hz_perp", "through e_{pHz⊥}", 1);
    return figure;
}

/// The paper's runs of the study's case at one time step, with their errors in percent.
Line papers_errors(const Study& study, const metrics::Quantity quantity, double cfl, int colour) {
    Line line{.label = fmt::format("paper, CFL {}", cfl), .stroke = Stroke::rings, .colour = colour};
    for (const PublishedRun& row : study.published) {
        if (row.cfl != cfl || !row.values.contains(quantity)) continue;
        line.x.push_back(row.resolution);
        line.y.push_back(100 * study.error(quantity, row.values.at(quantity)));
    }
    return line;
}

Figure error_figure(const Study& study, const metrics::Quantity quantity) {
    Figure figure{"error_" + quantity.name(),
                  fmt::format("Case {}: error of {}", study.case_name, quantity.name()), "", "resolution",
                  "error in %"};
    figure.note = "Reference: " + study.reference.name;
    bool spectral = false;
    for (const Series& series : study.series) {
        Line line{.label = series.label,
                  .stroke = Stroke::dots,
                  .colour = static_cast<int>(figure.lines.size()),
                  .verbatim = true};
        for (const RunResult* run : series.grids) {
            const double error = study.error(quantity, run->settled_value(quantity));
            // A logarithmic axis has no room for what is zero but for round-off.
            if (!(error > 1e-6)) continue;
            line.x.push_back(run->resolution);
            line.y.push_back(100 * error);
        }
        if (line.x.empty()) continue;
        spectral = spectral || series.runs.front()->spectral;
        figure.lines.push_back(std::move(line));
    }
    if (figure.lines.empty()) return figure;
    figure.x_label =
        spectral ? "resolution (for spectral elements, points along an edge)" : "cells a diameter, D/Δx";
    if (!spectral || figure.lines.size() > 1)
        figure.lines.insert(figure.lines.end(), {papers_errors(study, quantity, usual_cfl, black),
                                                 papers_errors(study, quantity, usual_cfl / 2, 2 * black)});
    std::set<double> resolutions;
    for (const Line& line : figure.lines) resolutions.insert(line.x.begin(), line.x.end());
    for (const double resolution : resolutions) {
        if (figure.log_ticks.empty() || resolution > 1.08 * figure.log_ticks.back())
            figure.log_ticks.push_back(resolution);
    }
    return figure;
}

}  // namespace

std::string curve_source(const RunResult& run) {
    return run.reference.source == Reference::Source::run || run.reference.source == Reference::Source::own
               ? "Reference: " + run.reference.name
               : "Reference: computed by our spectral-element solver, not by the authors";
}

void add_curve(Figure& figure, const RunResult& run, const std::string& curve, const std::string& column,
               const std::string& label, int colour) {
    const metrics::Curve* const ours = find_curve(run.curves, curve);
    if (ours == nullptr || ours->column(column) == nullptr) return;
    const auto line_of = [&](const metrics::Curve& source) {
        Line line{.x = source.columns.front(), .y = *source.column(column)};
        // The axis has no rows inside the sphere, and its line must not cross it.
        const auto gap =
            std::adjacent_find(line.x.begin(), line.x.end(), [](double a, double b) { return a * b < 0; });
        if (curve == "axis" && gap != line.x.end()) {
            line.y.insert(line.y.begin() + (gap + 1 - line.x.begin()), NAN);
            line.x.insert(gap + 1, NAN);
        }
        return line;
    };
    // The reference's lines stay last, and so on top.
    const auto first_reference = std::find_if(figure.lines.begin(), figure.lines.end(),
                                              [](const Line& l) { return l.colour == black; });
    Line& line = *figure.lines.insert(first_reference, line_of(*ours));
    line.label = label;
    line.colour = colour;

    const metrics::Curve* const theirs = find_curve(run.reference.curves, curve);
    if (theirs == nullptr || theirs->column(column) == nullptr) return;
    Line& expected = figure.lines.emplace_back(line_of(*theirs));
    expected.label = figure.note.empty() ? "reference" : "";
    expected.stroke = Stroke::dashed;
    expected.colour = black;
    figure.note = curve_source(run);
}

std::vector<Figure> flow_figures(const RunResult& run) {
    std::vector<Figure> figures;
    if (const metrics::Curve* wake = find_curve(run.curves, "wake"))
        figures.push_back(wake_figure(run, *wake));
    Figure axis{"axis", "velocity along the wake's axis",
                "Relative to the sphere, whose wake is at negative distances.", "x_{p∥}", "u_{r∥}"};
    add_curve(axis, run, "axis", "u_parallel", "this run", 0);
    figures.push_back(axis);
    figures.push_back(pressure_figure(run, "cp", "pressure coefficient", "c_p"));
    figures.push_back(
        pressure_figure(run, "cp_amplitude", "amplitude of the pressure coefficient", "amplitude of c_p"));
    add_cross_profiles(figures, run, "perp", "x_{p⊥}");
    add_cross_profiles(figures, run, "Hz_perp", "x_{pHz⊥}");
    std::erase_if(figures,
                  [](const Figure& figure) { return figure.lines.empty() && figure.wake.rows() == 0; });
    for (Figure& figure : figures) {
        const bool averaged =
            run.measured.contains("L_r_mean") && figure.name != "wake" && figure.name != "cp_amplitude";
        if (averaged) figure.caption += " The mean of the extremes over a period.";
    }
    return figures;
}

std::vector<Figure> error_figures(const Study& study) {
    const bool beside_paper =
        std::any_of(study.series.begin(), study.series.end(),
                    [&](const Series& series) { return study.papers_row(*series.runs.front()) != nullptr; });
    if (!study.is_sweep() && !beside_paper) return {};
    std::vector<Figure> figures;
    for (const metrics::Quantity quantity : study.quantities) {
        Figure figure = error_figure(study, quantity);
        if (!figure.lines.empty()) figures.push_back(std::move(figure));
    }
    return figures;
}

}  // namespace spherebench::reports
