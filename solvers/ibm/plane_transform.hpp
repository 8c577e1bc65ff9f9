#pragma once

#include <vector>

#include "spherebench/ibm/fft.hpp"
#include "spherebench/ibm/field.hpp"

namespace spherebench::ibm {

/// Takes a real periodic plane to the eigenvectors of its five-point Laplacian, and back. One thread uses it.
///
/// Two packs of columns at a time are transformed along y, as the real and imaginary parts of one sequence.
/// Their spectra are separated and transposed into blocks whose lanes are the wavenumbers 0 to n/2 - 1 in y,
/// and each block is transformed along x. Wavenumbers 0 and n/2 are real, and share the first lane.
template <class Real>
class PlaneTransform {
public:
    explicit PlaneTransform(Index n);

    /// The numbers in a spectrum, with its padding to packs of `width`.
    static Index spectrum_size(Index n, Index width = lanes<Real>) {
        return round_up(n / 2, width) * 2 * round_up(n, width);
    }
    /// Where a spectrum has the real (0) or imaginary (1) part of an element along x, for a wavenumber in y.
    static Index place(Index n, Index x, Index ky, Index part, Index width = lanes<Real>) {
        return ((ky / width * round_up(n, width) + x) * 2 + part) * width + ky % width;
    }

    /// The eigenvalue of minus the Laplacian for each number of a spectrum. The first is the mean's.
    std::vector<double> eigenvalues() const;
    /// The factor by which forward() and then inverse() multiply a plane.
    double gain() const { return 2 * static_cast<double>(n_ * n_); }

    /// The plane must be zero beyond the n entries of each row.
    void forward(const Plane<Real>& plane, Real* spectrum);
    /// Also fills the halo at entry n and at row n.
    void inverse(const Real* spectrum, const Plane<Real>& plane);

private:
    static constexpr Index element = Fft<Real>::element;

    /// The offsets in a sequence of a wavenumber's element and of its negative's.
    struct Pair {
        Index plus;
        Index minus;
    };

    void separate_columns(Index x, Real* spectrum);
    void join_columns(Index x);
    void separate_first_lane(Real* block) const;
    void join_first_lane(Real* block) const;

    Index n_;
    Index block_size_;
    Index blocks_;
    Fft<Real> fft_;
    Index nyquist_;  ///< The offset of wavenumber n/2.
    /// By wavenumber. The shared first lane and the lanes of padding have spare elements after the sequence.
    std::vector<Pair> pairs_;
    LargeArray<Real> columns_;
    LargeArray<Real> work_;
};

}  // namespace spherebench::ibm
