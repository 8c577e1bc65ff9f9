#pragma once

#include <vector>

#include "spherebench/spectral/basis.hpp"
#include "spherebench/spectral/ring.hpp"

namespace spherebench::sem {

using namespace spectral;

/// The boundaries, as bits.
namespace boundary {
inline constexpr unsigned wall = 1;
inline constexpr unsigned axis = 2;
inline constexpr unsigned inflow = 4;
inline constexpr unsigned outflow = 8;
inline constexpr unsigned side = 16;
}  // namespace boundary

struct Cylinder {
    double radius;
    double upstream;
    double downstream;
    /// It stands for a fluid without bounds, so its elements grow fast beyond the near wake.
    bool unbounded = false;
    /// Of the ring; a multiple of 4. With fewer, all elements are larger.
    int sectors = 12;

    /// The boundaries on which the point lies.
    unsigned boundaries_at(Point point) const;
};

/// A ring of curved elements that follow the sphere exactly and blend into a square of half-width 1, and
/// rectangles outside it that grow towards the boundaries.
struct Mesh {
    explicit Mesh(Cylinder cylinder);

    Cylinder domain;
    std::vector<Element> elements;
};

}  // namespace spherebench::sem
