#pragma once

#include <optional>
#include <vector>

#include "spherebench/metrics/history.hpp"

/// Signs that a finite history is no solution, whatever its case. Each takes the rows as they were written.
namespace spherebench::metrics {

/// The first row that is a hundred times faster than the record's usual speed, and than the unit of speed.
std::optional<std::size_t> first_absurd_row(const History& history);

/// The row from which a sphere that moved repeats its position and its velocity to the end, though that
/// velocity was still changing.
std::optional<std::size_t> first_frozen_row(const History& history);

/// The last time at which a sphere that ends nearly at rest, as on a floor, had its full speed.
std::optional<double> time_of_stop(const History& history);

struct PositionMisfit {
    bool vertical = false;
    /// Over the whole record: as the positions have it, and as the velocities add up.
    double moved = 0;
    double expected = 0;
};

/// Nothing if the positions follow the velocities. They may wrap in a periodic box, keep their place in a
/// frame that follows the sphere, or move with a constant inflow.
std::optional<PositionMisfit> find_position_misfit(const History& history, bool has_sideways = true);

struct Sawtooth {
    double time = 0;
    double amplitude = 0;
    bool of_spin = false;
};

/// A jump to and fro from row to row, in the record's second half, that is far larger than a grid's ripple
/// or that grows.
std::optional<Sawtooth> find_sawtooth(const History& history);

/// A swing in the record's last rows that is faster than any wake drives, and far larger than a grid's
/// ripple.
std::optional<Sawtooth> find_flutter(const History& history);

/// The rows within the window that stand alone, far from the rows on both sides; none if there are over five.
std::vector<std::size_t> find_outliers(const History& history, Window window);

/// The time at which `other` has the last 100 time units of `record` too, in whatever horizontal axes. If
/// the two are one object, an earlier time.
std::optional<double> find_repeat(const History& record, const History& other);

}  // namespace spherebench::metrics
