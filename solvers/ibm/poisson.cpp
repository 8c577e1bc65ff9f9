#include "spherebench/ibm/poisson.hpp"

#include <cmath>
#include <limits>

namespace spherebench::ibm {

template <class Real>
Poisson<Real>::Poisson(const Grid& grid)
    : nz_(grid.nz),
      size_(PlaneTransform<Real>::spectrum_size(grid.n)),
      // An odd number of bundles spreads a column over all the sets of a cache.
      stride_((round_up(size_, bundle_size) / bundle_size | 1) * bundle_size),
      spectra_(stride_ * nz_) {
    const PlaneTransform<Real> transform(grid.n);
    scale_ = static_cast<Real>(-1 / transform.gain());
    std::vector<double> eigenvalues = transform.eigenvalues();
    eigenvalues.resize(round_up(size_, bundle_size), eigenvalues.back());
    for (Index first = 0; first < size_; first += bundle_size) factorise(&eigenvalues[first]);
}

template <class Real>
void Poisson<Real>::factorise(const double* eigenvalues) {
    Pivots pivots{static_cast<Index>(inverse_pivots_.size()), 0};
    std::vector<double> inverse(bundle_size, 1);  // As if from a plane -1, which gives the zero gradient.
    for (double change = 1; pivots.planes < nz_ - 1 && change > std::numeric_limits<Real>::epsilon() / 8;
         ++pivots.planes) {
        change = 0;
        for (Index mode = 0; mode < bundle_size; ++mode) {
            const double next = 1 / (2 + eigenvalues[mode] - inverse[mode]);
            change = std::max(change, inverse[mode] - next);
            inverse[mode] = next;
            inverse_pivots_.push_back(static_cast<Real>(next));
        }
    }
    for (Index mode = 0; mode < bundle_size; ++mode) {
        const bool mean = eigenvalues[mode] == 0;
        inverse_pivots_.push_back(static_cast<Real>(mean ? 0 : 1 / (1 + eigenvalues[mode] - inverse[mode])));
    }
    bundles_.push_back(pivots);
}

template <class Real>
void Poisson<Real>::solve(int threads) {
    const auto count = static_cast<Index>(bundles_.size());
#pragma omp parallel for num_threads(threads) schedule(dynamic, 8)
    for (Index bundle = 0; bundle < count; ++bundle) solve_bundle(bundle);
}

template <class Real>
void Poisson<Real>::solve_bundle(Index bundle) {
    [[maybe_unused]] const FlushSubnormals flush;
    const Index nz = nz_;
    const Index stride = stride_;
    const Real scale = scale_;
    const Pivots pivots = bundles_[bundle];
    const Real* const table = inverse_pivots_.data() + pivots.first;
    Real* const column = spectra_.data() + bundle * bundle_size;

    std::array<Pack<Real>, bundle_packs> carried{};
    for (Index k = 0; k < nz; ++k) {
        const Real* const inverse =
            table + (k == nz - 1 ? pivots.planes : std::min(k, pivots.planes - 1)) * bundle_size;
        Real* const values = column + k * stride;
        prefetch(column + std::min(k + 12, nz - 1) * stride, bundle_size);
#pragma GCC unroll 16
        for (Index pack = 0; pack < bundle_packs; ++pack) {
            const Index i = pack * lanes<Real>;
            carried[pack] = (scale * load(values + i) + carried[pack]) * load(inverse + i);
            store(values + i, carried[pack]);
        }
    }
    for (Index k = nz - 2; k >= 0; --k) {
        const Real* const inverse = table + std::min(k, pivots.planes - 1) * bundle_size;
        Real* const values = column + k * stride;
        // The memory bus would be idle here, so prefetch the first half of the next bundle.
        prefetch(column + (nz - k) / 2 * stride + bundle_size + k % 2 * bundle_size / 2, bundle_size / 2);
#pragma GCC unroll 16
        for (Index pack = 0; pack < bundle_packs; ++pack) {
            const Index i = pack * lanes<Real>;
            carried[pack] = load(values + i) + load(inverse + i) * carried[pack];
            store(values + i, carried[pack]);
        }
    }
}

template class Poisson<float>;
template class Poisson<double>;

}  // namespace spherebench::ibm
