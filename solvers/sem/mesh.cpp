#include "spherebench/sem/mesh.hpp"

#include <algorithm>
#include <cmath>

namespace spherebench::sem {
namespace {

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

void add_ring(std::vector<Element>& elements, const Cylinder& domain) {
    std::vector<double> fractions = graded(0, 1, 0.1 * (12.0 / domain.sectors), 1.7);
    fractions.insert(fractions.begin(), 0);
    elements = Ring{domain.sectors}.elements(fractions);
}

void add_rectangles(std::vector<Element>& elements, const Cylinder& domain) {
    const int quarter = domain.sectors / 4;
    std::vector<double> z = outwards(domain, -domain.upstream, 0.5, 2, 5);
    std::reverse(z.begin(), z.end());
    for (int i = quarter; i <= 3 * quarter; ++i) z.push_back(Ring{domain.sectors}.on_square(i).z);
    for (const double end : outwards(domain, domain.downstream, 0.45, 1.2, 10)) z.push_back(end);
    std::vector<double> r;
    for (int i = 0; i <= quarter; ++i) r.push_back(Ring{domain.sectors}.on_square(i).r);
    for (const double end : outwards(domain, domain.radius, 0.4, 1.6, 3.77)) r.push_back(end);

    for (std::size_t i = 0; i + 1 < z.size(); ++i) {
        for (std::size_t j = 0; j + 1 < r.size(); ++j) {
            if (std::abs(z[i] + z[i + 1]) < 2 && r[j] + r[j + 1] < 2) continue;
            elements.push_back(
                {.outline = {{{z[i], r[j]}, {z[i + 1], r[j]}, {z[i], r[j + 1]}, {z[i + 1], r[j + 1]}}}});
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

Mesh::Mesh(Cylinder cylinder) : domain(cylinder) {
    add_ring(elements, domain);
    add_rectangles(elements, domain);
    number_vertices(elements);
}

}  // namespace spherebench::sem
