#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/results/study.hpp"

/// What a figure shows, apart from how gnuplot draws it.
namespace spherebench::reports {

/// `dots` and `rings` join their marks by a line, and `marks` does not. Where solid or thin lines of several
/// colours meet, each gets a few marks of its colour's shape, so that they differ in grey too.
enum class Stroke { solid, thin, dashed, dotted, dots, rings, cross, marks };

/// As a line's colour, in place of an index into the palette.
inline constexpr int black = -1;

struct Line {
    /// In the key, unless empty. A figure's key has each label once.
    std::string label;
    /// A NaN leaves a gap.
    std::vector<double> x;
    std::vector<double> y;
    Stroke stroke = Stroke::solid;
    int colour = 0;
    /// The label holds a user's text, and no markup.
    bool verbatim = false;
    /// Markup that stands at the line's last point, such as a guide's slope.
    std::string tag;
    /// As "#RRGGBB". With it the line is a closed outline, which is filled and not stroked.
    std::string tint;
};

/// A value on a grid, which may be curved. Each vector has the nodes row by row, and a NaN is left blank.
struct Map {
    /// `colours` and `greys` fill the bands between the levels, from dark to light. `below` tints what lies
    /// under the first level.
    enum class Fill { none, colours, greys, below };

    std::size_t columns = 0;
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> value;
    /// Ascending.
    std::vector<double> levels;
    Fill fill = Fill::none;
    /// Of the contour lines; without it there are none.
    std::optional<Stroke> stroke = Stroke::thin;
    int colour = black;
    /// Of the bar under a figure of filled bands, or else of the lines in the key. Empty for neither.
    std::string label;
};

/// The label may hold any text.
struct Tick {
    double at = 0;
    std::string label;
};

/// Labels are markup: gnuplot's enhanced text, such as "ω_{pH}". The title, the caption and the note may hold
/// any text, and symbols from math() of markup.hpp. They stand beside the drawing, in that order.
struct Figure {
    /// Of its files, without the extension.
    std::string name;
    /// A phrase without a full stop. A panel's is markup, and is drawn above it after its letter.
    std::string title;
    std::string caption;
    std::string x_label;
    std::string y_label;
    std::vector<Line> lines;
    /// What the reference is, in sentences.
    std::string note;
    /// Shaded, as the judged window.
    std::optional<metrics::Window> shade;
    /// With these ticks along x, both axes are logarithmic.
    std::vector<double> log_ticks;
    /// x is a quantity like y, and gets a margin too.
    bool parametric = false;
    /// Both axes have one scale. With both ranges given, the height of the axes follows from them.
    bool equal_axes = false;
    /// A curve "wake" to draw as contours around the sphere, with the flow from left to right; and the
    /// reference's, of which the outline of the recirculation region is drawn.
    metrics::Curve wake;
    metrics::Curve reference_wake;

    /// Drawn under the lines.
    std::vector<Map> maps;
    /// A grey disc of diameter 1 at the origin, over the maps.
    bool sphere = false;
    /// In place of the data's extent. A start above the end reverses the axis.
    std::optional<metrics::Window> x_range;
    std::optional<metrics::Window> y_range;
    /// In place of round numbers. They are slanted if they do not fit side by side.
    std::vector<Tick> x_ticks;
    /// Without a frame and ticks.
    bool bare = false;

    /// A low panel under the axes, which shares their x: differences, say. It has a line at zero, and dotted
    /// ones at plus and minus `limit`.
    std::vector<Line> lower;
    std::string lower_label;
    double limit = NAN;

    /// If there are any, they are drawn in place of the figure's own axes, so many in a row, under one key.
    std::vector<Figure> panels;
    std::size_t panels_in_row = 2;
    /// Two columns of a journal wide (176 mm), and not one (84 mm).
    bool wide = false;

    /// The files' contents, which draw() fills in. All are empty for a figure of nothing, and the last two if
    /// gnuplot failed.
    std::string script;
    std::string data;
    std::string svg;
    std::string pdf;
    /// The name as it was before the gallery put its run's name in front, such as "u_pV" or "wake".
    std::string topic;
};

/// Histories, path, phase portrait, cycle and statistics.
std::vector<Figure> motion_figures(const RunResult& run);

/// Wake contours, the axis and cross profiles, and the pressure coefficient.
std::vector<Figure> flow_figures(const RunResult& run);

/// The falls, wakes, profiles and c_p of all the study's runs, over the reference's; none for a single run.
std::vector<Figure> study_figures(const Study& study);

/// Each quantity's error against the grid spacing, with the paper's rows; none for a single run that it has
/// no row for.
std::vector<Figure> error_figures(const Study& study);

/// Each quantity against Re or G, where the studies differ in that.
std::vector<Figure> sweep_figures(const std::vector<Study>& studies);

/// Draws the figures with one gnuplot process. Their names must differ, and be safe as names of files.
/// Returns why some could not be drawn, or else nothing. It never throws.
std::string draw(const std::vector<Figure*>& figures);

}  // namespace spherebench::reports
