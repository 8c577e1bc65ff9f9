#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::reports {

inline constexpr const char* json_report_name = "report.json";
inline constexpr std::array source_names{"paper", "stored", "run", "own"};

Json to_json(const Report& report);
Json to_json(const metrics::Quantities& values);

/// The worst verdict and the next step, then each series and run. A pass is cut to fit on one screen. A
/// solver's error and log are left out, since they go to stderr.
std::string terminal_report(const Report& report);
/// The last line that a command prints, which scripts read.
std::string verdict_line(const Report& report);

/// For a pull request: the verdict, and each run's checks, folded away where it passed.
std::string markdown_report(const Report& report);

/// A test suite for each run and a test for each check. A verdict that no check explains gets a test of its
/// own, so a run that crashed or is inconclusive never looks green.
std::string junit_report(const Report& report);

}  // namespace spherebench::reports
