#pragma once

#include "spherebench/harness/judge/measurement.hpp"
#include "spherebench/harness/judge/verdict.hpp"

/// Each check passes only on a comparison that holds, so a NaN fails it.
namespace spherebench::harness {

/// The factor of the reference within which the quantity must lie; infinite where none applies.
double factor_on(const metrics::Quantity& row, const Criteria& criteria);

/// Passes if `fault` is empty.
reports::Check check_finding(const std::string& quantity, const std::string& fault);
reports::Check check_regime(const std::string& found, metrics::Regime expected);
reports::Check check_galileo(double galileo, double expected, bool is_reynolds = false);

/// One check for each quantity of the table that the measurement and the criteria allow, but for G and the
/// regime. Only what was not offered is skipped.
std::vector<reports::Check> check_quantities(const Measurement& measurement, const Criteria& criteria);

}  // namespace spherebench::harness
