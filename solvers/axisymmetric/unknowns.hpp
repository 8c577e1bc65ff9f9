#pragma once

#include <vector>

#include "spherebench/axisymmetric/mesh.hpp"

namespace spherebench::axisymmetric {

/// Where each value of a flow is in its vector: first the sphere's velocity, then the fluid's velocities,
/// then the pressures, which have one point fewer along an edge (a Taylor-Hood pair).
struct Unknowns {
    /// A value that a boundary condition holds at zero.
    static constexpr int none = -1;
    /// The sphere's velocity along z, which is also the fluid's at every node on the sphere.
    static constexpr int sphere = 0;

    Unknowns(const Mesh& mesh, int points);

    /// For each element: its axial velocities, radial velocities and pressures, with xi running fastest, and
    /// last the sphere's velocity, with which the mesh moves.
    std::vector<std::vector<int>> of_element;
    /// How many are velocities.
    int velocities = 0;
    int size = 1;
};

}  // namespace spherebench::axisymmetric
