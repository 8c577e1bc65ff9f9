#include "spherebench/ibm/wall_advection.hpp"

#include <cmath>

namespace spherebench::ibm {
namespace {

/// The distance from the centre at which the correction has faded out, over the last `fading_cells`.
double reach(double radius) {
    return radius * 5 / 3;
}
constexpr double fading_cells = 1.5;

Index cube_size(double radius) {
    constexpr Index stencil_cells = 4;
    return 2 * (static_cast<Index>(std::ceil(reach(radius))) + stencil_cells);
}

/// A component midway between a node and the next along an axis.
template <class Real>
struct Midpoint {
    Midpoint(const Real* values, const Real* in_fluid, Index stride) {
        const Pack<Real> here = load(values);
        const Pack<Real> next = load(values + stride);
        // The cubic through four nodes of the fluid; the parabola if one end is solid; else the line.
        const Pack<Real> open = load(in_fluid) * load(in_fluid + stride);
        const Pack<Real> before = open * load(in_fluid - stride);
        const Pack<Real> after = open * load(in_fluid + 2 * stride);
        const Pack<Real> curvature = before * (2 - after) * (load(values - stride) - 2 * here + next) +
                                     after * (2 - before) * (here - 2 * next + load(values + 2 * stride));
        linear = (here + next) / 2;
        best = linear - curvature / 16;
    }

    Pack<Real> linear;
    Pack<Real> best;
};

}  // namespace

template <class Real>
WallAdvection<Real>::WallAdvection(const Sphere& sphere)
    : size_(cube_size(sphere.radius)),
      corner_{std::lround(sphere.centre[0]) - size_ / 2, std::lround(sphere.centre[1]) - size_ / 2,
              std::lround(sphere.centre[2]) - size_ / 2},
      strides_{1, size_, size_ * size_},
      count_(round_up(size_ * strides_[2], lanes<Real>)),
      margin_(round_up(2 * strides_[2], lanes<Real>)),
      storage_(margin_ + 3 * array_count * (count_ + margin_)) {
    for (const int c : {0, 1, 2}) {
        for (Index i = 0; i < size_ * strides_[2]; ++i) {
            const Cell cell{corner_[0] + i % size_, corner_[1] + i / size_ % size_,
                            corner_[2] + i / strides_[2]};
            const Vector arm = sphere.arm_to(c, cell);
            array(in_fluid, c)[i] = sphere.covers(arm) ? 0 : 1;
            array(weight, c)[i] =
                static_cast<Real>(std::clamp((reach(sphere.radius) - length(arm)) / fading_cells, 0.0, 1.0));
        }
    }
}

template <class Real>
double WallAdvection<Real>::numbers_needed(double radius) {
    return 3 * array_count * std::pow(cube_size(radius) + 1, 3);
}

template <class Real>
Real* WallAdvection<Real>::array(Array name, int component) {
    return storage_.data() + margin_ + (component * array_count + name) * (count_ + margin_);
}

template <class Real>
void WallAdvection<Real>::observe(Index k, const VelocityPlane<Real>& plane) {
    if (!planes().contains(k)) return;
    for (const int c : {0, 1, 2}) {
        Real* const copy = array(velocity, c) + (k - corner_[2]) * strides_[2];
        for (Index y = 0; y < size_; ++y)
            std::copy_n(plane.row(corner_[1] + y, c) + corner_[0], size_, copy + y * size_);
    }
}

template <class Real>
void WallAdvection<Real>::correct(Flow<Real>& flow, const Stage& stage, int component) {
    Real* const rates = array(rate, component);
    std::fill_n(rates, count_, Real{0});
    for (const int axis : {0, 1, 2}) add_fluxes(component, axis);
    constexpr Index rim = 2;  // The correction is zero there.
    for (Index z = rim; z < size_ - rim; ++z) {
        for (Index y = rim; y < size_ - rim; ++y) {
            flow.add_rate(stage, component, {corner_[0], corner_[1] + y, corner_[2] + z},
                          std::span(rates + z * strides_[2] + y * size_, size_));
        }
    }
}

/// The fourth-order derivative of a product is the plain difference of the product less 1/24 of its
/// curvature.
template <class Real>
void WallAdvection<Real>::add_fluxes(int component, int axis) {
    const Index count = count_;
    const Index along = strides_[axis];
    const Index across = strides_[component];
    const auto of = [&](Array name) { return std::array{array(name, component), array(name, axis)}; };
    const auto velocities = of(velocity);
    const auto fluids = of(in_fluid);
    const auto weights = of(weight);
    Real* const products = array(product, component);
    Real* const fluxes = array(flux, component);
    Real* const rates = array(rate, component);

    for (Index i = 0; i < count; i += lanes<Real>) {
        const Midpoint<Real> carried(velocities[0] + i, fluids[0] + i, along);
        const Midpoint<Real> carrier(velocities[1] + i, fluids[1] + i, across);
        store(products + i, carried.best * carrier.best);
        store(fluxes + i, carried.best * carrier.best - carried.linear * carrier.linear);
    }
    for (Index i = 0; i < count; i += lanes<Real>) {
        const Pack<Real> curvature =
            load(products + i - along) - 2 * load(products + i) + load(products + i + along);
        const Pack<Real> fading = (load(weights[0] + i) + load(weights[0] + i + along) +
                                   load(weights[1] + i) + load(weights[1] + i + across)) /
                                  4;
        store(fluxes + i, fading * (load(fluxes + i) - curvature * (Real{1} / 24)));
    }
    for (Index i = 0; i < count; i += lanes<Real>) {
        store(rates + i, load(rates + i) + load(fluxes + i - along) - load(fluxes + i));
    }
}

template class WallAdvection<float>;
template class WallAdvection<double>;

}  // namespace spherebench::ibm
