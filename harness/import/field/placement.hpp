#pragma once

#include "spherebench/harness/import/field/framed_flow.hpp"
#include "spherebench/harness/import/field/sphere_search.hpp"

namespace spherebench::harness {

/// The sphere's state at a time in the paper's units, from the history and the options. In an axisymmetric
/// field it lies on the axis through the origin.
SphereState state_at(const ForeignField& field, double time);

/// The sphere's centre at the history's end, through which the axis of an axisymmetric field passes.
metrics::Vec3 axis_point_of(const ForeignField& field);

/// Finds the time of a field that states none, from the position of its sphere, if the sphere moves. NaN
/// if it stays unknown. Notes in the provenance what was found, or that the sphere was not.
double find_time(const ForeignField& field, const Probe& probe, metrics::Provenance& provenance);

/// Notes in the provenance if the sphere is not where a default, or the file's own time, has put it.
void confirm_place(const ForeignField& field, const Probe& probe, const SphereState& state,
                   metrics::Provenance& provenance);

}  // namespace spherebench::harness
