#pragma once

#include <vector>

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {

/// The autocorrelation, against the lag, of fluctuations that share one even step. The signals are pooled,
/// and no lag spans two of them. It reaches to `longest_lag`, or to half of the longest signal.
Signal autocorrelation(const std::vector<Signal>& fluctuations, double longest_lag);

/// The lag at which an autocorrelation first turns negative; NaN if it never does.
double first_zero(const Signal& correlation);

/// The period, between 3 and 30, of the oscillation that stands out most in an autocorrelation: the highest
/// peak of its spectrum times the frequency. NaN if there is none.
double main_period(const Signal& correlation);

}  // namespace spherebench::metrics
