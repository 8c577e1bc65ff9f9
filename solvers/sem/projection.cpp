#include "spherebench/sem/projection.hpp"

#include <cmath>

#include "spherebench/sem/scheme.hpp"

namespace spherebench::sem {
namespace {

/// The integral of each basis function's magnitude: positive on the axis too, and on the safe side of the
/// consistent mass matrix.
std::vector<double> lumped_mass(const Discretization& grid) {
    std::vector<double> mass(grid.pressure.size());
    for (int element = 0; element < std::ssize(grid.mesh.elements); ++element) {
        for (int q = 0; q < grid.velocity.nodes_per_element(); ++q) {
            for (int a = 0; a < grid.pressure.nodes_per_element(); ++a) {
                mass[grid.pressure.nodes_of(element)[a]] +=
                    std::abs(grid.pressure.basis.product(q, a)) * grid.metrics_of(element)[q].volume;
            }
        }
    }
    return mass;
}

}  // namespace

Projection::Projection(const Discretization& grid, unsigned open, double viscosity, double time_step)
    : grid_(grid),
      poisson_(grid, grid.pressure, {.identity = 0, .diffusion = time_step / scheme::newest, .fixed = open}),
      viscous_weight_(grid.pressure.make_field<Lanes>()) {
    const std::vector<double> mass = lumped_mass(grid);
    for (int block = 0; block < grid.blocks(); ++block) {
        for (int node = 0; node < grid.pressure.size(); ++node) {
            viscous_weight_.block(block)[node] =
                static_cast<Real>(viscosity / mass[node]) * grid.pressure.free_modes(node, block, open);
        }
    }
}

Projection::Correction Projection::make_correction() const {
    return {grid_.pressure.make_field<Wave>(), grid_.pressure.make_field<Wave>()};
}

void Projection::solve(Correction& correction) const {
    grid_.pressure.add_shared(correction.potential);
    grid_.pressure.for_each_node([&](int block, int node) {
        correction.viscous.block(block)[node] =
            viscous_weight_.block(block)[node] * correction.potential.block(block)[node];
    });
    poisson_.solve(correction.potential);
}

}  // namespace spherebench::sem
