#pragma once

#include "spherebench/metrics/regime.hpp"

namespace spherebench::metrics {

/// The fewest rows from which a regime is told: about three for each parameter of fit_tail().
inline constexpr std::size_t least_rows = 20;

/// How long an exponential trend takes to change by `factor`; kept between 20 and 400, as it is an estimate.
double time_to_change(double factor, double rate);

/// A steady regime with its settled tail; or a transient, whose trend is `irregular` if the record does not
/// end near any steady state.
Assessment assess_steadiness(const History& history, double settled);

/// Whether the record ends in a small fluctuation that does not die away, in rows too far apart to follow a
/// grid's ripple. A true oscillation is smooth, and mostly along the drift.
bool has_aliased_ripple(const History& history);

/// The typical size of the velocity's ripple and noise from row to row. Averaging leaves a smaller, aliased
/// remainder of it, which may be slow and may seem to grow.
double ripple_of_rows(const History& history, Window window);

/// Bounds the work of a mean over a very long record.
inline constexpr double longest_mean = 1000;

/// The means over the window, with any ripple averaged out.
SteadyValues measure_steady(const History& history, Window window);

}  // namespace spherebench::metrics
