#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/campaign/run_plan.hpp"

namespace spherebench::harness {

/// One part of the protocol, and how the solver met it.
struct Finding {
    enum class Kind { ok, note, missing } kind;
    std::string part;
    std::string text;
    /// The solver exited with 2, by which it says that it cannot meet the request.
    bool is_refusal = false;
};

/// Runs the solver on a short request in the empty `folder`, and again if it says that it can resume. Each
/// run has `timeout` seconds.
std::vector<Finding> try_plugin(const RunPlan& plan, const Path& folder, double timeout);

}  // namespace spherebench::harness
