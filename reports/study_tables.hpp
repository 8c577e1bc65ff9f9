#pragma once

#include "spherebench/reports/table.hpp"
#include "spherebench/results/reference.hpp"
#include "spherebench/results/study.hpp"

namespace spherebench::reports {

struct CaptionedTable {
    std::string caption;
    Table table;
    /// Sentences that stand under it.
    std::vector<std::string> notes;
};

/// The paper's table of values and errors per resolution, and a table of convergence for each series that
/// has two resolutions.
std::vector<CaptionedTable> study_tables(const Study& study);

/// The same facts of all studies in one rectangle, at full precision, for a spreadsheet or a script.
Table flat_table(const std::vector<Study>& studies);

std::string as_text(const CaptionedTable& table);
std::string as_markdown(const CaptionedTable& table);
std::string as_latex(const CaptionedTable& table);

/// Our immersed boundary rows beside the paper's, in one table for each case.
std::vector<CaptionedTable> immersed_tables(const std::vector<OwnRow>& rows);

/// The same in one rectangle, with a line for each value.
Table flat_immersed_table(const std::vector<OwnRow>& rows);

}  // namespace spherebench::reports
