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
    /// For a paper, where they differ: a caption that stands alone, and the first cell of each row.
    std::string print_caption;
    std::vector<std::string> print_names;
};

/// "-0.20% to +0.86%".
std::string percent_range(double low, double high);

/// The paper's table of values and errors per resolution, one of the curves' errors, and a table of
/// convergence for each series that has two resolutions.
std::vector<CaptionedTable> study_tables(const Study& study);

/// One table for each case that was run at several G or Re, with each run's values and errors.
std::vector<CaptionedTable> sweep_tables(const std::vector<Study>& studies);

/// The same facts of all studies in one flat table, at full precision, for a spreadsheet or a script.
Table flat_table(const std::vector<Study>& studies);

std::string as_text(const CaptionedTable& table);
std::string as_markdown(const CaptionedTable& table);
std::string as_latex(const CaptionedTable& table);

/// Our immersed boundary rows beside the paper's, in one table for each case.
std::vector<CaptionedTable> immersed_tables(const std::vector<OwnRow>& rows);

/// The same in one flat table, with a line for each value.
Table flat_immersed_table(const std::vector<OwnRow>& rows);

}  // namespace spherebench::reports
