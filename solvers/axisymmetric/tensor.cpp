#include "spherebench/axisymmetric/tensor.hpp"

namespace spherebench::axisymmetric {
namespace {

/// Applies a matrix along the fastest direction of a table, which becomes the slowest. So two calls treat
/// both directions and restore their order.
template <class Operator>
Table sweep(const Operator& matrix, const Table& in) {
    const Eigen::Index lines = in.cols() / matrix.cols();
    Table out(lanes, lines * matrix.rows());
    for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
        for (Eigen::Index line = 0; line < lines; ++line) {
            Eigen::Array<double, lanes, 1> sum = matrix(row, 0) * in.col(line * matrix.cols());
            for (Eigen::Index k = 1; k < matrix.cols(); ++k)
                sum += matrix(row, k) * in.col(line * matrix.cols() + k);
            out.col(row * lines + line) = sum;
        }
    }
    return out;
}

}  // namespace

Tensor::Tensor(int polynomials, int quadrature_points) {
    const spectral::Basis basis(polynomials, quadrature_points);
    value = Matrix::Map(basis.value.data(), polynomials, quadrature_points).transpose();
    slope = Matrix::Map(basis.slope.data(), polynomials, quadrature_points).transpose();
}

Table Tensor::values(const Table& nodal) const {
    return sweep(value, sweep(value, nodal));
}

Sampled Tensor::sample(const Table& nodal) const {
    const Table half = sweep(value, nodal);
    return {sweep(value, half), sweep(value, sweep(slope, nodal)), sweep(slope, half)};
}

Table Tensor::test(const Table& terms) const {
    return sweep(value.transpose(), sweep(value.transpose(), terms));
}

Table Tensor::test(const Sampled& terms) const {
    const auto values = value.transpose();
    const auto slopes = slope.transpose();
    return sweep(values, sweep(values, terms.value) + sweep(slopes, terms.xi)) +
           sweep(slopes, sweep(values, terms.eta));
}

Products::Products(const Tensor& test, const Tensor& trial)
    : tests_(test.value.cols()), trials_(trial.value.cols()) {
    for (const int a : {0, 1}) {
        for (const int b : {0, 1}) {
            Matrix& pairs = pairs_[a][b];
            pairs.resize(tests_ * trials_, test.value.rows());
            for (Eigen::Index k = 0; k < pairs.rows(); ++k) {
                pairs.row(k) = (a == 0 ? test.value : test.slope)
                                   .col(k % tests_)
                                   .cwiseProduct((b == 0 ? trial.value : trial.slope).col(k / tests_));
            }
        }
    }
}

Matrix Products::integrate(int lane, std::initializer_list<Term> terms) const {
    const Eigen::Index points = pairs_[0][0].cols();
    // Terms that are alike along eta share the second sum, which is the costly one.
    std::array<std::array<Matrix, 2>, 2> along_xi;
    Matrix factor(points, points);
    for (const Term& term : terms) {
        for (Eigen::Index q = 0; q < factor.size(); ++q) factor(q) = term.factor(lane, q);
        Matrix& sum = along_xi[term.test == d_eta][term.trial == d_eta];
        if (sum.size() == 0) sum.setZero(tests_ * trials_, points);
        sum.noalias() += pairs_[term.test == d_xi][term.trial == d_xi] * factor;
    }
    Matrix by_pairs = Matrix::Zero(tests_ * trials_, tests_ * trials_);
    for (const int a : {0, 1}) {
        for (const int b : {0, 1}) {
            if (along_xi[a][b].size() > 0) by_pairs.noalias() += along_xi[a][b] * pairs_[a][b].transpose();
        }
    }
    Matrix result(tests_ * tests_, trials_ * trials_);
    const double* next = by_pairs.data();
    for (Eigen::Index l = 0; l < trials_; ++l) {
        for (Eigen::Index j = 0; j < tests_; ++j) {
            for (Eigen::Index k = 0; k < trials_; ++k) {
                for (Eigen::Index i = 0; i < tests_; ++i) result(j * tests_ + i, l * trials_ + k) = *next++;
            }
        }
    }
    return result;
}

}  // namespace spherebench::axisymmetric
