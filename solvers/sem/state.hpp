#pragma once

#include <array>
#include <optional>

#include "spherebench/sem/rigid_wall.hpp"

namespace spherebench::sem {

/// The part of the state on which a step acts linearly, once the advection term is given. `momentum_next` and
/// `momentum_after` hold what past steps have already contributed to the next step and to the one after it.
struct LinearState {
    /// All zero.
    explicit LinearState(const Discretization& grid);

    VectorField velocity;
    VectorField momentum_next;
    VectorField momentum_after;
    ScalarField pressure;
    /// The sphere's motion, the newest first.
    std::array<Freedoms, 3> motion{};
};

/// All that the next step depends on.
///
/// Near a steady state, a step changes the flow by less than single precision resolves. Rounding would then
/// stop the flow short of that state, or keep it oscillating. So the scheme computes the change from one step
/// to the next, whose rounding error is as small as the change, and adds it by Kahan's compensated sum.
struct FlowState {
    /// At rest.
    explicit FlowState(const Discretization& grid);

    /// Starts from a state of which the last change is not known.
    void restart(LinearState whole);
    /// Adds the change that a step has just computed.
    void add_change(const Discretization& grid);

    /// Relative to the ambient fluid.
    VectorField velocity;
    ScalarField pressure;
    Freedoms motion{};
    /// What rounding left out of the two fields.
    VectorField velocity_remainder;
    ScalarField pressure_remainder;

    /// The last step's advection term, and its load: the one applied to a free sphere, or the fluid's on a
    /// driven one.
    VectorField advection;
    Freedoms load{};
    LinearState change;
    /// After restart(): a copy of `change`, which is the whole state until the next step.
    std::optional<LinearState> start;
};

}  // namespace spherebench::sem
