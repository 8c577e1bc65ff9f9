#pragma once

#include <algorithm>

#include "spherebench/ibm/grid.hpp"
#include "spherebench/support/pages.hpp"

namespace spherebench::ibm {

/// The three velocity components on planes -1 to nz. Rows are padded to whole packs, and the u, v and w of a
/// row follow each other, so that a sweep reads memory as one stream.
template <class Real>
class VectorField {
public:
    /// Two fields that are read together should differ in `skew`, or they compete for the same sets of a
    /// cache.
    explicit VectorField(const Grid& grid, Index skew = 0)
        : n_(grid.n),
          pitch_(round_up(n_, lanes<Real>)),
          values_(skew * skew_step + (grid.nz + 3) * plane_size()) {
        for (Index k = -1; k <= grid.nz; ++k) planes_.push_back(skew * skew_step + (k + 1) * plane_size());
    }

    Index plane_size() const { return 3 * n_ * pitch_; }

    /// Exchanges their places in memory, without copying.
    void swap_planes(Index k, Index other) { std::swap(planes_[k + 1], planes_[other + 1]); }

    Real* row(int component, Index j, Index k) { return values_.data() + offset(component, j, k); }
    const Real* row(int component, Index j, Index k) const {
        return values_.data() + offset(component, j, k);
    }

    /// A value by a cell within the box.
    Real& at(int component, const Cell& cell) { return row(component, cell[1], cell[2])[cell[0]]; }

private:
    static constexpr Index skew_step = 528;

    Index offset(int component, Index j, Index k) const {
        return planes_[k + 1] + (3 * j + component) * pitch_;
    }

    Index n_;
    Index pitch_;
    LargeArray<Real> values_;
    std::vector<Index> planes_;  ///< Where each begins.
};

/// A view of a plane of one or three components, with room for a periodic halo: rows -1 to n, and in each row
/// the entries -1 to n. Each row is followed by one spare pack.
template <class Real, int components = 1>
class Plane {
public:
    /// The numbers to reserve for a plane.
    static Index size(Index n) { return components * (n + 2) * pitch_for(n) + lanes<Real>; }

    Plane() = default;
    Plane(Real* storage, Index n)
        : pitch_(pitch_for(n)), origin_(storage + lanes<Real> + components * pitch_) {}

    /// From a row of one component to that of the next.
    Index pitch() const { return pitch_; }
    Real* row(Index j, int component = 0) const { return origin_ + (components * j + component) * pitch_; }

    void copy_row(Index from, Index to) const {
        std::copy_n(row(from) - 1, components * pitch_, row(to) - 1);
    }
    void wrap_rows(Index n) const {
        copy_row(n - 1, -1);
        copy_row(0, n);
    }

private:
    static Index pitch_for(Index n) { return round_up(n, lanes<Real>) + lanes<Real>; }

    Index pitch_ = 0;
    Real* origin_ = nullptr;
};

template <class Real>
using VelocityPlane = Plane<Real, 3>;

}  // namespace spherebench::ibm
