#pragma once

#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/sem/discretization.hpp"

namespace spherebench::sem {

/// Where the advection term takes the skew-symmetric form.
enum class SkewForm { far_field, everywhere };

/// Adds one part's share of the weak term ((u - frame) . grad) u to its slots of `result`.
///
/// In the coarse elements far from the sphere it is the mean of the convective and the divergence form, which
/// conserves energy on the discrete level too. The near field keeps the convective form: the other differs by
/// u div u, and where the fluid follows the sphere, u is large enough for that error to show in the path.
/// But a wake that breaks up near the sphere feeds scales that the mesh does not hold, and the convective
/// form lets them grow without bound. Such a flow needs the skew-symmetric form `everywhere`. Nodes on the
/// axis are then left out: they have no mass, so a force on them would call for a much shorter step.
///
/// Where fluid enters through the open side, a traction u_r u takes out the energy that it would bring in.
/// That is of second order in a weak disturbance, but without it a vortex that reaches the side makes the
/// solution diverge. With the skew-symmetric form `everywhere`, the traction also meets the fluid that the
/// frame's sideways motion sweeps in, and any that flows back through the outflow, so that no boundary brings
/// in energy.
void add_advection(const Discretization& grid, int part, const VectorField& velocity,
                   const protocol::Vector& frame, SkewForm form, VectorField& result);

}  // namespace spherebench::sem
