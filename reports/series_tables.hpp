#pragma once

#include "spherebench/reports/study_tables.hpp"

/// The verdict of --converge, as every format shows it.
namespace spherebench::reports {

struct JudgedSeries {
    const Study& study;
    const Series& series;
    const SeriesVerdict& judged;
};

std::vector<JudgedSeries> judged_series(const Report& report);

/// The case and the solver, with the options that distinguish it from the report's other series.
std::string series_name(const Study& study, const Series& series);

/// Each quantity's error on each grid and in the limit. The caption holds the verdict, and the notes its
/// reasons, with the finest run's diagnosis after a failure.
CaptionedTable series_table(const JudgedSeries& one);

/// Whether a run has nothing to report but errors that its series judges.
bool is_left_to_series(const RunResult& run);

}  // namespace spherebench::reports
