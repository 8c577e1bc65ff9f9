#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::reports {

/// Each run's tables and messages, and the verdict as the last line.
std::string terminal_report(const Report& report);

}  // namespace spherebench::reports
