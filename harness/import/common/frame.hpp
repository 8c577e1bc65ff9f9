#pragma once

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::harness {

/// A sphere's parameters in any consistent units, tied by G = u_g d / nu. NaN where unknown.
struct Scales {
    double diameter = NAN;
    double gravity = NAN;
    double viscosity = NAN;
    double galileo = NAN;
    double density_ratio = NAN;

    /// The paper's unit of speed, u_g.
    double speed() const { return std::sqrt(std::abs(density_ratio - 1) * gravity * diameter); }
    /// Works out the one of the first four that is unknown; G, if none is.
    void complete();
};

/// How a code's units and axes stand to the paper's.
struct Frame {
    bool dimensional = false;
    /// The paper's units of length and speed, in the code's.
    double length = 1;
    double speed = 1;
    /// The code's axis that is vertical, and whether it points down.
    int vertical = 2;
    bool points_down = false;
    /// In the paper's units.
    double inflow = 0;
    /// G or Re; NaN if the scales do not give it.
    double inertia = NAN;
    /// The sphere is held in a stream of unit speed, which runs up.
    bool is_fixed = false;
    /// The code's fields hold the pressure over the density, although its forces are whole.
    bool has_kinematic_pressure = false;
    /// What one step of the code's series of fields is in its unit of time; NaN if its files do not say.
    double series_step = 1;
    /// The times count a steady solver's iterations, of which `iterations_per_time` stand for a unit of time.
    bool counts_iterations = false;
    double iterations_per_time = 1;

    double time() const { return counts_iterations ? iterations_per_time : length / speed; }
    /// Whether the code's units of length and speed are the paper's, to the digits that a user types.
    bool has_unit_scales() const { return std::abs(length - 1) < 1e-3 && std::abs(speed - 1) < 1e-3; }
    /// A vector in the paper's axes, and back. Both are rotations, so they hold for the spin too.
    metrics::Vec3 upright(metrics::Vec3 in_code) const;
    metrics::Vec3 in_code(metrics::Vec3 upright) const;
};

}  // namespace spherebench::harness
