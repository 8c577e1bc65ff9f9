#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::harness {

/// What the one number `drag` tells of a fixed sphere: the equivalent diameter and Re, or a slip in the
/// force.
Diagnosis diagnose_drag(metrics::Quantity drag, const Criteria& criteria, const RunResult& run);

}  // namespace spherebench::harness
