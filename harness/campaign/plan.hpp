#pragma once

#include <set>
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

/// A run of the case's usual duration, with the solver's usual options, and without a name.
RunPlan plan_run(const Manifest& solver, const Criteria& criteria, const SetUp& set_up, const Domain& domain,
                 double resolution);

/// One run for each case, Reynolds number, swept option and resolution. Throws InputError for options that
/// cannot be met.
std::vector<RunPlan> plan_runs(const RunOptions& options);

struct Suite {
    std::vector<RunPlan> plans;
    /// Empty if the suite names none.
    Path baseline;
};

/// The runs of a bundled suite or a file. A flag in `given` overrides the suite's value in every run.
Suite plan_suite(const std::string& name, const RunOptions& given);

std::set<Path> bundled_suites();

}  // namespace spherebench::harness
