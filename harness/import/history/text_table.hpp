#pragma once

#include <functional>
#include "spherebench/harness/import/common/cells.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Gives one line after another, and nothing at the end.
using Lines = std::function<std::optional<Line>()>;

/// Fills the recording, which has its name and options, from delimited or fixed-width text. A row that is
/// damaged is an error, unless a killed writer explains it: at the end, or before a restart.
void read_text_table(const Lines& lines, Recording& recording);

/// Whether a row that has all its cells, but no line end, has lost the end of its last number. `above` is the
/// last cell of the row before it.
bool seems_cut(const Cells& cells, std::string_view above, const Row& row, const Recording& recording);

}  // namespace spherebench::harness
