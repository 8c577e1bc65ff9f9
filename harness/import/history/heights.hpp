#pragma once

#include <string>

#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/metrics/history.hpp"

/// The velocity of a record that holds positions alone.
namespace spherebench::harness {

/// The steps to which a file rounds its positions and its times; zero where it does not.
struct Rounding {
    double position = 0;
    double time = 0;
};

/// In the file's own units.
Rounding find_rounding(const Recording& recording);

/// Replaces the rows, which are in the paper's units, by rows with a velocity at the middle of each interval.
/// A difference across one interval hides no swing from row to row, as a central difference would. Intervals
/// are joined only as far as the rounding needs it. Returns a sentence for the report. Throws InputError if
/// the digits are too few.
std::string differentiate(metrics::History& rows, Rounding rounding, const std::string& name);

/// Gives rows whose only velocity is vertical the sideways velocity of their positions. Returns false, and
/// changes nothing, if those do not move sideways.
bool derive_drift(metrics::History& rows, Rounding rounding);

}  // namespace spherebench::harness
