#include "spherebench/axisymmetric/equations.hpp"

#include <numbers>

namespace spherebench::axisymmetric {
namespace {

constexpr double sphere_volume = std::numbers::pi / 6;

}  // namespace

Equations::Equations(const Settings& settings)
    : fixed(settings.fixed),
      points(settings.points),
      mesh(settings),
      unknowns(mesh, points),
      mass_(settings.density_ratio * sphere_volume),
      nodes_(spectral::lobatto(points).nodes),
      quadrature_(spectral::lobatto(points + 1)),
      velocity_(points, points + 1),
      pressure_(points - 1, points + 1) {
    const auto elements = static_cast<int>(mesh.elements.size());
    for (int first = 0; first < elements; first += lanes) {
        batches_.push_back({first, std::min(lanes, elements - first)});
        measure(batches_.back());
    }
}

void Equations::move(double travel) {
    if (!mesh.vessel.closed()) return;
    mesh.move(travel);
    for (Batch& batch : batches_) {
        if (!mesh.elements[batch.first + batch.count - 1].in_ring) measure(batch);
    }
}

void Equations::measure(Batch& batch) const {
    const int n = points + 1;
    Table nodal_z(lanes, points * points);
    Table nodal_r(lanes, points * points);
    batch.share.resize(lanes, n * n);
    for (int lane = 0; lane < lanes; ++lane) {
        const int element = batch.first + std::min(lane, batch.count - 1);
        for (int node = 0; node < points * points; ++node) {
            const Point point = mesh.elements[element].at(nodes_[node % points], nodes_[node / points]);
            nodal_z(lane, node) = point.z;
            nodal_r(lane, node) = point.r;
        }
        for (int i = 0; i < n; ++i) {
            const double share = mesh.share(element, quadrature_.nodes[i]);
            for (int j = 0; j < n; ++j) batch.share(lane, j * n + i) = share;
        }
    }
    const Sampled z = velocity_.sample(nodal_z);
    const Sampled r = velocity_.sample(nodal_r);
    const Table area = z.xi * r.eta - z.eta * r.xi;
    const Table inverse = area.inverse();
    batch.xi_z = r.eta * inverse;
    batch.xi_r = -z.eta * inverse;
    batch.eta_z = -r.xi * inverse;
    batch.eta_r = z.xi * inverse;
    // On the axis, every term with 1/r also has the radial velocity or its test function, which vanish there.
    batch.inverse_r = (r.value > spectral::coincident).select(r.value.inverse(), 0);
    batch.weight = 2 * std::numbers::pi * r.value * area;
    for (int q = 0; q < n * n; ++q)
        batch.weight.col(q) *= quadrature_.weights[q % n] * quadrature_.weights[q / n];
}

Table Equations::gather(const Batch& batch, const Vector& x, int variable) const {
    const int n = variable < 2 ? points : points - 1;
    Table nodal = Table::Zero(lanes, n * n);
    for (int lane = 0; lane < batch.count; ++lane) {
        const int* const places = &unknowns.of_element[batch.first + lane][variable * points * points];
        for (int node = 0; node < n * n; ++node) {
            if (places[node] != Unknowns::none) nodal(lane, node) = x[places[node]];
        }
    }
    return nodal;
}

void Equations::scatter(const Batch& batch, const Table& nodal, int variable, Vector& x) const {
    for (int lane = 0; lane < batch.count; ++lane) {
        const int* const places = &unknowns.of_element[batch.first + lane][variable * points * points];
        for (int node = 0; node < nodal.cols(); ++node) {
            if (places[node] != Unknowns::none) x[places[node]] += nodal(lane, node);
        }
    }
}

Equations::Component Equations::component(const Batch& batch, const Vector& x, int variable) const {
    const Sampled f = velocity_.sample(gather(batch, x, variable));
    return {f.value, f.xi * batch.xi_z + f.eta * batch.eta_z, f.xi * batch.xi_r + f.eta * batch.eta_r};
}

Vector Equations::residual(const Problem& problem, const Vector& x) const {
    const double nu = problem.viscosity;
    const Vector change = problem.rate * x + problem.past;
    Vector result = Vector::Zero(x.size());
    for (const Batch& b : batches_) {
        const Component u = component(b, x, 0);
        const Component v = component(b, x, 1);
        const Table p = pressure_.values(gather(b, x, 2));
        const Table passing = u.value - x[Unknowns::sphere] * b.share;
        const auto momentum = [&](int variable, const Component& f, const Table& source,
                                  const Table& stress_z, const Table& stress_r) {
            const Table rate = velocity_.values(gather(b, change, variable));
            const Sampled terms{b.weight * (rate + passing * f.z + v.value * f.r + source),
                                b.weight * (stress_z * b.xi_z + stress_r * b.xi_r),
                                b.weight * (stress_z * b.eta_z + stress_r * b.eta_r)};
            scatter(b, velocity_.test(terms), variable, result);
        };
        momentum(0, u, Table::Zero(lanes, p.cols()), nu * u.z - p, nu * u.r);
        momentum(1, v, (nu * v.value * b.inverse_r - p) * b.inverse_r, nu * v.z, nu * v.r - p);
        scatter(b, pressure_.test(-b.weight * (u.z + v.r + v.value * b.inverse_r)), 2, result);
    }
    if (!fixed) result[Unknowns::sphere] += mass_ * change[Unknowns::sphere] + sphere_volume;
    return result;
}

void Equations::linearize(const Problem& problem, const Vector& x,
                          const std::function<void(int, const Matrix&)>& take) const {
    using enum Products::Derivative;
    const Products momentum(velocity_, velocity_);
    const Products gradient(velocity_, pressure_);
    const int n = points * points;
    const int m = (points - 1) * (points - 1);
    const int sphere = 2 * n + m;
    Matrix matrix = Matrix::Zero(sphere + 1, sphere + 1);
    for (const Batch& b : batches_) {
        const Component u = component(b, x, 0);
        const Component v = component(b, x, 1);
        const Table& w = b.weight;
        const Table viscous = problem.viscosity * w;
        const Table passing = u.value - x[Unknowns::sphere] * b.share;
        const Table along_xi = w * (passing * b.xi_z + v.value * b.xi_r);
        const Table along_eta = w * (passing * b.eta_z + v.value * b.eta_r);
        const Table xi_xi = viscous * (b.xi_z * b.xi_z + b.xi_r * b.xi_r);
        const Table xi_eta = viscous * (b.xi_z * b.eta_z + b.xi_r * b.eta_r);
        const Table eta_eta = viscous * (b.eta_z * b.eta_z + b.eta_r * b.eta_r);
        const std::array<Table, 4> reaction{w * (problem.rate + u.z), w * u.r, w * v.z,
                                            w * (problem.rate + v.r) + viscous * b.inverse_r * b.inverse_r};
        const std::array<Table, 5> divergence{-w * b.xi_z, -w * b.eta_z, -w * b.xi_r, -w * b.eta_r,
                                              -w * b.inverse_r};
        const std::array by_mesh{velocity_.test(-w * b.share * u.z), velocity_.test(-w * b.share * v.z)};
        for (int lane = 0; lane < b.count; ++lane) {
            const Matrix transport = momentum.integrate(lane, {{plain, d_xi, along_xi},
                                                               {plain, d_eta, along_eta},
                                                               {d_xi, d_xi, xi_xi},
                                                               {d_xi, d_eta, xi_eta},
                                                               {d_eta, d_xi, xi_eta},
                                                               {d_eta, d_eta, eta_eta}});
            for (int k = 0; k < 4; ++k)
                matrix.block(k / 2 * n, k % 2 * n, n, n) =
                    momentum.integrate(lane, {{plain, plain, reaction[k]}});
            for (const int c : {0, 1}) {
                matrix.block(c * n, c * n, n, n) += transport;
                for (int node = 0; node < n; ++node) matrix(c * n + node, sphere) = by_mesh[c](lane, node);
            }
            matrix.block(0, 2 * n, n, m) =
                gradient.integrate(lane, {{d_xi, plain, divergence[0]}, {d_eta, plain, divergence[1]}});
            matrix.block(n, 2 * n, n, m) = gradient.integrate(
                lane,
                {{d_xi, plain, divergence[2]}, {d_eta, plain, divergence[3]}, {plain, plain, divergence[4]}});
            matrix.block(2 * n, 0, m, 2 * n) = matrix.block(0, 2 * n, 2 * n, m).transpose();
            matrix(sphere, sphere) = b.first + lane == 0 ? mass_ * problem.rate : 0;
            take(b.first + lane, matrix);
        }
    }
}

}  // namespace spherebench::axisymmetric
