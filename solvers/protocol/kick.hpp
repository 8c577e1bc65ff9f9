#pragma once

#include "spherebench/protocol/request.hpp"
#include "spherebench/protocol/sphere_state.hpp"

namespace spherebench::protocol {

/// The seeded perturbation that breaks the flow's symmetry: a smooth horizontal push on the sphere, for t
/// from 1 to 5. Its direction turns as it acts, so that no mirror plane survives either. It keeps any
/// symmetry that the request asks for, and does not act on a sphere under a torque.
class Kick {
public:
    /// The option `kick` is the sideways speed that the push would give the sphere in an ideal fluid.
    explicit Kick(const Request& request);

    /// The force over the fluid's density and the sphere's volume; in these units the net weight is 1.
    Vector force(double time) const;

    /// The velocity of a fixed sphere through the ambient fluid. It rises smoothly to the stream's by t = 1,
    /// and the push then moves the sphere sideways by a little.
    Vector held_velocity(double time) const;

private:
    double impulse_;
    double direction_;
    double turn_;
};

}  // namespace spherebench::protocol
