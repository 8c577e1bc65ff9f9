#pragma once

#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/support/files.hpp"

/// Curves as CSV: `#` lines with their notes, one header line, and an empty cell for a missing value.
namespace spherebench::reference {

inline const std::vector<std::string> curve_names{
    "axis",     "cross_perp",     "cross_Hz_perp", "cp",     "cp_amplitude",    "wake",
    "cycle",    "phase_portrait", "fall",          "pdf",    "autocorrelation", "history_samples",
    "drift_x",  "drift_y",        "spin_x",        "spin_y", "spin_z",          "cp_map",
    "vortices", "deficit",        "wake_planes"};

/// Writes each curve to FOLDER/NAME.csv.
void write_curves(const Path& folder, const std::vector<metrics::Curve>& curves);

/// Every curve in the folder, by name; none if there is no such folder. A user may keep other tables beside a
/// run's curves, but among stored ones an unknown name is an error.
std::vector<metrics::Curve> read_curves(const Path& folder, bool is_stored = false);

}  // namespace spherebench::reference
