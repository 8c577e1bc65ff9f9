#pragma once

#include <cmath>
#include <numbers>
#include <type_traits>
#include <vector>

namespace spherebench::spectral {

inline constexpr int most_points = 14;

/// Gauss-Lobatto-Legendre nodes and weights on [-1, 1]; exact to degree 2 * points - 3.
struct Quadrature {
    std::vector<double> nodes;
    std::vector<double> weights;
};

inline Quadrature lobatto(int points) {
    const auto degree = static_cast<unsigned>(points - 1);
    Quadrature rule;
    for (int i = 0; i < points; ++i) {
        // Newton's method on (1 - x^2) P'(x), from the Chebyshev node.
        double x = -std::cos(std::numbers::pi * i / degree);
        for (int iteration = 0; iteration < 20; ++iteration) {
            x -= (x - std::legendre(degree - 1, x) / std::legendre(degree, x)) / points;
        }
        rule.nodes.push_back(x);
        rule.weights.push_back(2 / (degree * points * std::pow(std::legendre(degree, x), 2)));
    }
    return rule;
}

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

inline Basis::Basis(int polynomials, int quadrature_points)
    : size(polynomials), points(quadrature_points), weights(lobatto(points).weights) {
    const std::vector<double> nodes = lobatto(size).nodes;
    for (const double x : lobatto(points).nodes) {
        for (int a = 0; a < size; ++a) {
            double product = 1;
            double derivative = 0;
            for (int b = 0; b < size; ++b) {
                if (b == a) continue;
                derivative = (derivative * (x - nodes[b]) + product) / (nodes[a] - nodes[b]);
                product *= (x - nodes[b]) / (nodes[a] - nodes[b]);
            }
            value.push_back(product);
            slope.push_back(derivative);
        }
    }
}

/// Calls work(points), with the usual numbers of points as constants, so that loops over them unroll.
template <class Work>
void with_points(int points, Work work) {
    if (points == 4) return work(std::integral_constant<int, 4>());
    if (points == 5) return work(std::integral_constant<int, 5>());
    if (points == 6) return work(std::integral_constant<int, 6>());
    if (points == 7) return work(std::integral_constant<int, 7>());
    work(points);
}

}  // namespace spherebench::spectral
