#pragma once

#include <array>
#include <vector>

namespace spherebench::sem {

/// A point of the half-plane, from the sphere's centre. The fluid passes the sphere towards +z.
struct Point {
    double z;
    double r;
};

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

/// A quadrilateral, as the image of [-1, 1]^2. Its corners are in the order (-,-), (+,-), (-,+), (+,+).
struct Element {
    std::array<int, 4> vertices;
    /// The corners of a straight-sided quadrilateral: the element itself, or the end of the ring's sector.
    std::array<Point, 4> outline;
    /// In the ring: the angles of the sector from the upstream axis, and the fractions of the way from the
    /// sphere to the square between which the element lies.
    bool in_ring = false;
    std::array<double, 2> angles{};
    std::array<double, 2> fractions{};

    Point at(double xi, double eta) const;
    /// Whether the side eta = -1 lies on the sphere.
    bool on_wall() const { return in_ring && fractions[0] == 0; }
};

/// A ring of curved elements that follow the sphere exactly and blend into a square of half-width 1, and
/// rectangles outside it that grow towards the boundaries.
struct Mesh {
    explicit Mesh(Cylinder cylinder);

    Cylinder domain;
    std::vector<Element> elements;
};

}  // namespace spherebench::sem
