#include "spherebench/ibm/plane_transform.hpp"

#include <cmath>
#include <numbers>

namespace spherebench::ibm {
namespace {

/// Stores the transpose of the tile whose rows are `row(keys[lane])`, one row in each element from `to` on.
template <class Real, class Key, class Row>
[[gnu::always_inline]] inline void store_transposed(Real* to, const Key* keys, const Row& row) {
    keys = afresh(keys);
    Tile<Real> tile;
#pragma GCC unroll 16
    for (Index lane = 0; lane < lanes<Real>; ++lane) tile[lane] = row(keys[lane]);
    transpose<Real>(tile);
#pragma GCC unroll 16
    for (Index lane = 0; lane < lanes<Real>; ++lane) store(to + lane * Fft<Real>::element, tile[lane]);
}

template <class Real>
[[gnu::always_inline]] inline Tile<Real> load_transposed(const Real* from) {
    Tile<Real> tile;
#pragma GCC unroll 16
    for (Index lane = 0; lane < lanes<Real>; ++lane) tile[lane] = load(from + lane * Fft<Real>::element);
    transpose<Real>(tile);
    return tile;
}

}  // namespace

template <class Real>
PlaneTransform<Real>::PlaneTransform(Index n)
    : n_(n),
      block_size_(round_up(n, lanes<Real>) * element),
      blocks_(spectrum_size(n) / block_size_),
      fft_(n),
      nyquist_(fft_.position(n / 2) * element),
      pairs_(blocks_ * lanes<Real>, {(n + 2) * element, (n + 2) * element}),
      columns_((n + 3) * element),
      work_(spectrum_size(n) + lanes<Real> * element) {
    pairs_[0] = {n * element, (n + 1) * element};
    for (Index k = 1; k < n / 2; ++k)
        pairs_[k] = {fft_.position(k) * element, fft_.position(n - k) * element};
}

template <class Real>
std::vector<double> PlaneTransform<Real>::eigenvalues() const {
    const auto along_axis = [&](Index k) {
        return 4 * std::pow(std::sin(std::numbers::pi * static_cast<double>(k) / static_cast<double>(n_)), 2);
    };
    std::vector<double> result(spectrum_size(n_), 8);
    for (Index kx = 0; kx < n_; ++kx) {
        for (Index ky = 0; ky < n_ / 2; ++ky) {
            for (const Index part : {0, 1}) {
                const bool real_mode = kx == 0 || kx == n_ / 2;
                const bool holds_nyquist = ky == 0 && (real_mode ? part == 1 : kx > n_ / 2);
                result[place(n_, fft_.position(kx), ky, part)] =
                    along_axis(kx) + along_axis(holds_nyquist ? n_ / 2 : ky);
            }
        }
    }
    return result;
}

template <class Real>
void PlaneTransform<Real>::forward(const Plane<Real>& plane, Real* spectrum) {
    for (Index x = 0; x < n_; x += element) {
        fft_.forward(plane.row(0) + x, plane.pitch(), columns_.data());
        separate_columns(x, spectrum);
    }
    for (Index block = 0; block < blocks_; ++block) {
        Real* const values = spectrum + block * block_size_;
        fft_.forward(values, element, values);
        if (block == 0) separate_first_lane(values);
    }
}

template <class Real>
void PlaneTransform<Real>::inverse(const Real* spectrum, const Plane<Real>& plane) {
    std::copy_n(spectrum, block_size_, work_.data());
    join_first_lane(work_.data());
    for (Index block = 0; block < blocks_; ++block) {
        Real* const work = work_.data() + block * block_size_;
        fft_.inverse(block == 0 ? work : spectrum + block * block_size_, work, work, element);
    }
    for (Index x = 0; x < n_; x += element) {
        join_columns(x);
        fft_.inverse(columns_.data(), columns_.data(), plane.row(0) + x, plane.pitch());
    }
    for (Index j = 0; j < n_; ++j) plane.row(j)[n_] = plane.row(j)[0];
    plane.copy_row(0, n_);
}

/// With Z the transform of a + i b, stores 2 A(k) = Z(k) + conj Z(-k) and 2 i B(k) = Z(k) - conj Z(-k).
template <class Real>
void PlaneTransform<Real>::separate_columns(Index x, Real* spectrum) {
    Real* const re = columns_.data();
    Real* const im = re + lanes<Real>;
    store(re + pairs_[0].plus, load(re) - load(im + nyquist_));
    store(im + pairs_[0].plus, load(im) + load(re + nyquist_));
    store(re + pairs_[0].minus, load(re) + load(im + nyquist_));
    store(im + pairs_[0].minus, load(im) - load(re + nyquist_));
    std::fill_n(re + (n_ + 2) * element, element, Real{0});

    for (Index block = 0; block < blocks_; ++block) {
        const Pair* const k = &pairs_[block * lanes<Real>];
        Real* const a = spectrum + block * block_size_ + x * element;
        Real* const b = a + lanes<Real> * element;
        store_transposed(a, k, [&](Pair at) { return load(re + at.plus) + load(re + at.minus); });
        store_transposed(a + lanes<Real>, k,
                         [&](Pair at) { return load(im + at.plus) - load(im + at.minus); });
        if (x + lanes<Real> >= n_) continue;
        store_transposed(b, k, [&](Pair at) { return load(im + at.plus) + load(im + at.minus); });
        store_transposed(b + lanes<Real>, k,
                         [&](Pair at) { return load(re + at.minus) - load(re + at.plus); });
    }
}

/// Forms Z(k) = A(k) + i B(k) and Z(-k) = conj A(k) + i conj B(k).
template <class Real>
void PlaneTransform<Real>::join_columns(Index x) {
    Real* const re = columns_.data();
    Real* const im = re + lanes<Real>;
    const Real* const zeros = work_.data() + blocks_ * block_size_;
    for (Index block = 0; block < blocks_; ++block) {
        const Pair* const k = &pairs_[block * lanes<Real>];
        const Real* const a = work_.data() + block * block_size_ + x * element;
        const Real* const b = x + lanes<Real> < n_ ? a + lanes<Real> * element : zeros;
        const Tile<Real> a_re = load_transposed(a);
        const Tile<Real> b_im = load_transposed(b + lanes<Real>);
#pragma GCC unroll 16
        for (Index l = 0; l < lanes<Real>; ++l) {
            store(re + k[l].plus, a_re[l] - b_im[l]);
            store(re + k[l].minus, a_re[l] + b_im[l]);
        }
        const Tile<Real> a_im = load_transposed(a + lanes<Real>);
        const Tile<Real> b_re = load_transposed(b);
#pragma GCC unroll 16
        for (Index l = 0; l < lanes<Real>; ++l) {
            store(im + k[l].plus, b_re[l] + a_im[l]);
            store(im + k[l].minus, b_re[l] - a_im[l]);
        }
    }
    const auto [plus, minus] = pairs_[0];
    const Real half = 0.5;
    store(re, half * (load(re + plus) + load(re + minus)));
    store(im, half * (load(im + plus) + load(im + minus)));
    store(re + nyquist_, half * (load(im + plus) - load(im + minus)));
    store(im + nyquist_, half * (load(re + minus) - load(re + plus)));
}

/// Leaves the spectrum of y-wavenumber 0 at the positive x-wavenumbers, and that of n/2 at the negative ones.
template <class Real>
void PlaneTransform<Real>::separate_first_lane(Real* block) const {
    Real* const re = block;
    Real* const im = block + lanes<Real>;
    for (Index k = 1; k < n_ / 2; ++k) {
        const auto [plus, minus] = pairs_[k];
        const std::array z{re[plus] / 2, im[plus] / 2, re[minus] / 2, im[minus] / 2};
        re[plus] = z[0] + z[2];
        im[plus] = z[1] - z[3];
        re[minus] = z[1] + z[3];
        im[minus] = z[2] - z[0];
    }
}

template <class Real>
void PlaneTransform<Real>::join_first_lane(Real* block) const {
    Real* const re = block;
    Real* const im = block + lanes<Real>;
    for (Index k = 1; k < n_ / 2; ++k) {
        const auto [plus, minus] = pairs_[k];
        const std::array z{re[plus], im[plus], re[minus], im[minus]};
        re[plus] = z[0] - z[3];
        im[plus] = z[2] + z[1];
        re[minus] = z[0] + z[3];
        im[minus] = z[2] - z[1];
    }
}

template class PlaneTransform<float>;
template class PlaneTransform<double>;

}  // namespace spherebench::ibm
