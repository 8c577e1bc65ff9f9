#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/metrics/history.hpp"

namespace spherebench::harness {

/// A recording in the paper's units and axes.
struct Converted {
    metrics::History history;
    Frame frame;
    /// The unit of time, as `--until` would give it.
    double time_unit = 1;
    /// Sentences that say what was assumed, and the options that would explain a value far from the usual
    /// one.
    std::vector<std::string> assumed;
    std::vector<std::string> hints;
};

/// Takes the rows of a free sphere, and makes them relative to the ambient fluid. `galileo` is what the user
/// or a request states, or NaN. Throws InputError if the options give only part of the units.
Converted convert_motion(Recording& recording, double galileo, double density_ratio);

/// Takes those of a held sphere, and makes them coefficients, with the stream along z. `usual_drag` is the
/// case's C_D, or NaN, and `duration` what a request asks for, or 0.
Converted convert_force(Recording& recording, double reynolds, double usual_drag, double duration);

}  // namespace spherebench::harness
