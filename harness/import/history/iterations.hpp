#pragma once

#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/metrics/history.hpp"

namespace spherebench::harness {

/// Whether --steady or the name of the time's column says that the rows are a steady solver's iterations.
bool counts_iterations(const Recording& recording);

/// If the iterations have converged, replaces the converted rows by a steady record of the last one, which
/// lasts at least `duration`. If they have not, adds a doubt. Returns how many iterations make a unit of
/// time.
double keep_last_iteration(metrics::History& rows, Recording& recording, double duration);

}  // namespace spherebench::harness
