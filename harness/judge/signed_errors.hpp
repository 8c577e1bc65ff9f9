#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::harness {

/// A run's curve minus the reference's, at the run's rows, as a check compares them. Each difference is
/// positive where the run's magnitude is too large. It has no columns if either curve is missing.
metrics::Curve signed_differences(metrics::Quantity quantity, const RunResult& run);

/// Gives each check of accuracy its signed error, and each of a curve the size that its error is a share of.
void sign_errors(const Criteria& criteria, RunResult& run);

}  // namespace spherebench::harness
