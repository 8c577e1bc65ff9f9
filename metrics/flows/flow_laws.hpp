#pragma once

#include "spherebench/metrics/flow.hpp"

/// Laws that the flow around a sphere obeys at any instant and in any regime.
namespace spherebench::metrics {

/// The rms of the divergence near the sphere, over that of its three terms: 0 for an incompressible flow, and
/// 1 for noise. Nothing where the field is uniform or hardly covers that region.
std::optional<double> relative_divergence(const Flow& flow);

/// The rise of pressure along the streamline that ends at the front of the sphere, over the fall in its
/// kinetic energy: 1 by Bernoulli, outside the boundary layer. Nothing without a pressure there.
std::optional<double> stagnation_ratio(const Flow& flow);

/// Whether a coarse grid alone can give that ratio. A mistake in the units gives a factor of 2 or more.
inline bool may_be_coarse_stagnation(double ratio) {
    constexpr double factor = 1.7;
    return ratio > 1 / factor && ratio < factor;
}

/// Whether a coarse grid alone can give that divergence. Components that are mixed up give more.
inline bool may_be_coarse_divergence(double divergence) {
    constexpr double most = 0.7;
    return divergence < most;
}

}  // namespace spherebench::metrics
