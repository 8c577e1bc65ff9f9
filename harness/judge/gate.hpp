#pragma once

#include <functional>

#include "spherebench/harness/judge/drift.hpp"

namespace spherebench::harness {

/// The command that would store the run of this name in the baseline.
using BlessCommand = std::function<std::string(const std::string& run)>;

/// Holds judged runs against the baseline, and adds a failed run for each that `runs` lacks. A stored history
/// takes the place of the reference's accuracy only if it holds all of the run; else a run must pass both.
void apply_gate(const Baseline& baseline, const BlessCommand& bless, std::vector<Draft>& runs);

}  // namespace spherebench::harness
