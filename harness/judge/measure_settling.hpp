#pragma once

#include "spherebench/harness/judge/kinds.hpp"

namespace spherebench::harness {

/// The quantities of a free sphere's path and wake. In a transient the values are those of its last stretch
/// or period, and only for show.
void measure_settling(const Evidence& evidence, double galileo, Measurement& measurement);

}  // namespace spherebench::harness
