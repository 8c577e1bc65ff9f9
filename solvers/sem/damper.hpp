#pragma once

#include <cmath>

#include "spherebench/protocol/sphere_state.hpp"

namespace spherebench::sem {

/// A horizontal force against the deviation of the sphere's velocity from its running mean. It damps the
/// oscillation about an oblique path. It vanishes in a steady state, so it changes no steady value.
struct Damper {
    /// The force for one step, in the units of protocol::Kick.
    protocol::Vector resist(const protocol::Vector& velocity, double time_step) {
        constexpr double strength = 1;
        constexpr double memory = 4;  // A quarter of the swing's period, or so.
        // The return to a vertical path does not oscillate, so damping would only delay it.
        constexpr double oblique = 0.05;
        const bool swings = std::hypot(mean[0], mean[1]) > oblique;
        protocol::Vector force{};
        for (const int c : {0, 1}) {
            mean[c] += (velocity[c] - mean[c]) * time_step / memory;
            if (swings) force[c] = strength * (mean[c] - velocity[c]);
        }
        return force;
    }

    protocol::Vector mean{};
};

}  // namespace spherebench::sem
