#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::reports {

/// For a pull request: the verdict, and each run's checks, folded away where it passed.
std::string markdown_report(const Report& report);

}  // namespace spherebench::reports
