#include "spherebench/reports/plots/notation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using Runs = std::vector<const RunResult*>;
using std::numbers::pi;

/// Whether the flows keep their axis, and no check of this curve says otherwise.
bool keeps_axis(const Runs& runs, const std::string& curve) {
    return std::ranges::all_of(runs, [&](const RunResult* run) {
        const auto regime = metrics::regime_named(run->regime);
        return regime && metrics::Quantity("u_pH")->vanishes_in(*regime) &&
               (run->reference.name.empty() || run->reference.regime == *regime) &&
               std::ranges::none_of(run->checks, [&](const Check& check) {
                   return check.name == "curve:" + curve && check.status == Status::fail;
               });
    });
}

CurveView axis_view(bool is_held) {
    CurveView view{"axis", "velocity along the axis of the wake", "", "axis", "u_parallel"};
    view.caption = "The fluid passes the sphere, whose centre is at 0, from left to right.";
    view.x_label = is_held ? "x/d" : "x_{p∥}";
    view.y_label = is_held ? "u/U_∞" : "u_{r∥}";
    view.x_factor = is_held ? -1 : 1;
    view.x_range = is_held ? metrics::Window{-2, 10} : metrics::Window{2, -10};
    return view;
}

Views pressure_views(const Runs& runs, const std::string& curve) {
    const bool is_held = runs.front()->set_up.is_held(), is_round = keeps_axis(runs, curve);
    const std::string what = curve == "cp" ? "" : "amplitude of ";
    CurveView view{curve, what + "the pressure coefficient", "", curve, "cp_pH", "θ", what + "c_p"};
    if (what.empty()) view.title.erase(0, std::string_view("the ").size());
    if (is_held) {
        view.caption =
            fmt::format("The angle {} is measured on the wall from the upstream pole{}.", math("θ"),
                        is_round ? ""
                                 : fmt::format(", towards positive {} or {}; the lift is along {}", math("y"),
                                               math("z"), math("y")));
        view.x_label = "θ in degrees";
        view.x_factor = -180 / pi, view.x_offset = 180;
        view.x_range = {0, is_round ? 180.0 : 360.0};
        for (int i = 0; i <= (is_round ? 6 : 4); ++i) {
            const int degrees = i * (is_round ? 30 : 90);
            view.x_ticks.push_back({static_cast<double>(degrees), std::to_string(degrees)});
        }
    } else {
        view.caption = fmt::format(
            "The angle {} is measured along a great circle from the top of the sphere.", math("θ"));
        view.x_range = {-pi, pi};
        view.x_ticks = {{-pi, "−π"}, {-pi / 2, "−π/2"}, {0, "0"}, {pi / 2, "π/2"}, {pi, "π"}};
    }
    if (is_round) return {view};
    CurveView across = view;
    view.part = is_held ? "plane z = 0" : "through e_{pH}";
    across.part = is_held ? "plane y = 0" : "through e_{pHz⊥}";
    across.column = "cp_Hz_perp";
    return {view, across};
}

/// A held sphere's y is the lift's direction, which is the opposite of e_perp.
Views cross_views(const Runs& runs, const std::string& direction, const std::string& component) {
    const bool is_held = runs.front()->set_up.is_held(), in_plane = direction == "perp";
    CurveView view{.name = fmt::format("cross_{}_u_{}", direction, component), .curve = "cross_" + direction};
    view.title = keeps_axis(runs, "cross_Hz_perp")
                     ? "velocity profiles across the wake"
                     : fmt::format("velocity profiles of the wake {} the plane of {}",
                                   in_plane ? "in" : "normal to", is_held ? "the lift" : "motion");
    view.x_label = is_held ? (in_plane ? "y/d" : "z/d") : (in_plane ? "x_{p⊥}" : "x_{pHz⊥}");
    view.y_label = component == "parallel" ? (is_held ? "u/U_∞" : "u_{r∥}")
                   : component == "perp"   ? (is_held ? "v/U_∞" : "u_{r⊥}")
                                           : (is_held ? "w/U_∞" : "u_{rHz⊥}");
    view.caption = fmt::format("The component {} is shown 1, 3, 5 and 7 diameters behind the centre.",
                               math(view.y_label));
    view.x_factor = is_held && in_plane ? -1 : 1;
    view.y_factor = is_held && component == "perp" ? -1 : 1;
    Views views;
    views.reserve(4);
    for (const int station : {1, 3, 5, 7}) {
        view.column = fmt::format("u_{}_{}", component, station);
        view.part = (is_held ? "x/d = " : "x_{p∥} = −") + std::to_string(station);
        views.push_back(view);
    }
    return views;
}

/// What stands before a symbol, and the symbol.
std::pair<std::string, std::string> words_and_symbol(const std::string& name) {
    std::vector<std::string> parts = split(name, '_');
    std::string words;
    if (parts.size() > 1 && parts.back().size() > 2) {
        words = parts.back() + (parts.back() == "amplitude" || parts.back() == "rms" ? " of " : " ");
        parts.pop_back();
    }
    const std::string letter = parts.front() == "omega" ? "ω" : parts.front();
    return {words, parts.size() > 1 ? fmt::format("{}_{{{}}}", letter, parts[1]) : letter};
}

}  // namespace

