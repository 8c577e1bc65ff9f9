#pragma once

#include <array>
#include <optional>
#include <vector>

#include "spherebench/metrics/flows/grid_flow.hpp"

/// What a code has written within the sphere, which tells the kind of its wall.
namespace spherebench::harness {

/// A stored value, and its offset from the sphere's centre in diameters.
struct StoredValue {
    metrics::Vec3 offset;
    double value = 0;
};

/// The values of u, v, w and p within a diameter of the centre. Those of p may be none.
using Neighbourhood = std::array<std::vector<StoredValue>, 4>;
inline constexpr std::size_t pressure_component = 3;
/// The neighbourhood of an axisymmetric field holds its half plane so many times, at right angles.
inline constexpr int revolved_copies = 4;

Neighbourhood neighbourhood_of(const metrics::GridData& grids);

/// What stands in the solid in place of a flow: NaN, a constant, or a component of a rigid motion.
struct Fill {
    /// NaN for any value that is not finite.
    double at_centre = NAN;
    metrics::Vec3 slope;
    double tolerance = 0;

    bool holds(const StoredValue& stored) const;
};

/// For each component, the fill of the sphere's core. The velocity has one for all three, or none.
std::array<std::optional<Fill>, 4> find_fills(const Neighbourhood& near);

/// Whether the flow ends at the wall, as it does not for a diffuse interface. `velocity` is the sphere's.
bool has_sharp_wall(const Neighbourhood& near, metrics::Vec3 velocity, bool is_revolved = false);

}  // namespace spherebench::harness
