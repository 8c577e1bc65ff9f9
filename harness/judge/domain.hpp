#pragma once

#include "spherebench/harness/judge/verdict.hpp"

/// What the domain of a run adds to its report. It never changes the verdict.
namespace spherebench::harness {

/// Gives the run the values of its own domain, where those are known and are not the reference's.
void find_own_domain(const Evidence& evidence, const Criteria& criteria, reports::RunResult& run);

/// For a run in the wrong regime: how near the onset between the two its G is. Empty if none is known.
std::string explain_onset(const Evidence& evidence, const Criteria& criteria, const reports::RunResult& run);

}  // namespace spherebench::harness
