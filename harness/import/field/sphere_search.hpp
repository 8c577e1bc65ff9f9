#pragma once

#include "spherebench/harness/import/field/probe.hpp"

/// Finds the sphere in a field, and the time at which its history has it there.
namespace spherebench::harness {

/// The sphere at one time of its history, in the code's units and axes and in the field's frame.
struct SphereState {
    /// In the paper's units.
    double time = NAN;
    metrics::Vec3 position;
    metrics::Vec3 velocity;
    /// Relative to the ambient fluid.
    metrics::Vec3 relative;
};

/// Whether the field has a body where the state says, and no sphere that is seen to be beside that place.
bool may_be_sphere_at(const Probe& field, const SphereState& state);

struct Passage {
    /// The history's end if that fits, and else the last time that does.
    double time = NAN;
    /// From the first time that fits to the last. It is long if the sphere hardly moves, or comes back.
    double spread = 0;
    /// In diameters: a place that is further from the one at that time is another.
    double leeway = 0;
};

/// When a path, of states in the order of their times and close together, passes through the field's sphere.
/// Nothing if the field shows no sphere on it.
std::optional<Passage> find_passage(const Probe& field, const std::vector<SphereState>& path);

}  // namespace spherebench::harness
