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
};

struct GridData {
    std::array<GridVariable, 3> velocity;
    std::optional<GridVariable> pressure;
    Vec3 particle_position;
    /// Zero along an axis that is not periodic. A node may stand at both ends of a period.
    Vec3 period;
    bool sharp_interface = false;
};

/// A flow on rectilinear grids, sampled by cubic interpolation, also across a periodic edge.
class GridFlow : public Flow {
public:
    explicit GridFlow(GridData data);

    std::optional<Vec3> velocity(Vec3 offset) const override;
    std::optional<double> pressure(Vec3 offset) const override;
    /// For a diffuse interface the paper's rule: the nearest node that lies 1.5 cells or more outside the
    /// sphere. For a sharp one, the parabola through the points 1.5, 2.5 and 3.5 cells outside it, at the
    /// wall.
    std::optional<double> wall_pressure(Vec3 direction) const override;
    bool belongs_to_image(Vec3 offset) const override;

private:
    GridData data_;
};

}  // namespace spherebench::metrics
