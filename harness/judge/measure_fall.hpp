#pragma once

#include "spherebench/harness/judge/kinds.hpp"

/// The kinds that judge a straight fall from rest: "release" without bounds, and "tank".
namespace spherebench::harness {

/// If the first row is at rest, its time becomes 0.
void start_clock_at_release(Evidence& evidence);
std::vector<metrics::Assessment> assess_release(const std::vector<metrics::History>& histories,
                                                double settled);
/// The early and the final speed, as far as the records reach, and the curve.
void measure_release(const Evidence& evidence, double galileo, Measurement& measurement);

/// Cuts the rows near the floor, where each code has a model of contact of its own.
void stop_before_floor(Evidence& evidence);
std::vector<metrics::Assessment> assess_tank(const std::vector<metrics::History>& histories, double settled);
void measure_tank(const Evidence& evidence, double galileo, Measurement& measurement);

}  // namespace spherebench::harness
