#pragma once

#include "spherebench/results/results.hpp"

namespace spherebench::harness {

/// Replaces the usual cause of a field's check where the size or the sign of the errors rules it out.
void narrow_causes(std::vector<Check>& checks);

}  // namespace spherebench::harness
