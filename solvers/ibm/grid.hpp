#pragma once

#include <array>

#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/simd/pack.hpp"

namespace spherebench::ibm {

using namespace simd;
using protocol::Vector;

/// The numbers of a cell along x, y and z.
using Cell = std::array<Index, 3>;

/// A staggered grid of unit cubes, periodic in x and y, with the inflow at z = 0 and the outflow at z = nz.
/// Cell (i, j, k) has its pressure at (i, j, k) + 1/2, and each velocity component on its upper face.
struct Grid {
    Index n = 0;  ///< Cells along x, and along y.
    Index nz = 0;

    Index cells() const { return n * n * nz; }
    Index wrap(Index i) const { return (i % n + n) % n; }
};

/// The number of the pressure among the variables, after the three velocity components.
inline constexpr int pressure_variable = 3;

/// Where a variable of cell 0 lies along an axis.
constexpr double node_offset(int variable, int axis) {
    return variable == axis ? 1 : 0.5;
}

inline Vector node_position(int variable, const Cell& cell) {
    return {static_cast<double>(cell[0]) + node_offset(variable, 0),
            static_cast<double>(cell[1]) + node_offset(variable, 1),
            static_cast<double>(cell[2]) + node_offset(variable, 2)};
}

/// The planes from `begin` up to, but without, `end`.
struct PlaneRange {
    Index begin = 0;
    Index end = 0;

    bool contains(Index k) const { return k >= begin && k < end; }
    Index size() const { return end - begin; }
};

}  // namespace spherebench::ibm
