#pragma once

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"

namespace spherebench::harness {

/// The options of `run` that say what is computed, as the user gave them.
struct RunOptions : JudgingOptions {
    std::vector<std::string> cases;
    std::optional<std::string> solver;
    std::vector<std::string> settings;
    std::optional<double> duration;
    std::optional<unsigned> seed;
    std::optional<int> realizations;
    std::optional<std::string> start_from;
};

/// One run for each case and resolution. Throws InputError for options that cannot be met.
std::vector<RunPlan> plan_runs(const RunOptions& options);

}  // namespace spherebench::harness
