#include "spherebench/sem/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace spherebench::sem {
namespace {

constexpr double sphere_radius = 0.5;
constexpr double coincident = 1e-9;

Point between(Point a, Point b, double fraction) {
    return {a.z + fraction * (b.z - a.z), a.r + fraction * (b.r - a.r)};
}

/// The ends of intervals that cover [start, end], begin with about `first` and grow by `ratio`.
std::vector<double> graded(double start, double end, double first, double ratio) {
    const double length = std::abs(end - start);
    const double count =
        std::max(1.0, std::round(std::log1p(length * (ratio - 1) / first) / std::log(ratio)));
    std::vector<double> ends;
    for (int i = 1; i <= count; ++i) {
        ends.push_back(start + (end - start) * (std::pow(ratio, i) - 1) / (std::pow(ratio, count) - 1));
    }
    return ends;
}

/// The same from the square to `end`, for the mesh of 12 sectors. Without bounds they grow faster beyond
/// `near`.
std::vector<double> outwards(const Cylinder& domain, double end, double first, double ratio, double near) {
    constexpr double far_ratio = 2;
    const double coarseness = 12.0 / domain.sectors;
    const double start = std::copysign(1.0, end);
    const bool has_far = domain.unbounded && std::abs(end) > 1.5 * near;
    std::vector<double> ends =
        graded(start, has_far ? start * near : end, coarseness * first, std::pow(ratio, coarseness));
    if (!has_far) return ends;
    const double last = std::abs(ends.back() - ends[ends.size() - 2]);
    for (const double further : graded(ends.back(), end, far_ratio * last, far_ratio))
        ends.push_back(further);
    return ends;
}

double sector_angle(const Cylinder& domain, int index) {
    return std::numbers::pi * index / domain.sectors;
}

/// Where the ray between two sectors meets the square.
Point on_square(const Cylinder& domain, int index) {
    const double z = -std::cos(sector_angle(domain, index));
    const double r = std::sin(sector_angle(domain, index));
    const double reach = std::max(std::abs(z), r);
    return {z / reach, r / reach};
}

void add_ring(std::vector<Element>& elements, const Cylinder& domain) {
    std::vector<double> fractions = graded(0, 1, 0.1 * (12.0 / domain.sectors), 1.7);
    fractions.insert(fractions.begin(), 0);
    for (std::size_t layer = 0; layer + 1 < fractions.size(); ++layer) {
        for (int i = 0; i < domain.sectors; ++i) {
            const Point from = on_square(domain, i);
            const Point to = on_square(domain, i + 1);
            elements.push_back({.outline = {from, to, from, to},
                                .in_ring = true,
                                .angles = {sector_angle(domain, i), sector_angle(domain, i + 1)},
                                .fractions = {fractions[layer], fractions[layer + 1]}});
        }
    }
}

void add_rectangles(std::vector<Element>& elements, const Cylinder& domain) {
    const int quarter = domain.sectors / 4;
    std::vector<double> z = outwards(domain, -domain.upstream, 0.5, 2, 5);
    std::reverse(z.begin(), z.end());
    for (int i = quarter; i <= 3 * quarter; ++i) z.push_back(on_square(domain, i).z);
    for (const double end : outwards(domain, domain.downstream, 0.45, 1.2, 10)) z.push_back(end);
    std::vector<double> r;
    for (int i = 0; i <= quarter; ++i) r.push_back(on_square(domain, i).r);
    for (const double end : outwards(domain, domain.radius, 0.4, 1.6, 3.77)) r.push_back(end);

    for (std::size_t i = 0; i + 1 < z.size(); ++i) {
        for (std::size_t j = 0; j + 1 < r.size(); ++j) {
            if (std::abs(z[i] + z[i + 1]) < 2 && r[j] + r[j + 1] < 2) continue;
            elements.push_back(
                {.outline = {{{z[i], r[j]}, {z[i + 1], r[j]}, {z[i], r[j + 1]}, {z[i + 1], r[j + 1]}}}});
        }
    }
}

void number_vertices(std::vector<Element>& elements) {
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

}  // namespace

unsigned Cylinder::boundaries_at(Point point) const {
    const auto bit = [](double distance, unsigned which) {
        return std::abs(distance) < coincident ? which : 0;
    };
    return bit(std::hypot(point.z, point.r) - sphere_radius, boundary::wall) | bit(point.r, boundary::axis) |
           bit(point.z + upstream, boundary::inflow) | bit(point.z - downstream, boundary::outflow) |
           bit(point.r - radius, boundary::side);
}

Point Element::at(double xi, double eta) const {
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

Mesh::Mesh(Cylinder cylinder) : domain(cylinder) {
    add_ring(elements, domain);
    add_rectangles(elements, domain);
    number_vertices(elements);
}

}  // namespace spherebench::sem
