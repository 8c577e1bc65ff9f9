#include "spherebench/metrics/flows/spectral_flow.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {

SpectralFlow::SpectralFlow(SpectralData data) : data_(std::move(data)) {
    const std::size_t size = data_.nodes.size() * data_.nodes.size();
    for (std::size_t first = 0; first < data_.z.size(); first += size) {
        const auto [z_low, z_high] = std::minmax_element(&data_.z[first], &data_.z[first] + size);
        const auto [r_low, r_high] = std::minmax_element(&data_.r[first], &data_.r[first] + size);
        constexpr double bulge = 0.01;  // A curved side may pass outside its nodes.
        bounds_.push_back({*z_low - bulge, *z_high + bulge, *r_low - bulge, *r_high + bulge});
    }
}

/// Newton's method on the element's map.
bool SpectralFlow::find_in_element(double z, double r, Place& place) const {
    const int n = static_cast<int>(data_.nodes.size());
    std::array<double, SpectralData::most_points> xi_slopes{};
    std::array<double, SpectralData::most_points> eta_slopes{};
    double xi = 0;
    double eta = 0;
    for (int iteration = 0; iteration < 20 && std::abs(xi) < 3 && std::abs(eta) < 3; ++iteration) {
        lagrange(data_.nodes.data(), n, xi, place.along_xi.data(), xi_slopes.data());
        lagrange(data_.nodes.data(), n, eta, place.along_eta.data(), eta_slopes.data());
        Vec3 miss{z, r};
        Vec3 d_xi;
        Vec3 d_eta;
        for (int q = 0; q < n * n; ++q) {
            const Vec3 node{data_.z[place.element * n * n + q], data_.r[place.element * n * n + q]};
            miss = miss - place.along_xi[q % n] * place.along_eta[q / n] * node;
            d_xi = d_xi + xi_slopes[q % n] * place.along_eta[q / n] * node;
            d_eta = d_eta + place.along_xi[q % n] * eta_slopes[q / n] * node;
        }
        // A point of the sphere lies just outside a side that is its polynomial approximation.
        if (norm(miss) < 1e-11) return std::max(std::abs(xi), std::abs(eta)) < 1 + 1e-3;
        xi += cross(miss, d_eta).z / cross(d_xi, d_eta).z;
        eta += cross(d_xi, miss).z / cross(d_xi, d_eta).z;
    }
    return false;
}

std::optional<std::array<double, 4>> SpectralFlow::sample(Vec3 offset) const {
    const double r = horizontal(offset);
    Place place;
    for (; place.element < bounds_.size(); ++place.element) {
        const Bounds& box = bounds_[place.element];
        if (offset.z < box.z_low || offset.z > box.z_high || r < box.r_low || r > box.r_high) continue;
        if (find_in_element(offset.z, r, place)) break;
    }
    if (place.element == bounds_.size()) return std::nullopt;

    const std::size_t n = data_.nodes.size();
    const double angle = std::atan2(offset.y, offset.x);
    const auto terms = static_cast<std::size_t>(data_.modes) * 2;
    std::vector<double> waves(terms);
    for (std::size_t m = 0; 2 * m < terms; ++m) {
        waves[2 * m] = std::cos(static_cast<double>(m) * angle);
        waves[2 * m + 1] = std::sin(static_cast<double>(m) * angle);
    }
    std::array<double, 4> values{};
    for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t i = 0; i < n; ++i) {
            const std::size_t first = ((place.element * n + j) * n + i) * terms;
            std::array<double, 4> at_node{};
            for (std::size_t term = 0; term < terms; ++term) {
                for (int c = 0; c < 4; ++c) at_node[c] += data_.coefficients[c][first + term] * waves[term];
            }
            for (int c = 0; c < 4; ++c) values[c] += place.along_xi[i] * place.along_eta[j] * at_node[c];
        }
    }
    return values;
}

std::optional<Vec3> SpectralFlow::velocity(Vec3 offset) const {
    const auto values = sample(offset);
    return values ? std::optional(Vec3{(*values)[0], (*values)[1], (*values)[2]}) : std::nullopt;
}

std::optional<double> SpectralFlow::pressure(Vec3 offset) const {
    const auto values = sample(offset);
    return values ? std::optional((*values)[3]) : std::nullopt;
}

std::optional<Vec3> SpectralFlow::stored_not_finite() const {
    for (const std::vector<double>& values : data_.coefficients) {
        for (std::size_t at = 0; at < values.size(); ++at) {
            if (std::isfinite(values[at])) continue;
            const std::size_t node = at / 2 / data_.modes;
            return Vec3{data_.r[node], 0, data_.z[node]};
        }
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
