#pragma once

#include "spherebench/ibm/field.hpp"

/// The finite differences, one row at a time. Where a pointer leads to a row of u, those of v and w follow
/// it.
namespace spherebench::ibm {

/// What the row operations share.
template <class Real>
struct RowShape {
    explicit RowShape(Index size) : n(size), padded(round_up(size, lanes<Real>)) {}

    /// That of a Plane.
    Index pitch() const { return padded + lanes<Real>; }

    void clear_padding(Real* row) const {
        if (n != padded) std::fill(row + n, row + padded, Real{0});
    }

    /// A PlaneTransform reads two packs at a time.
    void clear_for_transform(Real* row) const {
        const Index end = round_up(n, 2 * lanes<Real>);
        if (n != end) std::fill(row + n, row + end, Real{0});
    }

    Index n;
    Index padded;  ///< The pitch of a VectorField.
};

/// A predicted row, with what makes it divergence-free: the potential on either side of its w.
template <class Real>
struct Uncorrected {
    const Real* predicted;
    const Real* potential;
    const Real* potential_above;
    std::array<Real, 3> shift;  ///< The change of frame.

    /// Without `shifts`, the shift must be zero.
    template <bool shifts = true>
    [[gnu::always_inline]] std::array<Pack<Real>, 3> corrected(const RowShape<Real>& shape, Index i) const {
        const Pack<Real> here = load(potential + i);
        const auto component = [&](Index c, const Real* ahead) {
            const Pack<Real> value = load(predicted + c * shape.padded + i);
            return (shifts ? value + shift[c] : value) + (here - load(ahead + i));
        };
        return {component(0, potential + 1), component(1, potential + shape.pitch()),
                component(2, potential_above)};
    }
};

template <class Real>
inline void fill_halo(const RowShape<Real>& shape, Real* velocity) {
    for (Real* row : {velocity, velocity + shape.pitch(), velocity + 2 * shape.pitch()}) {
        shape.clear_padding(row);
        row[-1] = row[shape.n - 1];
        row[shape.n] = row[0];
    }
}

template <class Real>
inline void correct_row(const RowShape<Real> shape, const Uncorrected<Real> row, Real* out) {
    for (Index i = 0; i < shape.padded; i += lanes<Real>) {
        const auto values = row.corrected(shape, i);
        for (Index c = 0; c < 3; ++c) store(out + c * shape.pitch() + i, values[c]);
    }
    fill_halo(shape, out);
}

/// Rates are kept this many times too large, which saves halving each interpolated velocity.
inline constexpr int rate_scale = 4;

/// A stage's weights and the viscosity, for rates of that scale.
template <class Real>
struct RateWeights {
    Real gamma;
    Real zeta;
    Real memory;
    Real viscosity;
};

/// The flux of momentum through the upper sides of a cell's three control volumes, less a constant.
///
/// In a divergence-free flow the symmetric viscous stress gives the same force as the Laplacian, so six
/// fluxes serve for nine. With a and b the sums of two neighbours, whose differences are a - 2 u and b - 2 v,
/// a flux is a b - nu (a - 2 u + b - 2 v) = (a - nu) (b - nu) + 2 nu (u + v) - nu^2.
template <class Real>
struct Fluxes {
    [[gnu::always_inline]] Fluxes(const Real* velocity, Index pitch, const std::array<Pack<Real>, 3>& above,
                                  Real nu)
        : here{load(velocity), load(velocity + pitch), load(velocity + 2 * pitch)} {
        const auto [u, v, w] = std::array{here[0] - nu, here[1] - nu, here[2] - nu};
        const auto east = [&](Index c) { return load(velocity + c * pitch + 1); };
        const auto north = [&](Index c) { return load(velocity + (3 + c) * pitch); };
        // in_register() fixes which products are fused with a sum, so that every caller rounds alike.
        const Pack<Real> v_stress = in_register(2 * nu * here[1]);
        const Pack<Real> w_stress = in_register(2 * nu * here[2]);
        const auto along = [&](Index c, Pack<Real> sum) { return sum * sum + in_register(4 * nu * here[c]); };
        xx = along(0, u + east(0));
        xy = (u + north(0)) * (v + east(1)) + (2 * nu * here[0] + v_stress);
        xz = (u + above[0]) * (w + east(2)) + (2 * nu * here[0] + w_stress);
        yy = along(1, v + north(1));
        yz = (v + above[1]) * (w + north(2)) + (v_stress + w_stress);
        zz = along(2, w + above[2]);
    }

