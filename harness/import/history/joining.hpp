#pragma once

#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Reads files of any formats as one history. Those that start at the same time stand side by side; their
/// columns count in order, and the time once. The others follow each other in the order of their times.
Recording join_histories(const std::vector<Path>& files, const ImportOptions& options);

}  // namespace spherebench::harness
