#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/metrics/error.hpp"

namespace spherebench::harness {

/// Where a converted history is far from the case's values, the options that would explain it. They are only
/// suggested, and never applied.
std::vector<std::string> suggest_options(const Recording& recording, const Frame& frame,
                                         const metrics::Quantities& expected);

}  // namespace spherebench::harness