    std::array<Pack<Real>, 3> here;
    Pack<Real> xx, xy, xz, yy, yz, zz;
};

/// What a row's step changes. The fluxes lie pack by pack, with the three components together.
template <class Real>
struct RowStep {
    Real* velocity;  ///< Divergence-free. It is replaced by that of the row above.
    Real* south;     ///< The fluxes from the row before, which are replaced by this row's.
    Real* bottom;    ///< The same for the plane below.
    Real* rates;     ///< Carried between stages.
    Real* predicted;
    const Real* v_south;  ///< Predicted, as is the next.
    const Real* w_below;
    Real* divergence;
    const Real* needed_next;  ///< A row's worth of numbers to bring into cache meanwhile.
};

/// The fluxes that the last row of a plane sends to the first.
template <class Real>
inline void north_fluxes(const RowShape<Real> shape, const Uncorrected<Real> above, const Real* velocity,
                         Real nu, Real* out) {
    for (Index i = 0; i < shape.padded; i += lanes<Real>) {
        const Fluxes<Real> flux(velocity + i, shape.pitch(), above.corrected(shape, i), nu);
        store(out + 3 * i, flux.xy);
        store(out + 3 * i + lanes<Real>, flux.yy);
        store(out + 3 * i + 2 * lanes<Real>, flux.yz);
    }
}

/// Corrects the row above, predicts this one from the fluxes through its control volumes, and takes its
/// divergence, rounded as by divergence_row(). The prediction and the divergence may overwrite the row above
/// and its `potential`.
template <class Real, bool reads_rates, bool writes_rates, bool shifts>
inline void momentum_row(const RowShape<Real> shape, const Uncorrected<Real> above, const RowStep<Real> row,
                         const RateWeights<Real> weights) {
    const Index last = shape.n - lanes<Real>;
    const Fluxes<Real> end(row.velocity + last, shape.pitch(), above.corrected(shape, last),
                           weights.viscosity);
    std::array west{end.xx, end.xy, end.xz};
    Pack<Real> u_west{};
    // Without these prefetches the stencils take twice as long.
    const Index prefetch_lead = 4 * 3 * shape.padded;
    for (Index i = 0; i < shape.padded; i += lanes<Real>) {
        const auto top = above.template corrected<shifts>(shape, i);
        const Fluxes<Real> flux(row.velocity + i, shape.pitch(), top, weights.viscosity);
        const auto advance = [&](Index c, Pack<Real> east, Pack<Real> north, Pack<Real> upper) {
            const Index at = 3 * i + c * lanes<Real>;
            const Pack<Real> rate = (shift_in<Real>(west[c], east) - east) +
                                    ((load(row.south + at) - north) + (load(row.bottom + at) - upper));
            west[c] = east;
            store(row.south + at, north);
            store(row.bottom + at, upper);
            store(row.velocity + c * shape.pitch() + i, top[c]);
            Real* const rates = row.rates + c * shape.padded + i;
            const Pack<Real> stored = reads_rates ? in_register(load(rates)) : Pack<Real>{};
            const Pack<Real> start = reads_rates ? flux.here[c] + weights.zeta * stored : flux.here[c];
            const Pack<Real> predicted = in_register(start + weights.gamma * rate);
            store(row.predicted + c * shape.padded + i, predicted);
            if constexpr (writes_rates) store(rates, reads_rates ? rate + weights.memory * stored : rate);
            if (c * pack_bytes % 64 == 0) {
                __builtin_prefetch(row.rates + prefetch_lead + at);
                __builtin_prefetch(above.predicted + prefetch_lead + at);
            }
            return predicted;
        };
        const Pack<Real> u = advance(0, flux.xx, flux.xy, flux.xz);
        Pack<Real> divergence = u - shift_in<Real>(u_west, u);
        u_west = u;
        divergence += advance(1, flux.xy, flux.yy, flux.yz) - load(row.v_south + i);
        divergence += advance(2, flux.xz, flux.yz, flux.zz) - load(row.w_below + i);
        store(row.divergence + i, divergence);
        __builtin_prefetch(row.w_below + 3 * shape.padded + i);
        prefetch(row.needed_next + i, 1);
    }
    row.divergence[0] -= row.predicted[shape.n - 1];
    shape.clear_for_transform(row.divergence);
    fill_halo(shape, row.velocity);
    for (Index c = 0; c < 3; ++c) shape.clear_padding(row.predicted + c * shape.padded);
}

/// The largest component of a row of a VelocityPlane, in each lane.
template <class Real>
inline Pack<Real> largest_in_row(const RowShape<Real> shape, const Real* velocity) {
    Pack<Real> most{};
    Pack<Real> least{};
    for (Index i = 0; i < shape.padded; i += lanes<Real>) {
        const std::array at{load(velocity + i), load(velocity + shape.pitch() + i),
                            load(velocity + 2 * shape.pitch() + i)};
        most = larger(most, larger(at[0], larger(at[1], at[2])));
        least = smaller(least, smaller(at[0], smaller(at[1], at[2])));
    }
    return larger(most, -least);
}

/// The divergence of a row of `velocity`, with zeros in the padding.
template <class Real>
inline void divergence_row(const RowShape<Real> shape, const VectorField<Real>& velocity, Index j, Index k,
                           Real* out) {
    const Real* const u = velocity.row(0, j, k);
    const Real* const v = velocity.row(1, j, k);
    const Real* const w = velocity.row(2, j, k);
    const Real* const v_south = velocity.row(1, j > 0 ? j - 1 : shape.n - 1, k);
    const Real* const w_below = velocity.row(2, j, k - 1);
    Pack<Real> previous{};
    for (Index i = 0; i < shape.padded; i += lanes<Real>) {
        const Pack<Real> current = load(u + i);
        const Pack<Real> sum = (current - shift_in<Real>(previous, current)) +
                               (load(v + i) - load(v_south + i)) + (load(w + i) - load(w_below + i));
        store(out + i, sum);
        previous = current;
    }
    out[0] -= u[shape.n - 1];
    shape.clear_for_transform(out);
}

}  // namespace spherebench::ibm
