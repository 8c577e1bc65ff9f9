#pragma once

#include <cmath>
#include <numbers>

#include "spherebench/ibm/grid.hpp"

namespace spherebench::ibm {

inline double length(const Vector& a) {
    return std::sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);
}

inline Vector scaled(const Vector& vector, double factor) {
    return {vector[0] * factor, vector[1] * factor, vector[2] * factor};
}

/// The sphere in the frame of the grid, with the cell as the unit of length.
struct Sphere {
    double radius = 0;
    Vector centre{};  ///< Not wrapped into the box.
    Vector velocity{};
    Vector spin{};

    double volume() const { return 4 * std::numbers::pi / 3 * radius * radius * radius; }
    /// At unit density.
    double moment_of_inertia() const { return 0.4 * volume() * radius * radius; }

    /// From the centre to a variable's node.
    Vector arm_to(int variable, const Cell& cell) const {
        const Vector node = node_position(variable, cell);
        return {node[0] - centre[0], node[1] - centre[1], node[2] - centre[2]};
    }
    bool covers(const Vector& arm) const { return length(arm) <= radius; }

    /// One component of the rigid motion at `arm` from the centre.
    double velocity_at(int component, const Vector& arm) const {
        const int next = (component + 1) % 3;
        const int last = (component + 2) % 3;
        return velocity[component] + spin[next] * arm[last] - spin[last] * arm[next];
    }
};

/// The momentum, and the angular momentum about its centre, that a stage's forcing hands to the sphere.
struct Load {
    Vector momentum{};
    Vector angular_momentum{};

    /// Adds the reaction to `forcing` of one velocity component at `arm` from the centre.
    void react(int component, const Vector& arm, double forcing) {
        const int next = (component + 1) % 3;
        const int last = (component + 2) % 3;
        momentum[component] -= forcing;
        angular_momentum[next] -= arm[last] * forcing;
        angular_momentum[last] += arm[next] * forcing;
    }
};

}  // namespace spherebench::ibm
