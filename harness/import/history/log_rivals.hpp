#pragma once

#include "spherebench/harness/import/history/log_layout.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Refuses a log in which another number may be the result just as well as the one that is read.
void require_one_result(const LogLayout& layout, const Recording& recording);

}  // namespace spherebench::harness
