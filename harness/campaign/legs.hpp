#pragma once

#include <optional>

#include "spherebench/harness/campaign/run_plan.hpp"

/// How long a solver is asked to run. Only the results so far decide, never the clock.
namespace spherebench::harness {

protocol::Request first_leg(const RunPlan& plan);

/// The request that continues `last`, or nothing if the run has settled, has plainly gone wrong, or may not
/// be extended. `histories` are finite, one for each realization.
std::optional<protocol::Request> next_leg(const RunPlan& plan, const protocol::Request& last,
                                          const std::vector<metrics::History>& histories);

}  // namespace spherebench::harness
