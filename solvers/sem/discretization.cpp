#include "spherebench/sem/discretization.hpp"

#include <algorithm>

namespace spherebench::sem {

Discretization::Discretization(Cylinder domain, int points, int modes, int threads)
    : mesh(domain),
      tree(mesh, std::clamp(static_cast<int>(mesh.elements.size()) / 8, 1, threads)),
      velocity(mesh, tree, Basis(points, points), modes),
      pressure(mesh, tree, Basis(points - 1, points), modes),
      mass(velocity.size()) {
    const std::vector<double>& weights = velocity.basis.weights;
    const std::vector<double>& slope = velocity.basis.slope;
    for (int element = 0; element < std::ssize(mesh.elements); ++element) {
        const int* const nodes = velocity.nodes_of(element);
        for (int j = 0; j < points; ++j) {
            for (int i = 0; i < points; ++i) {
                Point d_xi{};
                Point d_eta{};
                for (int k = 0; k < points; ++k) {
                    const Point in_row = velocity.points[nodes[j * points + k]];
                    const Point in_column = velocity.points[nodes[k * points + i]];
                    d_xi.z += slope[i * points + k] * in_row.z;
                    d_xi.r += slope[i * points + k] * in_row.r;
                    d_eta.z += slope[j * points + k] * in_column.z;
                    d_eta.r += slope[j * points + k] * in_column.r;
                }
                const int node = nodes[j * points + i];
                const double weight = weights[i] * weights[j];
                const double area = weight * (d_xi.z * d_eta.r - d_xi.r * d_eta.z);
                const double r = velocity.points[node].r;
                precise_metrics_.push_back({area, area * r, weight * r * d_eta.r, -weight * r * d_eta.z,
                                            -weight * r * d_xi.r, weight * r * d_xi.z});
                mass[node] += area * r;
            }
        }
    }
    for (const auto& [area, volume, xi_z, xi_r, eta_z, eta_r] : precise_metrics_)
        metrics_.push_back({Real(area), Real(volume), Real(xi_z), Real(xi_r), Real(eta_z), Real(eta_r)});
}

std::vector<PreciseLanes> Discretization::helmholtz(const Space& space, int element, int block,
                                                    double identity, double diffusion) const {
    struct Shape {
        int index;
        double value;
        double d_z;
        double d_r;
    };
    const Basis& basis = space.basis;
    const int size = space.nodes_per_element();
    const auto squares = converted<PreciseLanes>(mode_numbers(block) * mode_numbers(block));
    std::vector<PreciseLanes> matrix(static_cast<std::size_t>(size) * size);
    std::vector<Shape> shapes;
    for (int q = 0; q < velocity.nodes_per_element(); ++q) {
        const auto& m = precise_metrics_[element * velocity.nodes_per_element() + q];
        if (m.volume == 0) continue;
        shapes.clear();
        for (int a = 0; a < size; ++a) {
            const int along_xi = q % basis.points * basis.size + a % basis.size;
            const int along_eta = q / basis.points * basis.size + a / basis.size;
            const double d_xi = basis.slope[along_xi] * basis.value[along_eta];
            const double d_eta = basis.value[along_xi] * basis.slope[along_eta];
            const double value = basis.value[along_xi] * basis.value[along_eta];
            if (value == 0 && d_xi == 0 && d_eta == 0) continue;
            shapes.push_back({a, value, m.xi_z * d_xi + m.eta_z * d_eta, m.xi_r * d_xi + m.eta_r * d_eta});
        }
        const PreciseLanes on_values = diffusion * m.area * m.area / m.volume * squares + identity * m.volume;
        const double on_slopes = diffusion / m.volume;
        for (const Shape& a : shapes) {
            for (const Shape& b : shapes) {
                matrix[a.index * size + b.index] +=
                    a.value * b.value * on_values + on_slopes * (a.d_z * b.d_z + a.d_r * b.d_r);
            }
        }
    }
    return matrix;
}

}  // namespace spherebench::sem
