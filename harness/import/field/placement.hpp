#pragma once

#include "spherebench/harness/import/field/framed_flow.hpp"
#include "spherebench/harness/import/field/sphere_search.hpp"

namespace spherebench::harness {

/// The sphere at a time of the history, in the paper's units, as the history and the options have it.
SphereState state_at(const ForeignField& field, double time);

/// The time of a field that states none: found from its sphere where the sphere's place depends on it. NaN
/// if it stays unknown. Notes in the provenance what was found, or that the sphere was not.
double find_time(const ForeignField& field, const Probe& probe, metrics::Provenance& provenance);

/// Notes in the provenance if the sphere is not where a default, or the file's own time, has put it.
void confirm_place(const ForeignField& field, const Probe& probe, const SphereState& state,
                   metrics::Provenance& provenance);

}  // namespace spherebench::harness
