#pragma once

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

/// The rate, in radians a time unit, at which the drift turns evenly through the record's second half; zero
/// unless it turns further than a grid's diagonal could draw it.
double even_turning(const History& history);

/// The history as seen from axes that turn about the vertical at that rate.
History unwound(History history, double rate);

}  // namespace spherebench::metrics
