#pragma once

#include <array>
#include <optional>

namespace spherebench::protocol {

using Vector = std::array<double, 3>;

/// The sphere relative to the ambient fluid, with z up.
struct SphereState {
    Vector position{};
    Vector velocity{};
    Vector spin{};
    /// The fluid's, on a sphere that is held.
    std::optional<Vector> force = std::nullopt;
};

}  // namespace spherebench::protocol
