#pragma once

#include "spherebench/harness/judge/kind.hpp"

/// The few rows of a history that a baseline keeps, and what another history has at their times.
namespace spherebench::harness {

inline constexpr const char* samples_name = "history_samples";

/// How far a record may end from `time`, only because of when its rows were written.
double leeway_at(const metrics::History& history, double time);

/// One column of a realization.
struct Traced {
    /// Its trace's, with "@2" and so on for later realizations.
    std::string name;
    std::vector<double> time;
    std::vector<double> value;
};

std::vector<Traced> trace(const std::vector<metrics::History>& histories, const Kind& kind);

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
Interpolated interpolate(const Traced& series, double time);

/// Whether a run was plainly too inaccurate before it had settled, and has no other fault. It is not
/// extended, so a baseline keeps its history.
inline bool misses_before_settling(const RunResult& run) {
    return run.fails_only_accuracy() && run.regime == name_of(metrics::Regime::transient);
}

/// "t" and the series, in the first history's rows that lie nearest to 40 even times. Nothing if a history
/// ends before `duration`.
std::optional<metrics::Curve> sample_whole_run(const std::vector<metrics::History>& histories,
                                               double duration, const Kind& kind);

}  // namespace spherebench::harness
