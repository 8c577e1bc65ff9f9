#pragma once

#include "spherebench/sem/discretization.hpp"

namespace spherebench::sem {

/// Adds one part's share of the integrals of v . grad(scalar), for each velocity basis function v, to its
/// slots of `result`, each times its node's weight.
void add_gradient(const Discretization& grid, int part, const ScalarField& scalar,
                  const std::vector<Real>& weights, VectorField& result);

/// The adjoint: adds the integrals of velocity . grad(q) for each pressure basis function q. That is the
/// weak form of minus the divergence, less the flux through the boundary.
void add_convergence(const Discretization& grid, int part, const VectorField& velocity, ScalarField& result);

}  // namespace spherebench::sem
