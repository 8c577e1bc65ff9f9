#pragma once

#include "spherebench/ibm/flow.hpp"
#include "spherebench/ibm/settings.hpp"

namespace spherebench::ibm {

/// All that sets a scheme apart: its Traits, the grid's frame, and how it imposes no slip on the sphere. It
/// is made from the sphere at rest, and carries nothing from one stage to the next.
template <class Real>
class Wall {
public:
    virtual ~Wall() = default;

    /// Whether the sphere's motion would be unstable otherwise; see Simulation::accelerate().
    virtual bool needs_virtual_inertia(const Sphere&, double /*excess_density*/) const { return true; }
    /// What to add to every velocity before a step.
    virtual Vector steer(const Sphere&, const Vector& /*inflow*/) const { return {}; }
    /// Moves the sphere through the grid after a stage, or returns what to add to every velocity instead.
    virtual Vector follow(Sphere& sphere, const Vector& mean_velocity, const Stage& stage) const = 0;

    /// The planes that enforce() may change.
    virtual PlaneRange planes(const Sphere& sphere) const = 0;
    /// Receives each of those planes at the start of a stage. Any thread may call it.
    virtual void observe(Index /*k*/, const VelocityPlane<Real>& /*velocity*/) {}
    /// Forces the predicted velocity, and returns the reaction.
    virtual Load enforce(Flow<Real>& flow, const Sphere& sphere, const Stage& stage) = 0;
};

/// Runs `force(component)` for the three velocity components side by side, and adds their loads in order.
template <class Force>
Load sum_over_components(int threads, const Force& force) {
    std::array<Load, 3> loads;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (int c = 0; c < 3; ++c) {
        [[maybe_unused]] const FlushSubnormals flush;
        loads[c] = force(c);
    }
    for (int i = 0; i < 3; ++i) {
        loads[0].momentum[i] += loads[1].momentum[i] + loads[2].momentum[i];
        loads[0].angular_momentum[i] += loads[1].angular_momentum[i] + loads[2].angular_momentum[i];
    }
    return loads[0];
}

}  // namespace spherebench::ibm
