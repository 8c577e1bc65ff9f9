#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::metrics {

inline constexpr double sphere_radius = 0.5;

/// What a reader had to find in a field, or to assume, where neither the file nor the user said it.
struct Provenance {
    /// Sentences on what was found.
    std::vector<std::string> notes;
    /// Why the sphere's place, or the pressure's unit, is only a guess, with the flag that would state it.
    std::string doubt_of_place;
    std::string doubt_of_pressure;
    /// The length of the span of times that would fit as well as the flow's own.
    double time_spread = 0;
    /// The sphere's centre, and the paper's unit of time, in the field's own units and axes.
    Vec3 centre;
    double time_unit = 1;
};

/// The flow around the sphere at one instant, in the paper's units with z up. Points are offsets from the
/// sphere's centre, and give nothing outside the stored domain.
class Flow {
public:
    virtual ~Flow() = default;

    /// In the frame of the stored field.
    virtual std::optional<Vec3> velocity(Vec3 offset) const = 0;
    /// Without the hydrostatic part; nothing anywhere if it was not stored.
    virtual std::optional<double> pressure(Vec3 offset) const = 0;
    /// The pressure that stands for the wall's, in a unit direction from the centre.
    virtual std::optional<double> wall_pressure(Vec3 direction) const {
        return pressure(sphere_radius * direction);
    }
    /// The same far from the sphere, where it hardly varies and cells may be too large to interpolate in.
    virtual std::optional<double> far_pressure(Vec3 offset) const { return pressure(offset); }
    /// Whether the point is nearer to a periodic image of the sphere than to the sphere.
    virtual bool belongs_to_image(Vec3 /*offset*/) const { return false; }
    /// A place in the fluid whose stored velocity or pressure is not finite, however far from any sample.
    /// Masked cells and ghosts hold no fluid, and the sphere with the cells that it cuts may hold anything.
    virtual std::optional<Vec3> stored_not_finite() const { return std::nullopt; }
    virtual Provenance provenance() const { return {.centre = stored_centre}; }

    /// Both in the frame of the stored field.
    Vec3 particle_velocity;
    Vec3 ambient_velocity;
    Vec3 stored_centre;
    /// NaN if unknown.
    double time = NAN;
};

}  // namespace spherebench::metrics
