#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/import/history/conversion.hpp"

namespace spherebench::harness {

/// Where a converted history is far from the case's values, the options that would explain it. They are only
/// suggested, and never applied.
std::vector<std::string> suggest_options(const Recording& recording, const Converted& converted, double u_pV,
                                         double omega_pH);

/// A sentence that suggests --join, if two realizations look like parts of one history. Throws InputError if
/// they cannot be anything else.
std::optional<std::string> suggest_joining(const metrics::History& first, const metrics::History& second);

}  // namespace spherebench::harness
