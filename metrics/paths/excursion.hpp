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

/// Finds a stretch in which the settling speed, drag or vertical spin leaves its level by far more than its
/// usual fluctuation, and then returns. In a steady set-up that is a fault, even if it is smooth.
std::optional<Excursion> find_excursion(const History& history);

}  // namespace spherebench::metrics
