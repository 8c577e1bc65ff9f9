#include "spherebench/ibm/sweeper.hpp"

namespace spherebench::ibm {
namespace {

template <class Real>
Real outflow_courant(const FlowState<Real>& state, const Stage& stage) {
    return static_cast<Real>(stage.span * std::max<double>(state.inflow[2], 0));
}

}  // namespace

template <class Real>
Sweeper<Real>::Sweeper(Index n, PlaneRange slab)
    : n_(n),
      slab_(slab),
      transform_(n),
      storage_(4 * VelocityPlane<Real>::size(n) + 4 * Plane<Real>::size(n) + 9 * round_up(n, lanes<Real>)) {
    Real* next = storage_.data();
    const auto take = [&](Index count) { return std::exchange(next, next + count); };
    const Index padded = round_up(n, lanes<Real>);
    velocity_ = {take(VelocityPlane<Real>::size(n)), n};
    bottom_fluxes_ = take(3 * n * padded);
    south_fluxes_ = take(3 * padded);
    discarded_ = take(6 * padded);
    for (Plane<Real>* plane : {&lower_, &upper_, &potential_beyond_[0], &potential_beyond_[1]})
        *plane = {take(Plane<Real>::size(n)), n};
    predicted_beyond_ = take(3 * n * padded);
    outflow_ = {take(VelocityPlane<Real>::size(n)), n};
}

template <class Real>
void Sweeper<Real>::prepare(const FlowState<Real>& state, PlaneRange slab) {
    [[maybe_unused]] const FlushSubnormals flush;
    slab_ = slab;
    const auto [begin, end] = slab;
    largest_ = Pack<Real>{};
    for (const Index i : {0, 1})
        transform_.inverse(state.poisson.spectrum(std::min(end + i, state.grid.nz - 1)),
                           potential_beyond_[i]);
    std::copy_n(state.predicted.row(0, 0, end), state.predicted.plane_size(), predicted_beyond_);
    read(state, std::max<Index>(begin - 1, 0));
    if (begin == 0) {
        fill_inflow(state);
        std::swap(lower_, upper_);
    }
}

template <class Real>
void Sweeper<Real>::sweep(FlowState<Real>& state, const SweepOrder<Real>& order) {
    [[maybe_unused]] const FlushSubnormals flush;
    const auto lap = [&](std::string_view stage) {
        if (order.clock != nullptr) order.clock->lap(stage);
    };
    const auto variant = [&]<bool shifts>() {
        return order.stage.zeta == 0 ? &Sweeper::advance_plane<false, true, true>
               : order.stage.last    ? &Sweeper::advance_plane<true, false, shifts>
                                     : &Sweeper::advance_plane<true, true, shifts>;
    };
    const auto advance = state.shift == std::array<Real, 3>{} ? variant.template operator()<false>()
                                                              : variant.template operator()<true>();
    for (Index k = slab_.begin - 1; k < slab_.end; ++k) {
        if (slab_.contains(k) && order.held.contains(k) && order.observer) order.observer(k, velocity_);
        next_potential(state, k);
        if (slab_.contains(k + 1) && order.held.contains(k + 1)) {
            Real* const kept = order.held_potential + (k + 1 - order.held.begin) * n_ * n_;
            for (Index j = 0; j < n_; ++j) std::copy_n(lower_.row(j), n_, kept + j * n_);
        }
        lap("inverse transforms");

        prepare_outflow(state, order.stage, k);
        (this->*advance)(state, order, k);
        if (k == state.grid.nz - 1) convect_outflow(state, order.stage);
        lap("stencils");

        if (!left_over(state.grid, order.held, k)) transform_.forward(lower_, state.poisson.spectrum(k));
        lap("forward transforms");
    }
}

/// Leaves the potential of planes k + 1 and k + 2.
template <class Real>
void Sweeper<Real>::next_potential(const FlowState<Real>& state, Index k) {
    std::swap(lower_, upper_);
    if (k + 2 < slab_.end) {
        transform_.inverse(state.poisson.spectrum(k + 2), upper_);
    } else {
        std::swap(upper_, potential_beyond_[k + 2 - slab_.end]);
    }
    // The pressure does not act beyond the outflow.
    for (Index j = 0; k + 1 == state.grid.nz && j <= n_; ++j) {
        for (const Plane<Real>& plane : {lower_, upper_}) std::fill_n(plane.row(j), plane.pitch(), Real{0});
    }
}

/// Row by row: corrects plane k + 1, predicts plane k, and takes its divergence. A store that misses the
/// cache stalls those behind it, so each result overwrites what was just read: the prediction takes the place
/// of plane k + 1, and the divergence that of its potential, in `lower_`.
template <class Real>
template <bool reads_rates, bool writes_rates, bool shifts>
[[gnu::flatten]] void Sweeper<Real>::advance_plane(FlowState<Real>& state, const SweepOrder<Real>& order,
                                                   Index k) {
    const RowShape<Real> shape = this->shape();
    const Index row_size = 3 * shape.padded;
    const bool takes_divergence = !left_over(state.grid, order.held, k);
    const RateWeights<Real> weights{
        static_cast<Real>(order.stage.gamma / rate_scale), static_cast<Real>(order.stage.zeta / rate_scale),
        static_cast<Real>(order.stage.memory), static_cast<Real>(order.viscosity * rate_scale)};
    const Real* const predicted_above =
        k + 1 < slab_.end ? state.predicted.row(0, 0, k + 1) : predicted_beyond_;
    if (slab_.contains(k) && slab_.contains(k + 1)) state.predicted.swap_planes(k, k + 1);
    const Real* const next_spectrum = state.poisson.spectrum(std::min(k + 3, slab_.end - 1));
    const auto above = [&](Index j) {
        return Uncorrected<Real>{predicted_above + j * row_size, lower_.row(j), upper_.row(j), state.shift};
    };
    north_fluxes(shape, above(n_ - 1), velocity_.row(n_ - 1), weights.viscosity, south_fluxes_);
    for (Index j = 0; j < n_; ++j) {
        const bool own = k >= slab_.begin;
        const RowStep<Real> row{
            .velocity = velocity_.row(j),
            .south = south_fluxes_,
            .bottom = bottom_fluxes_ + j * row_size,
            .rates = own ? state.rates.row(0, j, k) : discarded_,
            .predicted = own ? state.predicted.row(0, j, k) : discarded_ + row_size,
            .v_south = takes_divergence && j > 0 ? state.predicted.row(1, j - 1, k) : discarded_,
            .w_below = takes_divergence ? state.predicted.row(2, j, k - 1) : discarded_,
            .divergence = lower_.row(j),
            .needed_next = next_spectrum + j * shape.padded};
        momentum_row<Real, reads_rates, writes_rates, shifts>(shape, above(j), row, weights);
        if constexpr (!writes_rates) largest_ = larger(largest_, largest_in_row(shape, row.velocity));
    }
    if (takes_divergence) divergence_row(shape, state.predicted, 0, k, lower_.row(0));
    velocity_.wrap_rows(n_);
}

template <class Real>
void Sweeper<Real>::transform_divergence(FlowState<Real>& state, Index k) {
    [[maybe_unused]] const FlushSubnormals flush;
    for (Index j = 0; j < n_; ++j) divergence_row(shape(), state.predicted, j, k, lower_.row(j));
    transform_.forward(lower_, state.poisson.spectrum(k));
}

template <class Real>
std::pair<VelocityPlane<Real>, Plane<Real>> Sweeper<Real>::read(const FlowState<Real>& state, Index k) {
    transform_.inverse(state.poisson.spectrum(k), lower_);
    transform_.inverse(state.poisson.spectrum(std::min(k + 1, state.grid.nz - 1)), upper_);
    for (Index j = 0; j < n_; ++j) {
        correct_row(shape(), {state.predicted.row(0, j, k), lower_.row(j), upper_.row(j), state.shift},
                    velocity_.row(j));
    }
    velocity_.wrap_rows(n_);
    return {velocity_, lower_};
}

template <class Real>
double Sweeper<Real>::largest_component() const {
    Real result = 0;
    for (Index lane = 0; lane < lanes<Real>; ++lane) result = std::max<Real>(result, largest_[lane]);
    return result;
}

/// Turns plane 0 into plane -1, such that the velocity at z = 0 is the inflow's.
template <class Real>
void Sweeper<Real>::fill_inflow(const FlowState<Real>& state) {
    for (Index j = -1; j <= n_; ++j) {
        for (const int c : {0, 1}) {
            for (Index i = -1; i <= n_; ++i)
                velocity_.row(j, c)[i] = 2 * state.inflow[c] - velocity_.row(j, c)[i];
        }
        std::fill_n(velocity_.row(j, 2) - 1, n_ + 2, state.inflow[2]);
    }
}

/// Keeps the last u and v within the box, and the w before the last. The last w is convected at once.
template <class Real>
void Sweeper<Real>::prepare_outflow(const FlowState<Real>& state, const Stage& stage, Index k) {
    if (k < state.grid.nz - 2) return;
    const Real courant = outflow_courant(state, stage);
    for (Index j = 0; j < n_; ++j) {
        for (const int c : {0, 1, 2}) {
            const Real* const now = velocity_.row(j, c);
            Real* const kept = outflow_.row(j, c);
            const bool convects = c == 2 && k == state.grid.nz - 1;
            for (Index i = 0; i < n_; ++i)
                kept[i] = convects ? now[i] - courant * (now[i] - kept[i]) : now[i];
        }
    }
}

/// Carries the velocity out of the box at the speed of the inflow, by upwind differences.
template <class Real>
void Sweeper<Real>::convect_outflow(FlowState<Real>& state, const Stage& stage) const {
    const Real courant = outflow_courant(state, stage);
    const Index nz = state.grid.nz;
    for (Index j = 0; j < n_; ++j) {
        for (const int c : {0, 1}) {
            const Real* const outer = velocity_.row(j, c);
            const Real* const inner = outflow_.row(j, c);
            Real* const out = state.predicted.row(c, j, nz);
            for (Index i = 0; i < n_; ++i) out[i] = outer[i] - courant * (outer[i] - inner[i]);
        }
        std::copy_n(outflow_.row(j, 2), n_, state.predicted.row(2, j, nz - 1));
        std::fill_n(state.predicted.row(2, j, nz), n_, state.inflow[2]);  // Unused, but bounded.
    }
}

template class Sweeper<float>;
template class Sweeper<double>;

}  // namespace spherebench::ibm
