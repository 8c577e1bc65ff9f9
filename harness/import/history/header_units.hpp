#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Throws InputError if a column that is read states a unit which cannot be applied.
void require_readable_units(const Recording& recording, const Frame& frame);

}  // namespace spherebench::harness
