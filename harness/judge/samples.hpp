#pragma once

#include <array>
#include <optional>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/history.hpp"

/// Histories at fixed times, which do not depend on when a solver wrote its rows.
namespace spherebench::harness {

inline constexpr const char* samples_name = "history_samples";
inline constexpr std::array sample_columns{"u", "v", "w", "omega_x", "omega_y", "omega_z"};
/// In their place, the coefficients of the force on a fixed sphere.
inline constexpr std::array force_columns{"C_x", "C_y", "C_D"};

/// Whether the history goes on to `time`, give or take the spacing of its rows.
bool reaches(const metrics::History& history, double time);

/// "t" and the sample columns, with "@2" and so on for later realizations; NaN where a history lacks a time.
metrics::Curve sample_histories(const std::vector<metrics::History>& histories,
                                const std::vector<double>& times, bool of_force = false);

/// The histories at up to 40 even times; nothing if one of them ends before `duration`.
std::optional<metrics::Curve> sample_whole_run(const std::vector<metrics::History>& histories,
                                               double duration, bool of_force = false);

}  // namespace spherebench::harness
