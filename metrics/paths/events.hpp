#pragma once

#include <optional>
#include <vector>

#include "spherebench/metrics/history.hpp"

/// Searches for events at one moment of a record: spikes, jumps, gaps and turns. Each takes the rows as they
/// were written.
namespace spherebench::metrics {

/// A few rows that leave the course of the rows around them, and return to it.
struct Spike {
    /// Its rows are those from `first` up to `end`.
    std::size_t first = 0, end = 0;
    double time = 0;
    double height = 0;
};

/// Replaces the isolated spikes by straight lines, and returns them. Those that recur often stay: small ones
/// are a grid's ripple, and large ones a fault. The rows need not be finite.
std::vector<Spike> bridge_spikes(History& history);

/// The large spikes, if they recur often.
std::vector<Spike> find_recurring_spikes(const History& history);

struct Jump {
    double time = 0;
    double size = 0;
    bool of_spin = false;
};

/// The first sudden change of level that neither the trend nor the ripple explains. An early sideways push
/// does not count, unless the record is of a plain fall from rest.
std::optional<Jump> find_jump(const History& history, bool is_plain_fall = false);

/// The stretches without rows, where the rows on both sides are far denser.
std::vector<Window> find_gaps(const History& history);

struct Turn {
    Window during;
    double degrees = 0;
};

/// Finds where the direction of the drift or lift, once established, turns further or faster than a grid can
/// cause. Use it only for a motion that ends in a plane.
std::optional<Turn> find_turn(const History& history);

}  // namespace spherebench::metrics
