#pragma once

#include <type_traits>
#include <vector>

namespace spherebench::sem {

inline constexpr int most_points = 14;

/// Gauss-Lobatto-Legendre nodes and weights on [-1, 1]; exact to degree 2 * points - 3.
struct Quadrature {
    std::vector<double> nodes;
    std::vector<double> weights;
};

Quadrature lobatto(int points);

/// The Lagrange polynomials on `size` Lobatto nodes, at the `points` nodes of the quadrature.
/// The entry for polynomial a at node q is [q * size + a].
struct Basis {
    Basis(int polynomials, int quadrature_points);

    /// On an element: the product polynomial a at node q, both numbered with xi running fastest.
    double product(int q, int a) const {
        return value[q % points * size + a % size] * value[q / points * size + a / size];
    }

    int size;
    int points;
    std::vector<double> weights;
    std::vector<double> value;
    std::vector<double> slope;
};

/// Calls work(points), with the usual numbers of points as constants, so that loops over them unroll.
template <class Work>
void with_points(int points, Work work) {
    if (points == 4) return work(std::integral_constant<int, 4>());
    if (points == 5) return work(std::integral_constant<int, 5>());
    if (points == 6) return work(std::integral_constant<int, 6>());
    if (points == 7) return work(std::integral_constant<int, 7>());
    work(points);
}

}  // namespace spherebench::sem
