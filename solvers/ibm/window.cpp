#include "spherebench/ibm/window.hpp"

#include <cmath>

namespace spherebench::ibm {
namespace {

Index size_for(const Sphere& sphere) {
    return static_cast<Index>(std::ceil(2 * sphere.radius)) + 6;
}

Cell corner_for(const Sphere& sphere) {
    const auto along = [&](int axis) {
        return static_cast<Index>(std::floor(sphere.centre[axis] - sphere.radius - 2.5));
    };
    return {along(0), along(1), along(2)};
}

}  // namespace

template <class Real>
Window<Real>::Window(int component, const Sphere& sphere)
    : component_(component),
      size_(size_for(sphere)),
      corner_(corner_for(sphere)),
      velocity_(size_ * size_ * size_),
      forcing_(velocity_.size()) {}

template <class Real>
PlaneRange Window<Real>::planes(const Sphere& sphere) {
    return {corner_for(sphere)[2], corner_for(sphere)[2] + size_for(sphere)};
}

template <class Real>
template <class Run>
void Window<Real>::for_each_stretch(const Grid grid, const Run& run) const {
    for (Index first = 0; first < size_;) {
        const Index i = grid.wrap(corner_[0] + first);
        const Index count = std::clamp<Index>(grid.n - 1 - i, 1, size_ - first);
        for (Index y = 0; y < size_; ++y) {
            const Index j = grid.wrap(corner_[1] + y);
            const Cell ahead{grid.wrap(i + (component_ == 0)), grid.wrap(j + (component_ == 1)),
                             component_ == 2};
            for (Index z = 0, k = corner_[2]; z < size_; ++z, ++k)
                run(index({first, y, z}), Cell{i, j, k}, Cell{ahead[0], ahead[1], ahead[2] + k}, count);
        }
        first += count;
    }
}

template <class Real>
void Window<Real>::gather(Flow<Real>& flow, const Sphere& sphere) {
    corner_ = corner_for(sphere);
    const auto scale = static_cast<Real>(flow.potential_scale());
    for_each_stretch(flow.grid(), [&](Index first, const Cell& cell, const Cell& next, Index count) {
        const Real* const predicted = &flow.predicted().at(component_, cell);
        const Real* const here = flow.old_potential(cell);
        const Real* const ahead = flow.old_potential(next);
        Real* const out = &velocity_[first];
#pragma omp simd simdlen(8)
        for (Index x = 0; x < count; ++x) out[x] = predicted[x] - scale * (ahead[x] - here[x]);
    });
    std::fill(forcing_.begin(), forcing_.end(), Real{0});
}

template <class Real>
void Window<Real>::add_forcing_to(Flow<Real>& flow) const {
    for_each_stretch(flow.grid(), [&](Index first, const Cell& cell, const Cell&, Index count) {
        Real* const predicted = &flow.predicted().at(component_, cell);
        const Real* const forcing = &forcing_[first];
#pragma omp simd simdlen(8)
        for (Index x = 0; x < count; ++x) predicted[x] += forcing[x];
    });
}

template class Window<float>;
template class Window<double>;

}  // namespace spherebench::ibm
