#pragma once

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

/// A value of a history that was replaced.
struct ReplacedValue {
    std::vector<Vec3> History::*column;
    std::size_t row;
    Vec3 value;
};

/// Draws a straight line through each isolated spike of up to four rows, such as a restart leaves, so that it
/// moves no fit and no mean. Spikes that recur often are part of the motion, and stay.
std::vector<ReplacedValue> level_spikes(History& history);

/// Undoes that.
void restore(History& history, const std::vector<ReplacedValue>& replaced);

}  // namespace spherebench::metrics
