#pragma once

#include "spherebench/reports/series_tables.hpp"

/// The one thing that a user should do after a verdict, in a sentence or two.
namespace spherebench::reports {

/// It may be one of the run's messages.
std::string next_step(const RunResult& run);
/// It may be one of the messages of the series, or of one of its runs.
std::string next_step(const JudgedSeries& one);
/// That of the first series or run that has the report's verdict.
std::string next_step(const Report& report);

}  // namespace spherebench::reports
