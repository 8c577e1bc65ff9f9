#pragma once

#include "spherebench/harness/judge/kinds.hpp"

/// The kind "fixed": a sphere that is held in a stream.
namespace spherebench::harness {

std::vector<metrics::Assessment> assess_fixed(const std::vector<metrics::History>& histories, double settled);

/// The force's coefficients, and the wake in the plane of the lift.
void measure_fixed(const Evidence& evidence, double reynolds, Measurement& measurement);

/// A stream that starts at once gives a first force of any size, which is no fault.
void calm_impulsive_start(Evidence& evidence);

}  // namespace spherebench::harness
