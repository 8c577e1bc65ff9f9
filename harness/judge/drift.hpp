#pragma once

#include <optional>

#include "spherebench/reports/results.hpp"

/// A baseline: the results that a solver gave when they were last trusted.
namespace spherebench::harness {

struct BaselineRun {
    std::string name;
    std::string case_name;
    /// Of a settled run.
    std::string regime;
    /// Beside a history, only those that need a field.
    metrics::Quantities values;
    metrics::Quantities uncertainty;
    /// Of a run with a fixed duration; else without rows.
    metrics::Curve history;
    /// Some rows of the wake's profiles and the pressure.
    std::vector<metrics::Curve> curves;
    /// NaN where the file has none.
    double galileo = NAN;
    double density_ratio = NAN;
};

struct Baseline {
    /// The file's name, for people.
    std::string name;
    /// The limit on the drift of each quantity that has none of its own in `limits`.
    double drift = 1e-3;
    std::map<std::string, double> limits;
    std::vector<BaselineRun> runs;
    /// The limit on a small quantity's drift over its own size. The first release stored none.
    std::optional<double> relative_drift;
};

/// Adds a check "drift:NAME" for all that the baseline holds, and a failed run for each that `runs` lacks. A
/// run of a fixed duration is then not judged for its accuracy; any other must pass both.
void judge_drift(const Baseline& baseline, std::vector<reports::RunResult>& runs);

}  // namespace spherebench::harness
