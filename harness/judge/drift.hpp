#pragma once

#include "spherebench/reports/results.hpp"

/// A baseline: the results that a solver gave when they were last trusted.
namespace spherebench::harness {

struct BaselineRun {
    std::string name;
    std::string case_name;
    /// Of a settled run.
    std::string regime;
    metrics::Quantities values;
    metrics::Quantities uncertainty;
    /// Of a run with a fixed duration, in their place; else without rows.
    metrics::Curve history;
};

struct Baseline {
    /// The file's name, for people.
    std::string name;
    /// The limit on the drift of each quantity that has none of its own in `limits`.
    double drift = 1e-3;
    std::map<std::string, double> limits;
    std::vector<BaselineRun> runs;
};

/// Adds a check "drift:NAME" for all that the baseline holds, and a failed run for each that `runs` lacks. A
/// run of a fixed duration is then judged by its history alone; any other must pass both.
void judge_drift(const Baseline& baseline, std::vector<reports::RunResult>& runs);

}  // namespace spherebench::harness
