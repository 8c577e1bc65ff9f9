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

}  // namespace spherebench::metrics
