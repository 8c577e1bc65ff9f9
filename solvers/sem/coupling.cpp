#include "spherebench/sem/coupling.hpp"

#include <numbers>

#include "spherebench/sem/gradient.hpp"
#include "spherebench/sem/pivot.hpp"

namespace spherebench::sem {

Coupling::Coupling(const Discretization& grid, const Helmholtz<VectorWave>& momentum,
                   const Projection& projection, double viscosity, const Freedoms& inertia)
    : parts_(grid.parts()), mobility_(36) {
    std::vector<VectorField> residuals;
    std::vector<Projection::Correction> corrections;
    for (int freedom = 0; freedom < 6; ++freedom) {
        VectorField velocity = wall_motion(grid, freedom);
        residuals.push_back(momentum.apply(velocity));
        VectorField interior = residuals.back();
        momentum.solve(interior);
        grid.velocity.for_each_node(
            [&](int block, int node) { velocity.block(block)[node] += -1.0 * interior.block(block)[node]; });

        const ScalarField flux = wall_flux(grid, freedom);
        Projection::Correction& correction = corrections.emplace_back(projection.make_correction());
        correction.potential = flux;
        for_each_part(parts_, [&](int part) { add_convergence(grid, part, velocity, correction.potential); });
        projection.solve(correction);
        responses_[freedom] = {{grid.velocity, velocity},
                               {grid.pressure, correction.potential},
                               {grid.pressure, correction.viscous},
                               {grid.pressure, flux}};
    }

    for (int j = 0; j < 6; ++j) {
        Freedoms load = viscous_load(residuals[j]);
        for (double& component : load) component = -component;
        add_pressure_load(corrections[j].potential, load);
        add_pressure_load(corrections[j].viscous, load);
        // The Laplacian's residual lacks the transposed part of the stress, whose torque is known exactly.
        if (j >= 3) load[j] -= viscosity * std::numbers::pi / 3;
        unit_loads_[j] = load;
        for (int i = 0; i < 6; ++i) mobility_[i * 6 + j] = (i == j ? inertia[i] : 0) - load[i];
    }
    exchange_pivots(mobility_, 6, 6);
}

Freedoms Coupling::viscous_load(const VectorField& right_side) const {
    std::vector<Freedoms> shares(parts_);
    for_each_part(parts_, [&](int part) {
        for (int i = 0; i < 6; ++i) shares[part][i] = responses_[i].velocity.dot(right_side, part);
    });
    Freedoms load{};
    for (const Freedoms& share : shares) {
        for (int i = 0; i < 6; ++i) load[i] += share[i];
    }
    return load;
}

void Coupling::add_pressure_load(const ScalarField& pressure, Freedoms& load) const {
    for (int i = 0; i < 6; ++i) load[i] -= responses_[i].wall_flux.dot(pressure);
}

Freedoms Coupling::solve(const Freedoms& load) const {
    Freedoms motion{};
    for (int i = 0; i < 6; ++i) {
        for (int j = 0; j < 6; ++j) motion[i] += mobility_[i * 6 + j] * load[j];
    }
    return motion;
}

Freedoms Coupling::response_load(const Freedoms& motion) const {
    Freedoms load{};
    for (int j = 0; j < 6; ++j) {
        for (int i = 0; i < 6; ++i) load[i] += unit_loads_[j][i] * motion[j];
    }
    return load;
}

void Coupling::add_response(const Freedoms& motion, int part, VectorField& velocity,
                            Projection::Correction& correction) const {
    for (int i = 0; i < 6; ++i) {
        responses_[i].velocity.add_to(velocity, part, motion[i]);
        responses_[i].potential.add_to(correction.potential, part, motion[i]);
        responses_[i].viscous.add_to(correction.viscous, part, motion[i]);
    }
}

}  // namespace spherebench::sem
