#pragma once

#include <array>
#include <optional>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/history.hpp"

/// The few rows of a history that a baseline keeps, and what another history has at their times.
namespace spherebench::harness {

inline constexpr const char* samples_name = "history_samples";
inline constexpr std::array sample_columns{"u", "v", "w", "omega_x", "omega_y", "omega_z"};
/// In their place, the coefficients of the force on a fixed sphere.
inline constexpr std::array force_columns{"C_x", "C_y", "C_D"};

/// How far a record may end from `time`, only because of when its rows were written.
double leeway_at(const metrics::History& history, double time);

/// One column of a realization.
struct Series {
    /// A sample column, with "@2" and so on for later realizations.
    std::string name;
    std::vector<double> time;
    std::vector<double> value;
};

std::vector<Series> series_of(const std::vector<metrics::History>& histories, bool of_force);

/// A series at a time that may lie between its rows.
struct Interpolated {
    /// By a cubic through the four nearest rows, and by a line through two.
    double cubic = NAN;
    double linear = NAN;
    /// A bound on their error, from how well the rows nearby predict one another. It is zero at a row.
    double uncertainty = 0;
    bool is_row = false;
};

/// Outside the series, the values are those of its nearest end, and the uncertainty is infinite.
Interpolated interpolate(const Series& series, double time);

/// "t" and the series, in the first history's rows that lie nearest to 40 even times. Nothing if a history
/// ends before `duration`.
std::optional<metrics::Curve> sample_whole_run(const std::vector<metrics::History>& histories,
                                               double duration, bool of_force);

}  // namespace spherebench::harness
