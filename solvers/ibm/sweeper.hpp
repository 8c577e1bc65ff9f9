#pragma once

#include <functional>

#include "spherebench/ibm/poisson.hpp"
#include "spherebench/ibm/stage.hpp"
#include "spherebench/ibm/stencils.hpp"
#include "spherebench/protocol/stage_clock.hpp"

namespace spherebench::ibm {

/// The arrays that cover the grid. Between stages the velocity is `predicted`, less the gradient of the
/// potential whose spectrum `poisson` holds, plus `shift`.
template <class Real>
struct FlowState {
    explicit FlowState(const Grid& size) : grid(size), predicted(size), rates(size, 1), poisson(size) {}

    Grid grid;
    VectorField<Real> predicted;  ///< Plane -1 holds the inflow's w, and plane nz the outflow's u and v.
    VectorField<Real> rates;
    Poisson<Real> poisson;
    std::array<Real, 3> inflow{};
    std::array<Real, 3> shift{};
};

/// A callback that receives a plane of the divergence-free velocity.
template <class Real>
using Observer = std::function<void(Index k, const VelocityPlane<Real>&)>;

/// What a sweep is to do.
template <class Real>
struct SweepOrder {
    Stage stage;
    double viscosity = 0;
    PlaneRange held;                 ///< Planes whose divergence must wait for the wall.
    Real* held_potential = nullptr;  ///< Receives the potential of those planes, n x n numbers each.
    Observer<Real> observer;         ///< Of the same planes, if there is one.
    protocol::StageClock* clock = nullptr;
};

/// Sweeps upwards through one thread's slab of planes, with a few planes of working storage.
///
/// A sweep ends one stage and begins the next while a plane is in cache: inverse transform, correction,
/// momentum, divergence, forward transform. So each array crosses the memory bus once a stage.
template <class Real>
class Sweeper {
public:
    Sweeper(Index n, PlaneRange slab);

    /// Takes a slab, and reads what it needs of the others. Every sweeper must have done so before any
    /// sweeps.
    void prepare(const FlowState<Real>& state, PlaneRange slab);
    /// Predicts the slab's velocity, and transforms its divergence on the planes that are not left_over().
    void sweep(FlowState<Real>& state, const SweepOrder<Real>& order);

    /// Whether a plane's divergence depends on values that the sweep does not have.
    bool left_over(const Grid& grid, PlaneRange held, Index k) const {
        return k <= slab_.begin || k == grid.nz - 1 || held.contains(k);
    }
    void transform_divergence(FlowState<Real>& state, Index k);

    /// The divergence-free velocity and the potential of any plane, valid until the next call of any kind.
    std::pair<VelocityPlane<Real>, Plane<Real>> read(const FlowState<Real>& state, Index k);

    PlaneRange slab() const { return slab_; }
    /// The largest velocity component that the last sweep met, if it ended a step.
    double largest_component() const;

private:
    RowShape<Real> shape() const { return RowShape<Real>(n_); }
    void fill_inflow(const FlowState<Real>& state);
    void next_potential(const FlowState<Real>& state, Index k);
    void prepare_outflow(const FlowState<Real>& state, const Stage& stage, Index k);
    void convect_outflow(FlowState<Real>& state, const Stage& stage) const;
    template <bool reads_rates, bool writes_rates, bool shifts>
    void advance_plane(FlowState<Real>& state, const SweepOrder<Real>& order, Index k);

    Index n_;
    Pack<Real> largest_{};
    PlaneRange slab_;
    PlaneTransform<Real> transform_;
    LargeArray<Real> storage_;
    VelocityPlane<Real> velocity_;  ///< Of the plane in hand.
    VelocityPlane<Real> outflow_;   ///< What the outflow needs of the planes before it.
    Plane<Real> lower_, upper_;     ///< The potential on either side of the w of the plane above.
    /// The first two planes of the potential above the slab, and the first of the prediction.
    std::array<Plane<Real>, 2> potential_beyond_;
    Real* predicted_beyond_;
    Real *south_fluxes_, *bottom_fluxes_;
    Real* discarded_;  ///< Takes the rows of the plane below the slab, which is passed only for its fluxes.
};

}  // namespace spherebench::ibm
