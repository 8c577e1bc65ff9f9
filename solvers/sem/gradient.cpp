#include "spherebench/sem/gradient.hpp"

#include <algorithm>

namespace spherebench::sem {
namespace {

/// A scalar's value and its derivatives along xi and eta; or, in the adjoint, the weights of those three.
struct Jet {
    Wave value;
    Wave d_xi;
    Wave d_eta;
};

/// The gradient and its adjoint on one element after another, as tensor products: one direction at a time.
/// The velocity has `n` points along an edge, and the pressure n - 1.
template <class Size>
class Gradient {
public:
    Gradient(const Discretization& grid, int part, Size size)
        : grid_(grid), part_(part), n_(size), blocks_(grid.blocks()) {
        std::copy(grid.pressure.basis.value.begin(), grid.pressure.basis.value.end(), value_);
        std::copy(grid.pressure.basis.slope.begin(), grid.pressure.basis.slope.end(), slope_);
        for (int block = 0; block < blocks_; ++block) numbers_[block] = mode_numbers(block);
    }

    void add_gradient(const ScalarField& scalar, const std::vector<Real>& weights, VectorField& result) {
        for (const int element : grid_.tree.elements[part_]) {
            const int* const nodes = grid_.velocity.nodes_of(element);
            const int* const next = grid_.velocity.nodes_of(grid_.tree.next[element]);
            for (int i = 0; i < n_; ++i) {
                for (int block = 0; block < blocks_; ++block)
                    polar_gradient(element, i, block, scalar.block(block));
                for (int j = 0; j < n_; ++j) {
                    const int node = nodes[j * n_ + i];
                    const int slot = grid_.velocity.slot(node, part_);
                    result.prefetch(next[j * n_ + i]);
                    turn_components<Turn::to_cartesian>(column_[j], blocks_);
                    for (int block = 0; block < blocks_; ++block) {
                        result.block(block)[slot] += weights[node] * column_[j][block];
                    }
                }
            }
        }
    }

    void add_convergence(const VectorField& velocity, ScalarField& result) {
        for (const int element : grid_.tree.elements[part_]) {
            const int* const nodes = grid_.velocity.nodes_of(element);
            const int* const next = grid_.velocity.nodes_of(grid_.tree.next[element]);
            for (int i = 0; i < n_; ++i) {
                for (int j = 0; j < n_; ++j) {
                    velocity.prefetch(next[j * n_ + i]);
                    for (int block = 0; block < blocks_; ++block)
                        column_[j][block] = velocity.block(block)[nodes[j * n_ + i]];
                    turn_components<Turn::to_polar>(column_[j], blocks_);
                }
                for (int block = 0; block < blocks_; ++block) integrate_along_eta(element, i, block);
            }
            for (int block = 0; block < blocks_; ++block)
                integrate_along_xi(element, block, result.block(block));
        }
    }

private:
    /// Fills the column of nodes (i, j).
    void polar_gradient(int element, int i, int block, const Wave* scalar) {
        const int m = n_ - 1;
        const int* const nodes = grid_.pressure.nodes_of(element);
        Wave value[most_points];
        Wave d_xi[most_points];
        for (int b = 0; b < m; ++b) {
            Jet sum{};
            for (int a = 0; a < m; ++a) {
                sum.value += value_[i * m + a] * scalar[nodes[b * m + a]];
                sum.d_xi += slope_[i * m + a] * scalar[nodes[b * m + a]];
            }
            value[b] = sum.value;
            d_xi[b] = sum.d_xi;
        }
        for (int j = 0; j < n_; ++j) {
            Jet jet{};
            for (int b = 0; b < m; ++b) {
                jet.value += value_[j * m + b] * value[b];
                jet.d_xi += value_[j * m + b] * d_xi[b];
                jet.d_eta += slope_[j * m + b] * value[b];
            }
            const Metric& metric = grid_.metrics_of(element)[j * n_ + i];
            column_[j][block] = {metric.xi_r * jet.d_xi + metric.eta_r * jet.d_eta,
                                 differentiate(jet.value, metric.area * numbers_[block]),
                                 metric.xi_z * jet.d_xi + metric.eta_z * jet.d_eta};
        }
    }

    /// Takes the column of nodes (i, j), in polar components.
    void integrate_along_eta(int element, int i, int block) {
        const int m = n_ - 1;
        Jet weights[most_points];
        for (int j = 0; j < n_; ++j) {
            const Metric& metric = grid_.metrics_of(element)[j * n_ + i];
            const VectorWave& u = column_[j][block];
            weights[j] = {differentiate(u.y, -metric.area * numbers_[block]),
                          metric.xi_r * u.x + metric.xi_z * u.z, metric.eta_r * u.x + metric.eta_z * u.z};
        }
        for (int b = 0; b < m; ++b) {
            Jet sum{};
            for (int j = 0; j < n_; ++j) {
                sum.value += value_[j * m + b] * weights[j].value;
                sum.d_xi += value_[j * m + b] * weights[j].d_xi;
                sum.d_eta += slope_[j * m + b] * weights[j].d_eta;
            }
            half_done_[block][b * n_ + i] = {sum.value + sum.d_eta, sum.d_xi};
        }
    }

    void integrate_along_xi(int element, int block, Wave* result) const {
        const int m = n_ - 1;
        const int* const nodes = grid_.pressure.nodes_of(element);
        for (int b = 0; b < m; ++b) {
            for (int a = 0; a < m; ++a) {
                HalfDone sum{};
                for (int i = 0; i < n_; ++i) {
                    sum.value += value_[i * m + a] * half_done_[block][b * n_ + i].value;
                    sum.d_xi += slope_[i * m + a] * half_done_[block][b * n_ + i].d_xi;
                }
                result[grid_.pressure.slot(nodes[b * m + a], part_)] += sum.value + sum.d_xi;
            }
        }
    }

    /// The weights of a value and of its derivative along xi.
    struct HalfDone {
        Wave value;
        Wave d_xi;
    };

    Lanes numbers_[most_blocks];
    VectorWave column_[most_points][most_blocks];
    HalfDone half_done_[most_blocks][most_points * most_points];
    Real value_[most_points * most_points];
    Real slope_[most_points * most_points];
    const Discretization& grid_;
    int part_;
    Size n_;
    int blocks_;
};

}  // namespace

void add_gradient(const Discretization& grid, int part, const ScalarField& scalar,
                  const std::vector<Real>& weights, VectorField& result) {
    with_points(grid.velocity.basis.size,
                [&](auto size) { Gradient(grid, part, size).add_gradient(scalar, weights, result); });
}

void add_convergence(const Discretization& grid, int part, const VectorField& velocity, ScalarField& result) {
    with_points(grid.velocity.basis.size,
                [&](auto size) { Gradient(grid, part, size).add_convergence(velocity, result); });
}

}  // namespace spherebench::sem
