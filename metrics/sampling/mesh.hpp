#pragma once

#include <span>
#include <string>

#include "spherebench/metrics/sampling/local_fit.hpp"

namespace spherebench::metrics {

/// Cells of any shape, in VTK's types and order of nodes. Points, lines and faces may stand among them, and
/// hold no fluid, except in a flat mesh. A cell of higher order has the shape of its corners.
struct Mesh {
    using Index = std::uint32_t;
    static constexpr std::uint8_t polygon = 7, quadrilateral = 9, tetrahedron = 10, hexahedron = 12,
                                  wedge = 13, pyramid = 14, polyhedron = 42;
    static constexpr std::size_t most_nodes_of_a_cell = 10'000;

    /// Points are stored from here, which keeps their digits in a mesh far from zero.
    Vec3 origin;
    std::vector<ShortPoint> points;
    std::vector<std::uint8_t> types;
    /// Cell n has the entries of `nodes` from starts[n] to before starts[n + 1]. Those of a polyhedron are
    /// its number of faces and then, for each, its number of points and those.
    std::vector<Index> starts{0};
    std::vector<Index> nodes;

    /// If set, the mesh is flat: its points have the coordinate 0 along this axis, and its faces are its
    /// cells.
    std::optional<int> normal;
    /// If set, a flat mesh stands for a wedge, whose thickness is proportional to this coordinate.
    std::optional<int> widens_along;

    /// What is wrong with the lists; empty if nothing is. The functions below need a mesh without a defect.
    std::string defect() const;

    static bool is_face(std::uint8_t type);
    /// Whether the cell can hold fluid.
    bool is_solid(std::size_t cell) const;
    bool has_solid() const;
    std::span<const Index> entries(std::size_t cell) const {
        return {nodes.data() + starts[cell], nodes.data() + starts[cell + 1]};
    }

    /// Calls `visit` with each point of a cell, once or more.
    template <class Visit>
    void for_points(std::size_t cell, const Visit& visit) const {
        const std::span<const Index> list = entries(cell);
        std::size_t next_count = types[cell] == polyhedron ? 1 : list.size();
        for (std::size_t i = types[cell] == polyhedron ? 1 : 0; i < list.size(); ++i) {
            if (i == next_count) {
                next_count += list[i] + 1;
            } else {
                visit(list[i]);
            }
        }
    }

    // These four take a solid cell, and measure positions from the origin.
    Bounds bounds(std::size_t cell) const;
    Vec3 centroid(std::size_t cell) const;
    CellShape shape(std::size_t cell) const;
    /// Faces may be warped. Neighbours split them alike, so that no point falls between two cells.
    bool holds(std::size_t cell, Vec3 point) const;
};

}  // namespace spherebench::metrics
