#pragma once

#include <array>
#include <vector>

#include "spherebench/protocol/stage_clock.hpp"
#include "spherebench/sem/advection.hpp"
#include "spherebench/sem/coupling.hpp"
#include "spherebench/sem/state.hpp"

namespace spherebench::sem {

struct FlowParameters {
    double viscosity;
    double density_ratio;
    double time_step;
    /// The cylinder's side is a free-slip wall, not an open boundary.
    bool slip_side = false;
    /// The flow keeps the mirror plane y = 0, even where round-off would grow across it.
    bool mirrored = false;
    SkewForm skew_form = SkewForm::far_field;
};

/// The Navier-Stokes equations around a free sphere, in a frame that moves with its centre (Uhlmann & Dusek
/// 2014, section 2). Fluid and sphere start from rest. The velocity is zero at the inflow. On the open
/// boundaries, its normal derivative and the pressure are zero.
class Flow {
public:
    Flow(const Discretization& grid, const FlowParameters& parameters);

    /// Advances by one step, under a force and torque on the sphere. A force on the fluid is given by its
    /// change since the last step.
    void advance(const Freedoms& applied, protocol::StageClock& clock,
                 const VectorField* body_force_change = nullptr);

    /// Advances by one step in which the sphere's motion becomes `motion`. Returns the fluid's load on it.
    Freedoms drive(const Freedoms& motion, protocol::StageClock& clock);

    /// Goes on from the velocity, the pressure and the newest motion of `now`, as if they had been steady.
    void start_from(LinearState now);

    FlowState state;

private:
    Freedoms step_at_rest(protocol::StageClock& clock, const VectorField* body_force);
    void find_advection(const VectorField& velocity, const Freedoms& motion);
    void keep_mirror_plane();
    void combine_past(const VectorField* body_force);
    void remove_flux_through_side();
    void correct(const Freedoms& motion_change);

    const Discretization& grid_;
    FlowParameters parameters_;
    /// The sphere's mass and moment of inertia over the time step.
    Freedoms inertia_;
    Helmholtz<VectorWave> momentum_;
    Projection projection_;
    Coupling coupling_;
    std::vector<int> slip_nodes_;
    /// By node: what turns a weak gradient into a force, and into a correction of the velocity.
    std::vector<Real> to_force_;
    std::vector<Real> to_correction_;
    /// Work fields. The advection term and the potential are zero between steps.
    VectorField advection_;
    Projection::Correction correction_;
};

}  // namespace spherebench::sem
