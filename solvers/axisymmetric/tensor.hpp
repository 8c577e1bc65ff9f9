#pragma once

#include <Eigen/Core>
#include <array>

#include "spherebench/spectral/basis.hpp"

namespace spherebench::axisymmetric {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// So many elements are worked on at once, which fills the vector registers at any order.
inline constexpr int lanes = 8;

/// The most points along an edge. The quadrature has one more.
inline constexpr int finest_points = 10;

/// A row for each of those elements, and a column for each node or quadrature point, with xi running fastest.
using Table = Eigen::Array<double, lanes, Eigen::Dynamic, Eigen::ColMajor, lanes,
                           (finest_points + 1) * (finest_points + 1)>;

/// A function at the quadrature points, with its derivatives along xi and eta.
struct Sampled {
    Table value;
    Table xi;
    Table eta;
};

/// The product polynomials of an element. Each operation goes along one direction at a time.
struct Tensor {
    Tensor(int polynomials, int quadrature_points);

    /// From the nodes to the quadrature points.
    Table values(const Table& nodal) const;
    Sampled sample(const Table& nodal) const;
    /// The sums over the quadrature points of `terms` times each polynomial, or times its derivatives too.
    Table test(const Table& terms) const;
    Table test(const Sampled& terms) const;

    /// The polynomials of one direction: a row for each quadrature point.
    Matrix value;
    Matrix slope;
};

/// The integrals of products of two sets of polynomials, for an element's matrix.
class Products {
public:
    enum Derivative { plain, d_xi, d_eta };

    /// The product of a test polynomial's derivative, a trial polynomial's, and a factor at each point.
    struct Term {
        Derivative test;
        Derivative trial;
        const Table& factor;
    };

    Products(const Tensor& test, const Tensor& trial);

    /// The sum of the terms over the quadrature points of one element, with a row for each test polynomial.
    Matrix integrate(int lane, std::initializer_list<Term> terms) const;

private:
    Eigen::Index tests_;
    Eigen::Index trials_;
    /// In one direction, by whether the test and the trial polynomial are differentiated: a row for each pair
    /// of them, and a column for each quadrature point.
    std::array<std::array<Matrix, 2>, 2> pairs_;
};

}  // namespace spherebench::axisymmetric
