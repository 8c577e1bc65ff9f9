#pragma once

#include "spherebench/metrics/sampling/mesh.hpp"

namespace spherebench::metrics {

/// Ascending coordinates along x, y and z.
using GridAxes = std::array<std::vector<double>, 3>;

/// Gathers the distinct coordinates of places, to find whether they stand on a rectilinear grid.
class AxesFinder {
public:
    /// Two coordinates count as equal if they differ by no more than rounding to single precision within
    /// these bounds.
    explicit AxesFinder(const Bounds& bounds);

    void add(int axis, double coordinate);
    /// Of a coordinate that was added.
    std::size_t index(int axis, double coordinate) const;
    /// Of the grid that holds all places so far.
    double node_count() const;
    const GridAxes& axes() const { return axes_; }

private:
    std::array<double, 3> tolerance_{};
    GridAxes axes_;
};

/// A mesh that is a whole rectilinear grid, listed cell by cell in any order.
struct Lattice {
    static constexpr Mesh::Index nowhere = ~Mesh::Index{0};

    GridAxes nodes;
    /// The place of each point and cell in the grid, with x running fastest. A flat cell is `nowhere`.
    std::vector<Mesh::Index> of_point;
    std::vector<Mesh::Index> of_cell;
};

std::optional<Lattice> find_lattice(const Mesh& mesh);

}  // namespace spherebench::metrics
