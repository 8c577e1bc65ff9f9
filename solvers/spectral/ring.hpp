#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace spherebench::spectral {

/// A point of the half-plane, from the sphere's centre. The fluid passes the sphere towards +z.
struct Point {
    double z;
    double r;
};

inline constexpr double sphere_radius = 0.5;
inline constexpr double coincident = 1e-9;

inline Point between(Point a, Point b, double fraction) {
    return {a.z + fraction * (b.z - a.z), a.r + fraction * (b.r - a.r)};
}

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

inline Point Element::at(double xi, double eta) const {
    const double s = (xi + 1) / 2;
    const double t = (eta + 1) / 2;
    Point point = between(between(outline[0], outline[1], s), between(outline[2], outline[3], s), t);
    if (in_ring) {
        const double angle = std::lerp(angles[0], angles[1], s);
        const Point on_sphere{-sphere_radius * std::cos(angle), sphere_radius * std::sin(angle)};
        point = between(on_sphere, point, std::lerp(fractions[0], fractions[1], t));
    }
    if (point.r < coincident) point.r = 0;
    return point;
}

/// Curved elements that follow the sphere exactly and blend into a square around it.
struct Ring {
    int sectors;  ///< A multiple of 4.
    double half_width = 1;

    double angle(int index) const { return std::numbers::pi * index / sectors; }

    /// Where the ray between two sectors meets the square.
    Point on_square(int index) const {
        const double z = -std::cos(angle(index));
        const double r = std::sin(angle(index));
        const double reach = std::max(std::abs(z), r) / half_width;
        return {z / reach, r / reach};
    }

    /// In layers, which end at these fractions of the way from the sphere to the square, from 0 to 1.
    std::vector<Element> elements(const std::vector<double>& fractions) const {
        std::vector<Element> all;
        for (std::size_t layer = 0; layer + 1 < fractions.size(); ++layer) {
            for (int i = 0; i < sectors; ++i) {
                const Point from = on_square(i);
                const Point to = on_square(i + 1);
                all.push_back({.outline = {from, to, from, to},
                               .in_ring = true,
                               .angles = {angle(i), angle(i + 1)},
                               .fractions = {fractions[layer], fractions[layer + 1]}});
            }
        }
        return all;
    }
};

/// Gives corners that coincide the same number.
inline void number_vertices(std::vector<Element>& elements) {
    std::vector<Point> vertices;
    for (Element& element : elements) {
        for (int corner = 0; corner < 4; ++corner) {
            const Point point = element.at(corner % 2 == 0 ? -1 : 1, corner < 2 ? -1 : 1);
            const auto known = std::find_if(vertices.begin(), vertices.end(), [&](Point other) {
                return std::hypot(other.z - point.z, other.r - point.r) < coincident;
            });
            element.vertices[corner] = static_cast<int>(known - vertices.begin());
            if (known == vertices.end()) vertices.push_back(point);
        }
    }
}

}  // namespace spherebench::spectral
