#pragma once

#include "spherebench/results/reference.hpp"

namespace spherebench::reference {

/// Those of reference/ours/falls.json: the curves "fall" without bounds, for each of some G with each of some
/// density ratios.
std::vector<Reference> stored_falls();

}  // namespace spherebench::reference
