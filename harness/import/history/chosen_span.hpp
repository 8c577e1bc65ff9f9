#pragma once

#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Leaves out the rows before the options' `from` and after their `until`, and notes which part is left.
void keep_chosen_span(Recording& recording);

}  // namespace spherebench::harness