Line CurveView::line_in(const std::vector<metrics::Curve>& curves) const {
    const metrics::Curve* const source = find_curve(curves, curve);
    if (source == nullptr || source->column(column) == nullptr) return {};
    const std::vector<double>&x = source->columns.front(), &y = *source->column(column);
    Line line;
    for (std::size_t row = 0; row < x.size(); ++row) {
        // The axis has no rows inside the sphere, and its line must not cross it.
        if (curve == "axis" && row > 0 && x[row - 1] * x[row] < 0) line.x.push_back(0), line.y.push_back(NAN);
        line.x.push_back(x_offset + x_factor * x[row]);
        line.y.push_back(y_factor * y[row]);
    }
    return line;
}

Figure CurveView::empty_figure() const {
    Figure figure{name, title, caption, x_label, y_label};
    figure.x_range = x_range;
    figure.x_ticks = x_ticks;
    figure.lower_label = "difference";
    return figure;
}

std::vector<Views> flow_views(const Runs& runs) {
    std::vector<Views> all{{axis_view(runs.front()->set_up.is_held())},
                           pressure_views(runs, "cp"),
                           pressure_views(runs, "cp_amplitude")};
    for (const std::string direction : {"perp", "Hz_perp"}) {
        if (direction == "Hz_perp" && keeps_axis(runs, "cross_Hz_perp")) continue;
        for (const char* component : {"parallel", "perp", "Hz_perp"})
            all.push_back(cross_views(runs, direction, component));
    }
    std::erase_if(all, [&](const Views& views) {
        return std::ranges::none_of(views, [&](const CurveView& view) {
            return std::ranges::any_of(runs, [&](const RunResult* run) {
                const Line line = view.line_in(run->curves);
                return !line.x.empty() &&
                       std::max(size_of(line), size_of(view.line_in(run->reference.curves))) > least_shown;
            });
        });
    });
    for (Views& views : all) {
        if (runs.front()->measured.contains("L_r_mean") && views.front().name != "cp_amplitude")
            views.front().caption += " Each value is the mean of its extremes over a period.";
    }
    return all;
}

CurveView motion_view(const std::string& curve, const std::string& column) {
    if (curve == "cycle") {
        return {curve,
                "horizontal velocity over one period",
                "The period starts where the velocity rises through its mean.",
                curve,
                column,
                "phase",
                symbol_of(column)};
    }
    const std::string symbol = column == "u"                  ? "u_px"
                               : column == "v"                ? "u_py"
                               : column.starts_with("omega_") ? "omega_p" + column.substr(column.size() - 1)
                                                              : column;
    CurveView view{"u_pV", "vertical velocity", "The sphere starts from rest.", curve, column,
                   "t",    symbol_of(symbol)};
    if (curve == "fall") return view;
    view.name = curve.substr(0, curve.find('_'));
    view.title = view.name == "spin" ? "angular velocity" : "horizontal velocity";
    view.part = view.y_label;
    return view;
}

std::string time_label(const SetUp& set_up) {
    return set_up.is_held() ? "t U_∞/d" : "t";
}

std::string units_of(const SetUp& set_up) {
    if (set_up.is_held())
        return fmt::format("The sphere has the diameter {}, and the stream the speed {}.", math("d"),
                           math("U_∞"));
    return fmt::format("Lengths are in diameters {}, velocities in {}, and times in {}.", math("d"),
                       math("u_g = (|ρ_p/ρ_f − 1| g d)^{1/2}"), math("d/u_g"));
}

std::string symbol_of(const std::string& name) {
    const auto [words, symbol] = words_and_symbol(name);
    return words + symbol;
}

std::string symbol_in_caption(const std::string& name) {
    const auto [words, symbol] = words_and_symbol(name);
    return (words.empty() ? "" : "the " + words) + math(symbol);
}

std::string code_name(const std::string& solver) {
    return solver.empty() || solver == "results" ? "present" : clean_text(solver);
}

std::string resolution_of(const Run& run) {
    return run.resolution > 0 ? fmt::format("{} = {:g}", run.spectral ? "N" : "d/Δx", run.resolution) : "";
}

std::string subject_of(const Run& run) {
    std::vector<std::string> numbers;
    if (const auto inertia = run.set_up.inertia(); inertia.value > 0)
        numbers.push_back(math(fmt::format("{} = {:.5g}", inertia.symbol, inertia.value)));
    if (const double ratio = run.set_up.density_ratio(); ratio > 0)
        numbers.push_back(math(fmt::format("ρ_p/ρ_f = {:.5g}", ratio)));
    const bool is_papers = !run.case_name.empty() && run.case_name[0] >= 'A' && run.case_name[0] <= 'D';
    return (run.set_up.is_held()      ? "a fixed sphere"
            : is_papers               ? "case " + run.case_name
            : run.set_up.has_torque() ? "a free sphere under a constant torque"
                                      : "a free sphere") +
           (numbers.empty() ? "" : " at " + join(numbers, " and "));
}

double size_of(const Line& line) {
    double size = 0;
    for (const double value : line.y) size = std::fmax(size, std::abs(value));
    return size;
}

}  // namespace spherebench::reports
