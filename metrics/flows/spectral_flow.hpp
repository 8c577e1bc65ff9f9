#pragma once

#include <array>
#include <vector>

#include "spherebench/metrics/flow.hpp"

namespace spherebench::metrics {

/// Quadrilateral elements in the (z, r) half-plane about the sphere's centre, with Fourier modes in angle.
struct SpectralData {
    static constexpr int most_points = 32;

    /// The interpolation nodes along an element's edge, on [-1, 1].
    std::vector<double> nodes;
    /// By element and node.
    std::vector<double> z;
    std::vector<double> r;
    int modes = 0;
    /// u, v, w and p: by element, node and mode, the coefficients of the cosine and the sine.
    std::array<std::vector<double>, 4> coefficients;
};

/// A flow that is sampled by its own polynomials and modes, and so keeps its full accuracy. Use it from one
/// thread at a time.
class SpectralFlow : public Flow {
public:
    explicit SpectralFlow(SpectralData data);

    std::optional<Vec3> velocity(Vec3 offset) const override;
    std::optional<double> pressure(Vec3 offset) const override;
    std::optional<Vec3> stored_not_finite() const override;

private:
    struct Bounds {
        double z_low, z_high, r_low, r_high;
    };

    /// The element that holds a point, and the weight there of each node along its two edges.
    struct Place {
        std::size_t element = 0;
        std::array<double, SpectralData::most_points> along_xi{};
        std::array<double, SpectralData::most_points> along_eta{};
    };

    /// u, v, w and p at an element's nodes, in the half plane at one angle.
    struct Slice {
        double angle = NAN;
        std::vector<std::array<double, 4>> values;
    };

    const std::vector<std::array<double, 4>>& slice_at(std::size_t element, double angle) const;
    bool find_in_element(double z, double r, Place& place) const;
    std::optional<std::array<double, 4>> sample(Vec3 offset) const;

    SpectralData data_;
    std::vector<Bounds> bounds_;
    mutable std::vector<std::array<Slice, 2>> slices_;
};

}  // namespace spherebench::metrics
