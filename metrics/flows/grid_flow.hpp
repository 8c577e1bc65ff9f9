#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "spherebench/metrics/flow.hpp"

namespace spherebench::metrics {

/// One variable on its own rectilinear grid: staggered, collocated or stretched.
struct GridVariable {
    /// Along x, y and z: ascending strictly, and at least four of each.
    std::array<std::vector<double>, 3> coordinates;
    /// The value at node (i, j, k). A reader may load it on demand.
    std::function<double(std::size_t, std::size_t, std::size_t)> value;
    /// Optional, and quicker: the four values from that node along x, or null if they do not lie in a row.
    std::function<const double*(std::size_t, std::size_t, std::size_t)> four_values;
};

struct GridData {
    std::array<GridVariable, 3> velocity;
    std::optional<GridVariable> pressure;
    Vec3 particle_position;
    /// Zero along an axis that is not periodic. A node may stand at both ends of a period.
    Vec3 period;
    bool sharp_interface = false;
};

/// A diffuse interface reaches this many cells past the wall: Uhlmann & Dusek (2014) read c_p there.
inline constexpr double interface_cells = 1.5;

/// The wall's value, by the parabola through those that lie 1.5, 2.5 and 3.5 cells outside it.
std::optional<double> extrapolate_to_wall(const std::function<std::optional<double>(double cells)>& value_at);

/// Whether an offset is longer than half a period along some axis.
bool passes_half_period(Vec3 offset, Vec3 period);

/// A flow on rectilinear grids, sampled by cubic interpolation, also across a periodic edge.
class GridFlow : public Flow {
public:
    explicit GridFlow(GridData data) : data_(std::move(data)) {}

    std::optional<Vec3> velocity(Vec3 offset) const override;
    std::optional<double> pressure(Vec3 offset) const override;
    /// The nearest node outside a diffuse interface, or by extrapolate_to_wall() for a sharp one.
    std::optional<double> wall_pressure(Vec3 direction) const override;
    bool belongs_to_image(Vec3 offset) const override { return passes_half_period(offset, data_.period); }

private:
    GridData data_;
};

}  // namespace spherebench::metrics
