#pragma once

#include <optional>

#include "spherebench/metrics/history.hpp"

/// Signs that a finite history is no solution, whatever its case. Each takes the rows as they were written.
namespace spherebench::metrics {

/// No start-up or kick comes near this factor on the usual speed.
inline constexpr double absurd_factor = 100;

/// The first row that is a hundred times faster than the record's usual speed, and than the unit of speed.
std::optional<std::size_t> first_absurd_row(const History& history);

/// The row from which a sphere that moved repeats its position and its velocity to the end, though that
/// velocity was still changing.
std::optional<std::size_t> first_frozen_row(const History& history);

struct PositionMisfit {
    bool vertical = false;
    Window during;
    /// The displacement in that time, according to the positions and to the integrated velocities.
    double moved = 0;
    double expected = 0;
};

/// Nothing if the positions follow the velocities, over the whole record and its parts. They may wrap in a
/// periodic box, keep their place in a frame that follows the sphere, or move with a constant inflow.
/// A plain fall from rest drifts too little for a frame to lag far behind it sideways.
std::optional<PositionMisfit> find_position_misfit(const History& history, bool has_sideways = true,
                                                   bool is_plain_fall = false);

/// The times at which two like stretches begin.
struct Repeat {
    double in_record = 0, in_other = 0;
};

/// Finds 100 time units of `record` that also occur in `other`, whatever the horizontal axes. If both are the
/// same object, it looks for an earlier occurrence.
std::optional<Repeat> find_repeat(const History& record, const History& other);

}  // namespace spherebench::metrics
