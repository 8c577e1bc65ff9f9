#pragma once

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The map's contour at a level, with a NaN between its pieces.
Line contour_line(const Map& map, double level);

/// A closed outline, and the band just inside it: 0 is below the first level, and -1 is blank.
struct Patch {
    Line outline;
    int band = 0;
};

/// Painted in this order, they fill the bands between the map's levels. gnuplot fills no contours before 6.0.
std::vector<Patch> filled_bands(const Map& map);

/// Of a curve "wake": z along x, and x_pH along y.
Map wake_map(const metrics::Curve& wake);

}  // namespace spherebench::reports
