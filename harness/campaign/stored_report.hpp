#pragma once

#include "spherebench/results/results.hpp"

namespace spherebench::harness {

/// The runs of an OUT_DIR, or the one whose folder is given, with their curves but no histories.
std::vector<RunResult> read_report(const Path& folder);

}  // namespace spherebench::harness
