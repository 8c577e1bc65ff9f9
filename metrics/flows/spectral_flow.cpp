#include "spherebench/metrics/flows/spectral_flow.hpp"

#include <algorithm>
#include <complex>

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
    slices_.resize(bounds_.size());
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
        for (int j = 0; j < n; ++j) {
            const std::size_t row = (place.element * n + j) * n;
            Vec3 point;
            Vec3 slope;
            for (int i = 0; i < n; ++i) {
                const Vec3 node{data_.z[row + i], data_.r[row + i]};
                point = point + place.along_xi[i] * node;
                slope = slope + xi_slopes[i] * node;
            }
            miss = miss - place.along_eta[j] * point;
            d_xi = d_xi + place.along_eta[j] * slope;
            d_eta = d_eta + eta_slopes[j] * point;
        }
        // A point of the sphere lies just outside a side that is its polynomial approximation.
        if (norm(miss) < 1e-11) return std::max(std::abs(xi), std::abs(eta)) < 1 + 1e-3;
        xi += cross(miss, d_eta).z / cross(d_xi, d_eta).z;
        eta += cross(d_xi, miss).z / cross(d_xi, d_eta).z;
    }
    return false;
}

/// Most samples lie in the plane of the path, so each element keeps the sums of its last two half planes.
const std::vector<std::array<double, 4>>& SpectralFlow::slice_at(std::size_t element, double angle) const {
    constexpr double round_off = 1e-13;
    auto& [slice, older] = slices_[element];
    if (std::abs(slice.angle - angle) < round_off) return slice.values;
    std::swap(slice, older);
    if (std::abs(slice.angle - angle) < round_off) return slice.values;

    const auto terms = static_cast<std::size_t>(data_.modes) * 2;
    const std::complex<double> turn = std::polar(1.0, angle);
    std::vector<double> waves(terms);
    std::complex<double> wave = 1;
    for (std::size_t term = 0; term < terms; term += 2, wave *= turn)
        waves[term] = wave.real(), waves[term + 1] = wave.imag();
    slice.angle = angle;
    slice.values.resize(data_.nodes.size() * data_.nodes.size());
    for (std::size_t node = 0; node < slice.values.size(); ++node) {
        const std::size_t first = (element * slice.values.size() + node) * terms;
        std::array<double, 4> sums{};
        for (std::size_t term = 0; term < terms; ++term) {
            for (int c = 0; c < 4; ++c) sums[c] += data_.coefficients[c][first + term] * waves[term];
        }
        slice.values[node] = sums;
    }
    return slice.values;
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
    const std::vector<std::array<double, 4>>& at_node =
        slice_at(place.element, std::atan2(offset.y, offset.x));
    std::array<double, 4> values{};
    for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t i = 0; i < n; ++i) {
            for (int c = 0; c < 4; ++c)
                values[c] += place.along_xi[i] * place.along_eta[j] * at_node[j * n + i][c];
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
