#pragma once

#include <functional>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Gives one line after another, and nothing at the end.
using Lines = std::function<std::optional<Line>()>;

/// Fills the recording, which has its name and options, from delimited or fixed-width text. A row that is
/// damaged is an error, unless a killed writer explains it: at the end, or before a restart.
void read_text_table(const Lines& lines, Recording& recording);

}  // namespace spherebench::harness
