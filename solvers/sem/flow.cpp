#include "spherebench/sem/flow.hpp"

#include <numbers>

#include "spherebench/sem/advection.hpp"
#include "spherebench/sem/gradient.hpp"
#include "spherebench/sem/scheme.hpp"

namespace spherebench::sem {
namespace {

Freedoms sphere_inertia(double density) {
    const double mass = density * std::numbers::pi / 6;
    return {mass, mass, mass, mass / 10, mass / 10, mass / 10};
}

}  // namespace

Flow::Flow(const Discretization& grid, const FlowParameters& parameters)
    : state(grid),
      grid_(grid),
      parameters_(parameters),
      inertia_(sphere_inertia(parameters.density_ratio / parameters.time_step)),
      momentum_(
          grid, grid.velocity,
          {scheme::newest / parameters.time_step, parameters.viscosity, boundary::wall | boundary::inflow}),
      projection_(grid, boundary::outflow | (parameters.slip_side ? 0 : boundary::side), parameters.viscosity,
                  parameters.time_step),
      coupling_(grid, momentum_, projection_, parameters.viscosity,
                sphere_inertia(scheme::newest * parameters.density_ratio / parameters.time_step)),
      to_force_(grid.mass.size(), -1),
      advection_(grid.velocity.make_field<VectorWave>()),
      correction_(projection_.make_correction()) {
    // Nodes on the axis have no mass, and follow their neighbours in the next viscous solve.
    for (const double mass : grid.mass) {
        to_correction_.push_back(
            static_cast<Real>(mass > 0 ? -parameters.time_step / (scheme::newest * mass) : 0));
    }
    for (int node = 0; parameters.slip_side && node < grid.velocity.size(); ++node) {
        if ((grid.velocity.boundaries[node] & boundary::side) != 0) slip_nodes_.push_back(node);
    }
}

void Flow::advance(const Freedoms& applied, protocol::StageClock& clock,
                   const VectorField* body_force_change) {
    Freedoms load = step_at_rest(clock, body_force_change);
    for (int i = 0; i < 6; ++i) {
        load[i] += applied[i] - std::exchange(state.load[i], applied[i]);
        for (int j = 0; j < 3; ++j) load[i] += inertia_[i] * scheme::past[j] * state.change.motion[j][i];
    }
    correct(coupling_.solve(load));
    clock.lap("sphere and correction");
}

Freedoms Flow::drive(const Freedoms& motion, protocol::StageClock& clock) {
    Freedoms change = motion;
    for (int i = 0; i < 6 && !state.start; ++i) change[i] -= state.motion[i];
    const Freedoms at_rest = step_at_rest(clock, nullptr);
    const Freedoms response = coupling_.response_load(change);
    for (int i = 0; i < 6; ++i) state.load[i] += at_rest[i] + response[i];
    correct(change);
    clock.lap("sphere and correction");
    return state.load;
}

/// The part of a step that is solved with the wall at rest. Returns its load on the sphere. From here on, all
/// but the advection term are changes since the last step.
Freedoms Flow::step_at_rest(protocol::StageClock& clock, const VectorField* body_force) {
    const int parts = grid_.parts();
    // The velocity's field holds the right-hand side of its equation between combine_past() and the solve.
    VectorField& velocity = state.change.velocity;
    [[maybe_unused]] const simd::FlushSubnormals flush;
    clock.start();

    find_advection(state.velocity, state.motion);
    clock.lap("advection");

    combine_past(body_force);
    for_each_part(parts,
                  [&](int part) { add_gradient(grid_, part, state.change.pressure, to_force_, velocity); });
    grid_.velocity.add_shared(velocity);
    Freedoms load = coupling_.viscous_load(velocity);
    clock.lap("right-hand side");

    remove_flux_through_side();
    momentum_.solve(velocity);
    remove_flux_through_side();
    clock.lap("viscous solve");

    for_each_part(parts, [&](int part) { add_convergence(grid_, part, velocity, correction_.potential); });
    clock.lap("divergence");

    projection_.solve(correction_);
    clock.lap("pressure solve");

    for (const ScalarField* part : {&state.change.pressure, &correction_.potential, &correction_.viscous}) {
        coupling_.add_pressure_load(*part, load);
    }
    return load;
}

void Flow::find_advection(const VectorField& velocity, const Freedoms& motion) {
    const protocol::Vector frame{motion[0], motion[1], motion[2]};
    for_each_part(grid_.parts(), [&](int part) {
        add_advection(grid_, part, velocity, frame, parameters_.skew_form, advection_);
    });
    grid_.velocity.add_shared(advection_);
}

void Flow::start_from(LinearState now) {
    using scheme::extrapolation;
    using scheme::past;
    now.motion.fill(now.motion[0]);
    find_advection(now.velocity, now.motion[0]);
    grid_.velocity.for_each_node([&](int block, int node) {
        const VectorWave momentum =
            grid_.mass[node] / parameters_.time_step * now.velocity.block(block)[node];
        const VectorWave advection = std::exchange(advection_.block(block)[node], VectorWave{});
        const VectorWave after = past[2] * momentum - extrapolation[2] * advection;
        now.momentum_after.block(block)[node] = after;
        now.momentum_next.block(block)[node] = after + past[1] * momentum - extrapolation[1] * advection;
    });
    state.restart(std::move(now));
}

void Flow::combine_past(const VectorField* body_force) {
    const double rate = 1 / parameters_.time_step;
    grid_.velocity.for_each_node([&](int block, int node) {
        VectorWave& velocity = state.change.velocity.block(block)[node];
        VectorWave& next = state.change.momentum_next.block(block)[node];
        VectorWave& after = state.change.momentum_after.block(block)[node];
        const VectorWave momentum = rate * grid_.mass[node] * velocity;
        const VectorWave term = std::exchange(advection_.block(block)[node], VectorWave{});
        const VectorWave advection = term - std::exchange(state.advection.block(block)[node], term);
        velocity = next + scheme::past[0] * momentum + -scheme::extrapolation[0] * advection;
        next = after + scheme::past[1] * momentum + -scheme::extrapolation[1] * advection;
        after = scheme::past[2] * momentum + -scheme::extrapolation[2] * advection;
        if (body_force != nullptr) velocity += grid_.mass[node] * body_force->block(block)[node];
    });
}

/// A free-slip wall would couple the Cartesian components. Instead the radial one is removed at its nodes,
/// before and after the solve, which spreads a fraction nu dt / h^2 of it to their neighbours.
void Flow::remove_flux_through_side() {
    const int blocks = grid_.blocks();
    for (const int node : slip_nodes_) {
        std::array<VectorWave, most_blocks> radial{};
        for (int block = 0; block < blocks; ++block) radial[block] = state.change.velocity.block(block)[node];
        turn_components<Turn::to_polar>(radial.data(), blocks);
        for (VectorWave& wave : radial) wave = {.x = -1.0 * wave.x};
        turn_components<Turn::to_cartesian>(radial.data(), blocks);
        for (int block = 0; block < blocks; ++block) {
            state.change.velocity.block(block)[node] +=
                grid_.velocity.free_modes(node, block, 0) * radial[block];
        }
    }
}

/// Mirrored in y = 0, the pressure and the velocity's x and z are even in the angle, and its y is odd.
void Flow::keep_mirror_plane() {
    grid_.velocity.for_each_node([&](int block, int node) {
        VectorWave& velocity = state.change.velocity.block(block)[node];
        velocity.x.sin = velocity.y.cos = velocity.z.sin = Lanes{};
    });
    grid_.pressure.for_each_node(
        [&](int block, int node) { state.change.pressure.block(block)[node].sin = Lanes{}; });
    for (const int across : {1, 3, 5}) state.change.motion[0][across] = 0;
}

void Flow::correct(const Freedoms& motion_change) {
    state.change.motion = {motion_change, state.change.motion[0], state.change.motion[1]};
    for_each_part(grid_.parts(), [&](int part) {
        coupling_.add_response(motion_change, part, state.change.velocity, correction_);
    });
    for_each_part(grid_.parts(), [&](int part) {
        add_gradient(grid_, part, correction_.potential, to_correction_, state.change.velocity);
    });
    grid_.velocity.add_shared(state.change.velocity);
    grid_.pressure.for_each_node([&](int block, int node) {
        state.change.pressure.block(block)[node] +=
            std::exchange(correction_.potential.block(block)[node], Wave{}) +
            correction_.viscous.block(block)[node];
    });
    if (parameters_.mirrored) keep_mirror_plane();
    state.add_change(grid_);
}

}  // namespace spherebench::sem
