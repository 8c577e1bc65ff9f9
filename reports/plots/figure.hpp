#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/results/study.hpp"

/// What a plot shows, apart from how gnuplot draws it.
namespace spherebench::reports {

enum class Stroke { solid, thin, dashed, dotted, dots, rings, cross };

/// As a line's colour, in place of an index into the palette.
inline constexpr int black = -1;

struct Line {
    /// In the key, unless empty.
    std::string label;
    /// A NaN leaves a gap.
    std::vector<double> x;
    std::vector<double> y;
    Stroke stroke = Stroke::solid;
    int colour = 0;
    /// The label holds a user's text, and no markup.
    bool verbatim = false;
};

/// Labels are in gnuplot's enhanced text. The title and the note may hold any text.
struct Figure {
    /// Of its file, without the extension.
    std::string name;
    std::string title;
    /// For the page; the file stands without it.
    std::string caption;
    std::string x_label;
    std::string y_label;
    std::vector<Line> lines;
    /// A line of small print under the axes.
    std::string note;
    /// Shaded, as the judged window.
    std::optional<metrics::Window> shade;
    /// With these ticks along x, both axes are logarithmic.
    std::vector<double> log_ticks;
    /// x is a quantity like y, and gets a margin too.
    bool parametric = false;
    /// Both axes have one scale.
    bool equal_axes = false;
    /// A curve "wake" to draw as contours, with z along the page, and the reference's.
    metrics::Curve wake;
    metrics::Curve reference_wake;

    /// Filled in by draw(); empty if it could not be drawn.
    std::string svg;
};

/// Histories, path, phase portrait, cycle and statistics.
std::vector<Figure> motion_figures(const RunResult& run);

/// Wake contours, the axis and cross profiles, and the pressure coefficient.
std::vector<Figure> flow_figures(const RunResult& run);

/// Each quantity's error against resolution, with the paper's rows; none for a single run that it has no row
/// for.
std::vector<Figure> error_figures(const Study& study);

/// Whose the run's reference curves are.
std::string curve_source(const RunResult& run);

/// Adds a column of one of the run's curves, over the reference's if that has it too.
void add_curve(Figure& figure, const RunResult& run, const std::string& curve, const std::string& column,
               const std::string& label, int colour);

/// Draws the figures with gnuplot. Returns why some could not be drawn, or else nothing. It never throws.
std::string draw(const std::vector<Figure*>& figures);

/// Runs a shell command with `text` as its standard input, and waits for its end. It need not read it all.
void pipe_to(const std::string& command, const std::string& text);

}  // namespace spherebench::reports
