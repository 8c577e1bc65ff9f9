#include "spherebench/reports/plots/curve_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/plots/markup.hpp"

namespace spherebench::reports {
namespace {

double largest_of(const std::vector<Line>& lines) {
    double largest = 0;
    for (const Line& line : lines) largest = std::max(largest, size_of(line));
    return largest;
}

/// The check's limit is drawn where it is near enough to leave the differences readable. The check leaves out
/// the rows beside the wall, so it may pass on differences beyond it.
std::string add_limit(Figure& figure, const RunResult& run, const Views& views) {
    constexpr double farthest = 6;
    const bool is_one_check =
        std::ranges::count(views, views.front().curve, &CurveView::curve) == std::ssize(views);
    const auto check = std::ranges::find(run.checks, "curve:" + views.front().curve, &Check::name);
    if (figure.lower.empty() || !is_one_check || check == run.checks.end() || !(check->tolerance > 0))
        return "";
    const double largest = largest_of(figure.lower);
    if (check->tolerance > farthest * largest ||
        (check->status != Status::fail && largest > check->tolerance))
        return "";
    figure.limit = check->tolerance;
    return " The dotted lines there are the tolerance of the benchmark.";
}

}  // namespace

bool add_curve(Figure& figure, const RunResult& run, const CurveView& view, const std::string& label,
               int colour, bool verbatim) {
    Line line = view.line_in(run.curves);
    if (line.x.size() < 2) return false;
    line.label = label, line.colour = colour, line.verbatim = verbatim;
    Line expected = view.line_in(run.reference.curves);
    if (expected.x.size() > 1) {
        Line& difference = figure.lower.emplace_back(Line{.x = line.x, .y = line.y, .colour = colour});
        for (std::size_t i = 0; i < line.x.size(); ++i)
            difference.y[i] -= metrics::interpolate(expected.x, expected.y, line.x[i]);
        // A computed fall may be much longer than the record.
        if (view.x_label == "t") {
            expected.x.erase(std::ranges::upper_bound(expected.x, 1.1 * line.x.back()), expected.x.end());
            expected.y.resize(expected.x.size());
        }
        expected.label = "reference", expected.stroke = Stroke::dashed, expected.colour = black;
        figure.note = cite_curves(run.reference);
    }
    // The reference's lines stay last, and so on top.
    figure.lines.insert(std::ranges::find(figure.lines, black, &Line::colour), std::move(line));
    if (expected.colour == black) figure.lines.push_back(std::move(expected));
    return true;
}

std::string finish_differences(Figure& figure) {
    // Stored curves have seven digits.
    constexpr double round_off = 1e-6;
    if (largest_of(figure.lower) < round_off) figure.lower.clear();
    return figure.lower.empty() ? "" : " The difference from the reference is shown below.";
}

Figure curve_figure(const RunResult& run, const Views& views) {
    Figure figure = views.front().empty_figure();
    int colour = 0;
    for (const CurveView& view : views) {
        const bool is_alone = view.part.empty();
        colour += add_curve(figure, run, view, is_alone ? code_name(run.solver) : view.part, colour, is_alone)
                      ? 1
                      : 0;
    }
    figure.caption += finish_differences(figure);
    figure.caption += add_limit(figure, run, views);
    return figure;
}

Figure wake_figure(const RunResult& run) {
    const metrics::Curve* const wake = find_curve(run.curves, "wake");
    if (wake == nullptr || wake->columns.size() != 3) return {};
    const bool is_held = run.set_up.is_held();
    Figure figure{
        "wake", "wake and recirculation region",
        fmt::format("Contours of {} in the plane of {}, from {} to 1.2. The fluid passes from left to "
                    "right, and flows back in the shaded region.",
                    math(is_held ? "u/U_∞" : "u_{r∥}"), is_held ? "the lift" : "motion", math("−0.4")),
        is_held ? "x/d" : "z", is_held ? "y/d" : "x_{pH}"};
    figure.equal_axes = true;
    figure.wake = *wake;
    if (run.measured.contains("L_r_at_z") && run.measured.contains("L_r_at_x_pH")) {
        figure.lines.push_back({"end of L_r",
                                {run.measured.at("L_r_at_z")},
                                {run.measured.at("L_r_at_x_pH")},
                                Stroke::cross,
                                black});
    }
    const metrics::Curve* const expected = find_curve(run.reference.curves, "wake");
    if (expected != nullptr && expected->columns.size() == 3) {
        figure.reference_wake = *expected;
        figure.note = cite_curves(run.reference);
        if (!run.reference.values.contains("L_r"))
            figure.caption +=
                " The flow is unsteady, and the reference's outline is that of another instant.";
    }
    return figure;
}

std::vector<Figure> flow_figures(const RunResult& run) {
    std::vector<Figure> figures;
    if (Figure wake = wake_figure(run); wake.wake.rows() > 0) figures.push_back(std::move(wake));
    for (const Views& views : flow_views({&run})) figures.push_back(curve_figure(run, views));
    return figures;
}

}  // namespace spherebench::reports
