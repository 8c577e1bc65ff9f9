#include "spherebench/reports/plots/outline_lines.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "spherebench/metrics/flow.hpp"

namespace spherebench::reports {

using metrics::Outline;

WakeSymbols wake_symbols(const RunResult& run) {
    if (run.set_up.is_held()) return {true, "x/d", "u/U_∞", "λ_2 d^2/U_∞^2", {"y/d", "z/d"}, {"z", "y"}};
    return {false, "z", "u_{r∥}", "λ_2", {"x_{pH}", "x_{pHz⊥}"}, {"e_{pHz⊥}", "e_{pH}"}};
}

std::string with_minus(double value) {
    return fmt::format("{}{:.3g}", value < 0 ? "−" : "", std::abs(value));
}

void add_outlines(Figure& panel, const Outlines& outlines, Line line) {
    for (const Outline& one : outlines) {
        if (!line.x.empty()) line.x.push_back(NAN), line.y.push_back(NAN);
        line.x.insert(line.x.end(), one.along.begin(), one.along.end());
        line.y.insert(line.y.end(), one.across.begin(), one.across.end());
    }
    if (!line.x.empty()) panel.lines.push_back(std::move(line));
}

Outline sphere_outline() {
    Outline circle;
    for (int degrees = 0; degrees <= 360; degrees += 6) {
        circle.along.push_back(metrics::sphere_radius * std::cos(degrees * std::numbers::pi / 180));
        circle.across.push_back(metrics::sphere_radius * std::sin(degrees * std::numbers::pi / 180));
    }
    return circle;
}

bool is_steady_run(const RunResult& run) {
    return is_steady(metrics::regime_named(run.regime).value_or(metrics::Regime::transient));
}

std::string instant_of(const RunResult& run) {
    return is_steady_run(run) ? "" : " The flow is shown at one instant.";
}

}  // namespace spherebench::reports
