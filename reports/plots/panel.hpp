#pragma once

#include "spherebench/reports/plots/axis.hpp"

/// Lengths are in points, from the figure's upper left corner.
namespace spherebench::reports {

/// What journals ask of a figure's lettering, and the distance of its lines.
inline constexpr double font_size = 8, line_height = 10;

/// The width and dashes of a line, and the type of its marks; zero for no line or no marks.
struct Pen {
    std::string colour;
    double width = 0;
    const char* dashes = "solid";
    int mark = 0;
    double mark_size = 0.75;
    /// It fills its outline.
    bool fills = false;
    /// Only a few of the points are marked.
    bool is_sparse = false;

    std::string line_style() const;
    std::string mark_style() const;
};

struct Trace {
    Line line;
    Pen pen;
};

/// One pair of axes, with all that is drawn in them.
struct Panel {
    const Figure* figure = nullptr;
    /// It is the low one of its figure.
    bool is_lower = false;
    std::vector<Trace> traces;
    Axis x;
    Axis y;
    double left = 0, top = 0, width = 0, height = 0;
    bool has_slanted_ticks = false;
};

/// The figure's own axes and, if it has that, its lower panel. None if it has nothing finite to show. They
/// have their ranges, but no place and no round ticks.
std::vector<Panel> panels_of(const Figure& figure, bool needs_marks);

/// Whether solid or thin lines of several colours meet in the figure or its panels.
bool needs_marks(const Figure& figure);

/// Of a band of a filled map, as "#RRGGBB".
std::string band_colour(const Map& map, int band);

}  // namespace spherebench::reports
