#pragma once

#include "spherebench/reports/study_tables.hpp"
#include "spherebench/results/reference.hpp"

namespace spherebench::reports {

/// Our immersed boundary rows beside the paper's, in one table for each case.
std::vector<CaptionedTable> immersed_tables(const std::vector<OwnRow>& rows);

/// The same in one rectangle, with a line for each value.
Table flat_immersed_table(const std::vector<OwnRow>& rows);

}  // namespace spherebench::reports
