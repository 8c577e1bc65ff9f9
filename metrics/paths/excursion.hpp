#pragma once

#include <optional>

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

struct Excursion {
    double time = 0;
    /// The largest distance from the level.
    double size = 0;
    bool of_spin = false;
};

/// A stretch in which the speed of fall, the drag or the vertical spin leaves the level that it had reached,
/// by far more than it usually swings, and then returns to it. Nothing in a steady set-up does that, however
/// smoothly.
std::optional<Excursion> find_excursion(const History& history);

}  // namespace spherebench::metrics
