#pragma once

#include "spherebench/metrics/regime.hpp"

/// The tests for the regimes that are not steady, as docs/definitions.md states them.
namespace spherebench::metrics {

/// The horizontal direction in which the sphere mostly moves.
Vec3 plane_of_motion(const History& history);

/// If the record ends in a regular oscillation of the horizontal velocity: its periodic regime, with its
/// frequency and whole settled periods, or else the trend of its amplitude. That is extrapolated by Landau's
/// equation: Landau & Lifshitz, Fluid Mechanics, on the stability of steady flow.
std::optional<Assessment> assess_periodicity(const History& history, double settled);

/// For a record that is neither steady nor periodic: `noise`, a drift, or the trend `irregular` with the
/// window that follows its start-up. Whether that is long enough for chaos is left to the caller.
Assessment assess_irregularity(const History& history);

/// The rate, in radians per time unit, at which the drift turns evenly through the record's second half. It
/// is zero unless the drift turns further than a grid can cause.
double even_turning(const History& history);

/// The history as seen from axes that turn about the vertical at that rate.
History unwound(History history, double rate);

}  // namespace spherebench::metrics
