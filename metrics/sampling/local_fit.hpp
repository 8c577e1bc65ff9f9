#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "spherebench/metrics/sampling/box_tree.hpp"

namespace spherebench::metrics {

/// The size and stretching of a cell: four times the covariance of its corners. For a box along the axes it
/// holds the squares of the sides. A cell of a flat field has exactly no width along one axis.
struct CellShape {
    double xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0;

    /// Along a unit vector.
    double width(Vec3 direction) const;
    double diagonal() const { return std::sqrt(xx + yy + zz); }
};

/// A place that holds values.
struct Site {
    Vec3 position;
    const float* values;
};

/// Appends the sites within a box.
using SiteFinder = std::function<void(const Bounds&, std::vector<Site>&)>;

/// The value of up to three components at a point in or beside a cell, by moving least squares: a quadratic
/// through the nearest sites, with distance measured in that cell's own widths. It is exact for quadratics on
/// any mesh. The stencil grows until it amplifies errors little; where none does, the fit is linear, or there
/// is none. Among flat cells the quadratic has two variables. The method is that of Lancaster & Salkauskas
/// (1981), Math. Comp. 37.
std::optional<Vec3> fit_locally(Vec3 point, const CellShape& cell, std::size_t components,
                                const SiteFinder& find);

}  // namespace spherebench::metrics
