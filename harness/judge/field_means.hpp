#pragma once

#include "spherebench/harness/judge/measurement.hpp"

namespace spherebench::harness {

/// Each value's mean, and each curve's at each place, over the fields that have it there.
MeasuredField mean_of_fields(const std::vector<MeasuredField>& fields);

}  // namespace spherebench::harness
