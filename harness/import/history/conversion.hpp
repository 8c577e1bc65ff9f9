#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// The frame that the recording's options describe. `galileo` is what the user or a request states, or NaN.
/// Throws InputError if they describe only part of one.
Frame choose_frame(const Recording& recording, double galileo, double density_ratio);

/// The paper's unit of time, as `--until` would give it.
double time_unit_in_file(const Recording& recording, const Frame& frame);

/// Turns the recording's rows into the paper's units and axes, relative to the ambient fluid. Returns
/// sentences that say what was assumed.
std::vector<std::string> convert(Recording& recording, const Frame& frame, double density_ratio);

}  // namespace spherebench::harness
