#pragma once

#include "spherebench/results/reference.hpp"

namespace spherebench::harness {

/// For a diagnosis: the steady drags, or the falls up to `duration`, of these set-ups. They are computed at
/// the axisymmetric solver's lowest resolution, or come from the cache. One that cannot be had is empty.
std::vector<Reference> rough_solutions(const std::vector<SetUp>& set_ups, double duration);

}  // namespace spherebench::harness
