#pragma once

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {

/// An estimate of a signal's final value, as far as its noise and ripple allow one.
struct Limit {
    double value = 0;
    /// How far the final value may lie from that, to either side.
    double uncertainty = 0;

    /// Whether a drift stands clear of the scatter. If none does, the signal is level, and the next are zero.
    bool drifts = false;
    /// Whether that drift is seen to slow down.
    bool slows = false;
    /// The remaining change, with its sign. If the drift is not seen to slow down, it is the change within
    /// the horizon.
    double left = 0;
    /// The drift's growth rate, which is negative; and whether that is known to a factor of 1.5.
    double rate = 0;
    bool knows_rate = false;

    /// The rms by which the means of the signal's parts miss the fit.
    double scatter = 0;
    /// The signal, less the fit.
    Signal rest;
};

/// Fits a level and a decaying exponential to the means over twelve parts of an evenly spaced signal, which
/// needs 24 values or more. Every rate that fits nearly as well as the best one widens the uncertainty.
Limit find_limit(const Signal& signal, double horizon);

}  // namespace spherebench::metrics
