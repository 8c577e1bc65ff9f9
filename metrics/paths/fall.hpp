#pragma once

#include <optional>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/history.hpp"

/// A straight fall from rest, which begins at t = 0.
namespace spherebench::metrics {

/// u_pV at a time, by a parabola through the rows within half a time unit, or else through the three nearest.
/// Nothing unless there are rows on both sides, at most `widest_gap` apart.
std::optional<double> fall_speed_at(const History& history, double time, double widest_gap);

/// "fall": u_pV against t, at the rows' own times; dense rows are averaged over `interval`.
Curve fall_curve(const History& history, double interval = 0.099);

/// The largest sideways speed, of the centre or of the spinning surface, over the greatest speed of the fall.
/// Each is averaged over half a time unit.
double stray_motion(const History& history);

/// Whether the first rows fit a release from rest at `time`, which is just before them.
bool leaves_rest_at(const History& history, double time);

/// The end of a fall.
struct Landing {
    /// The rows that do not yet feel the floor.
    std::size_t free_rows = 0;
    /// When the sphere last had its full speed.
    double time = 0;
    /// It braked to rest, or it bounced. One that stops dead may instead have stuck, and one that is still
    /// braking when the record ends may have met some other fault.
    bool is_certain = false;
};

/// Finds where a falling or rising sphere loses its speed for good, within the last `clearance` diameters of
/// its path. At the default clearance, a floor adds under 1% to the drag from Re 30 on.
std::optional<Landing> find_landing(const History& history, double clearance = 2);

/// The time at which a sphere has lost several percent of its speed, if it regains that later.
std::optional<double> find_surge(const History& history);

/// The greatest vertical distance from the start, in the rows before any that is not finite.
double furthest_fall(const History& history);

struct Approach {
    /// The rows before the floor is near.
    std::size_t rows = 0;
    /// The distance fallen in those rows.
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

Peak find_peak(const History& history, Window span);

}  // namespace spherebench::metrics
