#pragma once

#include <vector>

#include "spherebench/ibm/plane_transform.hpp"

namespace spherebench::ibm {

/// Solves the seven-point Poisson equation with zero gradient at both ends of the box, on planes that a
/// PlaneTransform has taken to Fourier space. What is left is one tridiagonal system along z for each mode.
template <class Real>
class Poisson {
public:
    explicit Poisson(const Grid& grid);

    Real* spectrum(Index k) { return spectra_.data() + k * stride_; }
    const Real* spectrum(Index k) const { return spectra_.data() + k * stride_; }
    Index spectrum_size() const { return size_; }

    /// Replaces the right-hand side by the solution, scaled for the inverse transform. The solution's mean
    /// over the last plane is zero.
    void solve(int threads);

private:
    /// The modes that are solved together. Their columns stay in cache from elimination to back substitution.
    static constexpr Index bundle_packs = 16;
    static constexpr Index bundle_size = bundle_packs * lanes<Real>;

    /// The inverse pivots of a bundle. Most converge within a few planes, and only those planes are stored.
    struct Pivots {
        Index
            first;  ///< The offset in `inverse_pivots_` of plane 0. The last plane's follow the stored ones.
        Index planes;
    };

    void factorise(const double* eigenvalues);
    void solve_bundle(Index bundle);

    Index nz_;
    Index size_;
    Index stride_;
    Real scale_;
    LargeArray<Real> spectra_;
    std::vector<Pivots> bundles_;
    std::vector<Real> inverse_pivots_;
};

}  // namespace spherebench::ibm
