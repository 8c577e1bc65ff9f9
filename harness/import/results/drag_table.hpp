#pragma once

#include <vector>

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// One row of a table of C_D against Re, and the options that read it as a run's steady answer.
struct DragRow {
    double reynolds;
    ImportOptions options;
};

/// Empty if the file is no such table: one that has a column of Re, and none of the time.
std::vector<DragRow> read_drag_table(const Path& file, ImportOptions options);

}  // namespace spherebench::harness
