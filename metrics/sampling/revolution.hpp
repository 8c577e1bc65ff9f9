#pragma once

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::metrics {

/// The unit vector along x, y or z, which are numbered 0, 1 and 2.
inline Vec3 unit_along(int axis) {
    return {axis == 0 ? 1.0 : 0.0, axis == 1 ? 1.0 : 0.0, axis == 2 ? 1.0 : 0.0};
}

/// Relates an axisymmetric flow to the half plane in which it is stored. The axis of symmetry is one of the
/// coordinate axes, and the half plane lies along a second one.
struct Revolution {
    int axis = 0;
    int radial = 1;
    /// The sign of the radial coordinate in the half plane.
    double side = 1;

    int normal() const { return 3 - axis - radial; }

    /// The point of the half plane that lies on the same circle around the axis.
    Vec3 onto_plane(Vec3 point) const {
        return point[axis] * unit_along(axis) + side * radius(point) * unit_along(radial);
    }
    /// A vector of the half plane, turned around the axis to the angle of `point`.
    Vec3 turned_to(Vec3 point, Vec3 vector) const {
        if (radius(point) == 0) return vector;
        const double cosine = side * point[radial] / radius(point);
        const double sine = side * point[normal()] / radius(point);
        return vector[axis] * unit_along(axis) +
               (cosine * vector[radial] - sine * vector[normal()]) * unit_along(radial) +
               (sine * vector[radial] + cosine * vector[normal()]) * unit_along(normal());
    }

private:
    double radius(Vec3 point) const { return std::hypot(point[radial], point[normal()]); }
};

}  // namespace spherebench::metrics
