#pragma once

#include <optional>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/history.hpp"

/// A straight fall from rest, which begins at t = 0.
namespace spherebench::metrics {

/// u_pV at a time, by a parabola through the rows within half a time unit, or else through the three nearest.
/// Nothing unless there are rows on both sides, at most `widest_gap` apart.
std::optional<double> fall_speed_at(const History& history, double time, double widest_gap);

/// "fall": u_pV against t, at the rows' own times; dense rows are averaged over 0.1 time units.
Curve fall_curve(const History& history);

/// The largest horizontal speed or spin, averaged over half a time unit.
double stray_motion(const History& history);

struct Approach {
    /// The rows before the floor is near.
    std::size_t rows = 0;
    /// The way fallen in those.
    double distance = 0;
};

/// Follows the sphere until it has fallen `limit` diameters, or has lost half its speed. If a row that is not
/// finite comes first, all rows count.
Approach approach_floor(const History& history, double limit);

/// The u_pV of the largest size, and that at the end; each averaged over half a time unit.
struct Peak {
    double fastest = 0;
    double last = 0;
};

Peak find_peak(const History& history);

}  // namespace spherebench::metrics
