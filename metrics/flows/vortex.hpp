#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "spherebench/metrics/flow.hpp"

namespace spherebench::metrics {

/// A flow on a uniform grid of offsets from the sphere's centre, with x running fastest.
struct SampledFlow {
    Vec3 origin;
    double spacing = 0;
    std::array<std::size_t, 3> count{};
    /// Relative to the sphere's centre; zero inside the sphere, and NaN outside the stored domain.
    std::vector<Vec3> velocity;
    /// Negative in a vortex; zero inside the sphere.
    std::vector<double> lambda_2;
};

/// What to sample, in diameters from the sphere's centre.
struct SampleBox {
    double points_a_diameter = 0;
    double width = 0;
    double upstream = 0;
    double downstream = 0;
};

/// The middle eigenvalue of S^2 + Omega^2, from the derivatives of the velocity along x, y and z: Jeong &
/// Hussain (1995), J. Fluid Mech. 285.
double lambda_2(const std::array<Vec3, 3>& gradient);

/// Samples the box, shortened to the stored domain. The gradient is of second order, and one-sided where a
/// neighbour is solid or missing.
SampledFlow sample_flow(const Flow& flow, const SampleBox& box);

}  // namespace spherebench::metrics
