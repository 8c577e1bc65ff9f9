#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "spherebench/metrics/curve.hpp"

/// Pictures of a flow as lines in a plane, which are small to store and quick to draw.
namespace spherebench::metrics {

struct Outline {
    /// A contour; the first and last point of the path's axis within the picture; or a maximum.
    enum class Part { contour, axis, peak };

    Part part = Part::contour;
    /// Each picture has the views 0 and 1.
    int view = 0;
    /// From 0 to 1 in a periodic flow, and otherwise NaN.
    double phase = 0;
    double level = 0;
    /// A surface is a stack of silhouettes. This one is of all that is nearer to the viewer than `depth`.
    double depth = 0;
    std::vector<double> across;
    std::vector<double> along;
};

/// Values on a grid, with the index across running fastest.
struct Sheet {
    std::size_t width = 0;
    std::vector<double> values;
    /// The coordinates across and along, at indices that need not be whole.
    std::function<std::array<double, 2>(double, double)> place;
};

/// The lines at `style.level`, by marching squares. They end at the edge and at a NaN. If `closed`, they go
/// round each region below the level instead, along the edge too: anticlockwise in the indices, and round a
/// hole clockwise.
std::vector<Outline> trace_outlines(const Sheet& sheet, const Outline& style, bool closed);

/// The area within a closed outline; positive if it runs anticlockwise, with `across` to the right.
double signed_area(const Outline& outline);

/// Adds a row for each point to the curve of that name, which is made if need be.
void store_outlines(std::vector<Curve>& curves, const std::string& name,
                    const std::vector<Outline>& outlines);

/// None if there is no such curve, or it has other columns.
std::vector<Outline> find_outlines(const std::vector<Curve>& curves, const std::string& name);

}  // namespace spherebench::metrics
