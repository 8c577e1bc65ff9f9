#pragma once

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Whether a row that has all its cells, but no line end, has lost the end of its last number. `above` is the
/// last cell of the row before it.
bool seems_cut(const Cells& cells, std::string_view above, const Row& row, const Recording& recording);

}  // namespace spherebench::harness
