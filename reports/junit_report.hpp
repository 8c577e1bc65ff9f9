#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::reports {

/// A test suite for each run and a test for each check. A verdict that no check explains gets a test of its
/// own, so a run that crashed or is inconclusive never looks green.
std::string junit_report(const Report& report);

}  // namespace spherebench::reports
