#pragma once

#include <set>

#include "spherebench/harness/campaign/plan.hpp"

namespace spherebench::harness {

struct Suite {
    std::vector<RunPlan> plans;
    /// Empty if the suite names none.
    Path baseline;
};

/// The runs of a bundled suite or a file. A flag in `given` overrides the suite's value in every run.
Suite plan_suite(const std::string& name, const RunOptions& given);

std::set<Path> bundled_suites();

}  // namespace spherebench::harness
