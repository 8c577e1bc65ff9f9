#pragma once

#include "spherebench/harness/import/field/assembly.hpp"
#include "spherebench/metrics/history.hpp"

/// What an axisymmetric field and its history must satisfy.
namespace spherebench::harness {

/// Finds on which side of the axis a flat field lies, and mirrors a half plane, so that it can be sampled up
/// to the axis. Throws InputError if it does not reach the axis, which passed through `centre` in the file.
void complete_plane(StoredField& field, const std::string& name, metrics::Vec3 centre);

/// Throws InputError if a plane holds both sides of the axis, and they differ near the sphere. `speed` is
/// that of the sphere through the fluid, in the field's units.
void require_equal_sides(const metrics::MeshFlow& plane, const metrics::Revolution& revolution, double speed,
                         const std::string& name);

/// Throws InputError if the history, in the paper's units, ends with a sideways motion or force.
void require_motion_along_axis(const metrics::History& history, const std::string& name);

}  // namespace spherebench::harness
