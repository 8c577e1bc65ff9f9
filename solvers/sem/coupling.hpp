#pragma once

#include <array>
#include <vector>

#include "spherebench/sem/helmholtz.hpp"
#include "spherebench/sem/projection.hpp"
#include "spherebench/sem/rigid_wall.hpp"
#include "spherebench/sem/sparse.hpp"

namespace spherebench::sem {

/// Couples the fluid and the sphere implicitly, so that any density ratio is stable.
///
/// A step is linear in the sphere's six new velocities. So it is solved with the sphere at rest, and the
/// responses to unit motions, solved once, are added in the amounts that satisfy Newton's laws. Loads are
/// the weak residual of the momentum equation at the wall, and need no derivative of the velocity.
class Coupling {
public:
    /// `inertia` multiplies the sphere's new velocities in its equations of motion.
    Coupling(const Discretization& grid, const Helmholtz<VectorWave>& momentum, const Projection& projection,
             double viscosity, const Freedoms& inertia);

    /// The load on a sphere at rest, without the pressure on its wall. Because the operator is symmetric,
    /// this is the product of the unit responses with the momentum equation's right-hand side.
    Freedoms viscous_load(const VectorField& right_side) const;

    /// Adds the load of a pressure on the wall.
    void add_pressure_load(const ScalarField& pressure, Freedoms& load) const;

    /// The sphere's new velocities, under all of `load` that does not depend on them.
    Freedoms solve(const Freedoms& load) const;

    /// The load that the fluid's response adds, if the sphere's new velocities are `motion`.
    Freedoms response_load(const Freedoms& motion) const;

    /// Adds one part's share of the response to `motion`.
    void add_response(const Freedoms& motion, int part, VectorField& velocity,
                      Projection::Correction& correction) const;

private:
    struct Response {
        Sparse<VectorWave> velocity;
        Sparse<Wave> potential;
        Sparse<Wave> viscous;
        Sparse<Wave> wall_flux;
    };

    int parts_;
    std::array<Response, 6> responses_;
    std::array<Freedoms, 6> unit_loads_{};
    std::vector<double> mobility_;
};

}  // namespace spherebench::sem
