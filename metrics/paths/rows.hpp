#pragma once

#include <vector>

#include "spherebench/metrics/history.hpp"

/// Helpers for the searches for faults in a record. None copies the rows.
namespace spherebench::metrics {

/// The size against which a fault is measured: the sphere's usual speed, or its usual drag.
double usual_size(const History& history);

/// A change below this may be only rounding in the last digit. Zero if the column hardly ever changes.
double rounding_of(const std::vector<Vec3>& column, int axis);

/// The parts of a record in which right codes differ.
struct StartUp {
    explicit StartUp(const History& history);

    /// When the first steps of the motion are over, which follow any hold.
    double first_steps = 0;
    /// Until then a stream may be ramped up.
    double ramp = 0;
    /// Until then the sphere may be pushed aside, to break the symmetry.
    double push = 0;
};

/// The mean of the rows from `first` up to `end`.
struct RowBin {
    double time = 0;
    Vec3 mean;
    std::size_t first = 0, end = 0;
};

/// Means over a quarter of a time unit, which hides most of a grid's ripple; sparser rows stay as they are.
std::vector<RowBin> bin_rows(const History& history, const std::vector<Vec3>& column, double from);

/// A bin of so many rows does not alias a ripple.
inline constexpr std::size_t rows_of_a_dense_bin = 4;

}  // namespace spherebench::metrics
