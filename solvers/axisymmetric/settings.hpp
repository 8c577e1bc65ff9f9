#pragma once

#include "spherebench/protocol/request.hpp"

namespace spherebench::axisymmetric {

/// The manifest's default resolution.
inline constexpr int usual_points = 5;

/// In a closed vessel a run ends at this gap between the sphere and the wall that it approaches.
inline constexpr double last_gap = 0.5;

/// A cylinder around the sphere, which always moves towards -z. The lengths are from its centre, at the
/// start.
struct Vessel {
    enum class Walls {
        open,    ///< Still fluid ahead; no stress on the side and behind. It follows the sphere.
        slip,    ///< The same, with a free-slip side.
        closed,  ///< At rest, with no slip on every wall.
    };

    double radius;
    double ahead;
    double behind;
    Walls walls;

    bool closed() const { return walls == Walls::closed; }
    /// How far the sphere goes in a closed vessel.
    double longest_travel() const { return ahead - 0.5 - last_gap; }
};

/// What a request means for this solver.
struct Settings {
    /// Throws InputError for a request that the solver cannot meet.
    explicit Settings(const protocol::Request& request);

    /// The sphere is driven through still fluid at unit speed.
    bool fixed;
    /// Only the steady state is wanted.
    bool steady;
    /// -1 for a rising sphere, which is computed as the mirror image of a falling one; otherwise 1.
    double up;
    double viscosity;
    double density_ratio;
    int points = 0;
    /// Estimates of the greatest speed in the run, of the time to reach it, and of the steady Reynolds
    /// number.
    double speed = 1;
    double rise_time = 1;
    double reynolds = 0;
    /// The error that one time step may make, as a speed.
    double tolerance = 0;
    Vessel vessel{};
};

}  // namespace spherebench::axisymmetric
