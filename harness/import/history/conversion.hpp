#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/metrics/history.hpp"

namespace spherebench::harness {

/// A recording in the paper's units and axes.
struct Converted {
    metrics::History history;
    Frame frame;
    /// The unit of time, as `--until` would give it.
    double time_unit = 1;
    /// Sentences that say what was assumed, and the options that would explain a value far from the usual
    /// one.
    std::vector<std::string> assumed;
    std::vector<std::string> hints;
};

/// Takes the rows of a free sphere, and makes them relative to the ambient fluid. `galileo` is what the user
/// or a request states, or NaN. Throws InputError if the options give only part of the units.
Converted convert_motion(Recording& recording, double galileo, double density_ratio);

/// Takes those of a held sphere, and makes them coefficients, with the stream along z. `usual_drag` is the
/// case's C_D, or NaN, and `duration` what a request asks for, or 0.
Converted convert_force(Recording& recording, double reynolds, double usual_drag, double duration);

/// The columns of a role as --columns would number them, such as "2+5".
std::string column_numbers(const ColumnMap& map, std::size_t role);

/// The mean over the finite rows in the later half, both of the rows and of the time.
metrics::Vec3 late_mean(const std::vector<double>& times, const std::vector<metrics::Vec3>& column);

/// Throws InputError if a column that is read states a unit which cannot be applied.
void require_readable_units(const Recording& recording, const Frame& frame);

/// Whether --steady or the name of the time's column says that the rows are a steady solver's iterations.
bool counts_iterations(const Recording& recording);

/// If the iterations have converged, replaces the converted rows by a steady record of the last one, which
/// lasts at least `duration`. If they have not, adds a doubt. Returns how many iterations make a unit of
/// time.
double keep_last_iteration(metrics::History& rows, Recording& recording, double duration);

/// Whether it is a position with a heading such as "z/d".
bool is_in_diameters(const Column& column, std::size_t role);

}  // namespace spherebench::harness
