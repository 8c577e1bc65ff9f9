#pragma once

#include "spherebench/reports/plots/figure.hpp"

/// The symbols and words of figures. A free sphere has the notation of Uhlmann & Dusek (2014). A held one
/// stands in a stream along x, with its lift along y. In both, the fluid passes from left to right.
namespace spherebench::reports {

/// How a column of a curve is shown.
struct CurveView {
    /// Of the figure that has it, and the phrase that is its title.
    std::string name;
    std::string title;
    std::string caption;
    std::string curve;
    std::string column;
    std::string x_label;
    std::string y_label;
    /// Tells it from the other views of its figure; empty if there are none.
    std::string part;
    /// What is drawn is x_offset + x_factor * x, and y_factor * y.
    double x_factor = 1, x_offset = 0, y_factor = 1;
    std::optional<metrics::Window> x_range;
    std::vector<Tick> x_ticks;

    /// Empty if the curves lack it.
    Line line_in(const std::vector<metrics::Curve>& curves) const;
    /// With its texts and its axis, and no lines.
    Figure empty_figure() const;
};

/// The views that share a figure.
using Views = std::vector<CurveView>;

/// The wake's axis, c_p and the cross profiles of these runs, without what symmetry repeats or makes zero.
std::vector<Views> flow_views(const std::vector<const RunResult*>& runs);

/// A fall's curve of that name, or the cycle.
CurveView motion_view(const std::string& curve, const std::string& column);

std::string time_label(const SetUp& set_up);

/// A sentence, for a caption.
std::string units_of(const SetUp& set_up);

/// The markup of a quantity or a column, such as "mean ω_{pH}", and the same for a caption.
std::string symbol_of(const std::string& name);
std::string symbol_in_caption(const std::string& name);

/// The user's name for the code, or "present".
std::string code_name(const std::string& solver);

/// As "d/Δx = 15", which is both text and markup; empty if it is not known.
std::string resolution_of(const Run& run);

/// For a title: "case B (G = 178.46, ...)", or "a fixed sphere at Re = 100".
std::string subject_of(const Run& run);

/// Smaller velocities and forces are the noise of what symmetry makes zero.
inline constexpr double least_shown = 2e-3;

/// The largest magnitude of its y; zero if it has none.
double size_of(const Line& line);

}  // namespace spherebench::reports
