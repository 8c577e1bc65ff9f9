#pragma once

#include "spherebench/reports/study_tables.hpp"
#include "spherebench/results/comparison.hpp"

namespace spherebench::reports {

/// The versions, how many runs they share, and how many errors fell and rose, in sentences.
std::string summarize(const Comparison& comparison);

/// How to read the tables, in sentences.
std::string comparison_legend();

/// A row for each quantity and under it its error, with a column for each version and each change.
CaptionedTable comparison_table(const SharedRun& shared);

/// The runs that no other version has to compare with, and why. It has no rows if there are none.
CaptionedTable unshared_table(const Comparison& comparison);

std::string comparison_as_text(const Comparison& comparison);
std::string comparison_as_markdown(const Comparison& comparison);
std::string comparison_as_latex(const Comparison& comparison);
/// A line for each quantity of each run of each version, with seven digits.
std::string comparison_as_csv(const Comparison& comparison);

}  // namespace spherebench::reports
