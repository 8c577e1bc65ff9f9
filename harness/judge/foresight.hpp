#pragma once

#include "spherebench/harness/judge/criteria.hpp"
#include "spherebench/harness/judge/measurement.hpp"

/// Compares the estimate of a record's final values, and its uncertainty, with the limits.
namespace spherebench::harness {

/// If a measurement rests on estimates, and more time could change its verdict, marks it as a transient
/// again.
void withdraw_if_undecided(Measurement& measurement, const Criteria& criteria);

/// The failed check of a transient whose final speed or drag is outside its limit, whatever may yet happen.
std::optional<Check> check_plain_error(const metrics::Assessment& assessment, const Criteria& criteria);

/// The transient with the time after which its estimate will decide the verdict, if the record shows that.
metrics::Assessment with_time_to_decide(metrics::Assessment assessment, const Criteria& criteria);

/// The quantity whose uncertainty, normalised like its error, is too large to hold it to that drift; if any.
std::optional<metrics::Quantity> too_uncertain_for(double drift, const Observation& run);

}  // namespace spherebench::harness
