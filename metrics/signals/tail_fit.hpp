#pragma once

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {

/// The band in which a sphere's path oscillates. Faster motion is taken for a numerical ripple.
inline constexpr double lowest_frequency = 0.02;
inline constexpr double highest_frequency = 0.3;
/// A drift that hardly slows is followed for the time of a usual run.
inline constexpr double drift_horizon = 100;

/// The end of a signal as a constant, an exponential drift and one oscillation that grows or decays: how a
/// system approaches or leaves a steady state. Rates are per unit time, and positive for growth.
struct TailFit {
    double drift_rate = 0;
    /// How far the drift has moved the signal within the window.
    double drift_passed = 0;
    /// How far it has still to go; for one that hardly slows, how far it goes in 100 time units.
    double drift_left = 0;

    double frequency = 0;
    double oscillation_rate = 0;
    double amplitude = 0;  ///< At the end.

    /// What the fit leaves unexplained, without the ripple: its root mean square and its largest value.
    double residual = 0;
    double largest_residual = 0;
    /// The rms of what that smoothing took out.
    double ripple = 0;
};

/// Fits an evenly spaced signal of 20 values or more.
TailFit fit_tail(const Signal& signal);

/// Averages out what is faster than the physical band.
Signal without_ripple(const Signal& signal);

}  // namespace spherebench::metrics
