#pragma once

#include "spherebench/results/comparison.hpp"

namespace spherebench::harness {

/// Matches the versions' runs by name and set-up, and tells how each quantity changed from one version to the
/// next. `quantities` are all that there are, in their order. The result points into `versions`.
Comparison compare_versions(const std::vector<Version>& versions,
                            const std::vector<metrics::Quantity>& quantities);

/// Fills in the quantities of a shared run, and notes what could not be compared.
void compare_quantities(SharedRun& shared, const std::vector<metrics::Quantity>& quantities);

}  // namespace spherebench::harness
