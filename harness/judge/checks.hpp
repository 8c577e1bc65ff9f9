#pragma once

#include "spherebench/harness/judge/criteria.hpp"

/// Each check passes only on a comparison that holds, so a NaN or a missing value never does.
namespace spherebench::harness {

/// The factor of the reference within which the quantity must lie; infinite where none applies.
double factor_on(metrics::Quantity quantity, const Criteria& criteria);

/// Passes if `fault` is empty.
Check check_finding(metrics::Quantity quantity, const std::string& fault);
Check check_regime(const std::string& found, metrics::Regime expected);
/// Of G or Re. It is skipped if nothing states that.
Check check_inertia(const SetUp& found, double expected);

/// One check for each of the kind's quantities that is due, but for G and the regime. The pool and each
/// realization must pass it.
std::vector<Check> check_quantities(const Measurement& measurement, const Criteria& criteria);

}  // namespace spherebench::harness
