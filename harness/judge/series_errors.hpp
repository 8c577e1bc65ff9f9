#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::harness {

/// Records that are printed with five digits differ by this much, as an error.
inline constexpr double rounding = 1e-5;
/// A record under this share of another's length does not show the same motion.
inline constexpr double much_shorter = 0.9;

/// The run's check of a quantity, if it has an error to follow from grid to grid; else null.
const Check* accuracy_check(const RunResult& run, metrics::Quantity quantity);

/// The check of G or Re in which the runs are farthest from the reference; null if no run states the number.
const Check* largest_mismatch(const Series& series);

/// Follows one value's or one curve's error over the series' grids, and judges its limit. `slack` is by how
/// much a converged code may differ from the reference through the reference's own fault, as an error.
SeriesCheck check_limit(metrics::Quantity quantity, const Series& series, double limit, double slack);

}  // namespace spherebench::harness
