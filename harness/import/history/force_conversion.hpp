#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

struct ConvertedForce {
    Frame frame;
    /// The unit of time, as `--until` would give it.
    double time_unit = 1;
    /// Sentences that say what was assumed, and the options that would explain a drag far from the usual one.
    std::vector<std::string> assumed;
    std::vector<std::string> hints;
};

/// Turns the rows of a fixed sphere into the coefficients that a History holds, with the stream along z.
/// `reynolds` is what the user or a request states, and `usual_drag` the case's C_D; either may be NaN.
/// `duration` is what a request asks for, or 0. Throws InputError if the options give only part of the units.
ConvertedForce convert_force(Recording& recording, double reynolds, double usual_drag, double duration);

}  // namespace spherebench::harness
