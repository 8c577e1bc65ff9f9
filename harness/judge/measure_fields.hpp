#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/judge/measurement.hpp"

namespace spherebench::harness {

/// Whether snapshots at these times are at least five, and known to be spread over the period.
bool covers_a_period(const std::vector<double>& times, double frequency);

/// Adds L_r, the curves and the laws of the flow to one realization: the mean of its settled fields or, in a
/// periodic regime, their extremes; in a transient, the latest. `course` tells when it has settled, and gives
/// the sphere's velocity unless that is `constant`. Throws InputError for a field that cannot be read, or is
/// from after the history.
void measure_fields(const std::vector<FieldSource>& fields, const metrics::History& course,
                    std::optional<metrics::Vec3> constant, Measured& result);

}  // namespace spherebench::harness
