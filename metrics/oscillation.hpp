#pragma once

#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {

/// Mean and amplitude from the extremes, as Uhlmann & Dusek (2014) define them; not the time average.
struct Oscillation {
    double mean = 0;
    double amplitude = 0;
};

Oscillation from_extremes(const std::vector<double>& values);

/// The periodic function that is nearest to a signal: a mean and its first harmonics. It interpolates between
/// the samples, however they are spaced, and averages noise and ripple over the periods.
class Harmonics {
public:
    Harmonics(const Signal& signal, double frequency);

    double at(double time) const;

private:
    double frequency_;
    double origin_;
    std::vector<double> coefficients_;
};

struct Cycle {
    Oscillation u_pV;
    Oscillation u_pH;
    Oscillation omega_pH;
    /// "cycle": the three against the phase, from 0 to 1, starting where u_pH rises through its mean.
    /// "phase_portrait": u_pH against u_pV.
    std::vector<Curve> curves;
    /// A time at which that phase is 0.
    double start = 0;
};

/// The cycle of a periodic regime, over the whole periods of `window`.
Cycle measure_cycle(const History& history, Window window, double frequency);

/// The largest part of a period, from 0 to 1, that lies between two of the times.
double largest_phase_gap(const std::vector<double>& times, double frequency);

}  // namespace spherebench::metrics
