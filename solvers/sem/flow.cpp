#include "spherebench/sem/flow.hpp"

#include <numbers>

#include "spherebench/sem/advection.hpp"
#include "spherebench/sem/gradient.hpp"
#include "spherebench/sem/scheme.hpp"

namespace spherebench::sem {
namespace {

FlowState at_rest(const Discretization& grid) {
    const VectorField vector = grid.velocity.make_field<VectorWave>();
    return {vector, vector, vector, grid.pressure.make_field<Wave>()};
}

Freedoms sphere_inertia(double density) {
    const double mass = density * std::numbers::pi / 6;
    return {mass, mass, mass, mass / 10, mass / 10, mass / 10};
}

}  // namespace

Flow::Flow(const Discretization& grid, const FlowParameters& parameters)
    : state(at_rest(grid)),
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
        to_correction_.push_back(mass > 0 ? -parameters.time_step / (scheme::newest * mass) : 0);
    }
    for (int node = 0; parameters.slip_side && node < grid.velocity.size(); ++node) {
        if ((grid.velocity.boundaries[node] & boundary::side) != 0) slip_nodes_.push_back(node);
    }
}

void Flow::advance(const Freedoms& applied, protocol::StageClock& clock, const VectorField* body_force) {
    Freedoms load = step_at_rest(clock, body_force);
    for (int i = 0; i < 6; ++i) {
        load[i] += applied[i];
        for (int j = 0; j < 3; ++j) load[i] += inertia_[i] * scheme::past[j] * state.motion[j][i];
    }
    correct(coupling_.solve(load));
    clock.lap("sphere and correction");
}

Freedoms Flow::drive(const Freedoms& motion, protocol::StageClock& clock) {
    Freedoms load = step_at_rest(clock, nullptr);
    const Freedoms response = coupling_.response_load(motion);
    for (int i = 0; i < 6; ++i) load[i] += response[i];
    correct(motion);
    clock.lap("sphere and correction");
    return load;
}

/// The part of a step that is solved with the wall at rest. Returns its load on the sphere.
Freedoms Flow::step_at_rest(protocol::StageClock& clock, const VectorField* body_force) {
    const int parts = grid_.parts();
    // The velocity's field holds the right-hand side of its equation between combine_past() and the solve.
    VectorField& velocity = state.velocity;
    const protocol::Vector frame{state.motion[0][0], state.motion[0][1], state.motion[0][2]};
    [[maybe_unused]] const simd::FlushSubnormals flush;
    clock.start();

    for_each_part(parts, [&](int part) { add_advection(grid_, part, velocity, frame, advection_); });
    grid_.velocity.add_shared(advection_);
    clock.lap("advection");

    combine_past(body_force);
    for_each_part(parts, [&](int part) { add_gradient(grid_, part, state.pressure, to_force_, velocity); });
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

    for (const ScalarField* part : {&state.pressure, &correction_.potential, &correction_.viscous}) {
        coupling_.add_pressure_load(*part, load);
    }
    return load;
}

void Flow::combine_past(const VectorField* body_force) {
    const double rate = 1 / parameters_.time_step;
    grid_.velocity.for_each_node([&](int block, int node) {
        VectorWave& velocity = state.velocity.block(block)[node];
        VectorWave& next = state.momentum_next.block(block)[node];
        VectorWave& after = state.momentum_after.block(block)[node];
        const VectorWave momentum = rate * grid_.mass[node] * velocity;
        const VectorWave advection = std::exchange(advection_.block(block)[node], VectorWave{});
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
        for (int block = 0; block < blocks; ++block) radial[block] = state.velocity.block(block)[node];
        turn_components<Turn::to_polar>(radial.data(), blocks);
        for (VectorWave& wave : radial) wave = {.x = -1.0 * wave.x};
        turn_components<Turn::to_cartesian>(radial.data(), blocks);
        for (int block = 0; block < blocks; ++block) {
            state.velocity.block(block)[node] += grid_.velocity.free_modes(node, block, 0) * radial[block];
        }
    }
}

/// Mirrored in y = 0, the pressure and the velocity's x and z are even in the angle, and its y is odd.
void Flow::keep_mirror_plane() {
    grid_.velocity.for_each_node([&](int block, int node) {
        VectorWave& velocity = state.velocity.block(block)[node];
        velocity.x.sin = velocity.y.cos = velocity.z.sin = Lanes{};
    });
    grid_.pressure.for_each_node(
        [&](int block, int node) { state.pressure.block(block)[node].sin = Lanes{}; });
    for (const int across : {1, 3, 5}) state.motion[0][across] = 0;
}

void Flow::correct(const Freedoms& motion) {
    state.motion = {motion, state.motion[0], state.motion[1]};
    for_each_part(grid_.parts(),
                  [&](int part) { coupling_.add_response(motion, part, state.velocity, correction_); });
    for_each_part(grid_.parts(), [&](int part) {
        add_gradient(grid_, part, correction_.potential, to_correction_, state.velocity);
    });
    grid_.velocity.add_shared(state.velocity);
    grid_.pressure.for_each_node([&](int block, int node) {
        state.pressure.block(block)[node] += std::exchange(correction_.potential.block(block)[node], Wave{}) +
                                             correction_.viscous.block(block)[node];
    });
    if (parameters_.mirrored) keep_mirror_plane();
}

}  // namespace spherebench::sem
