#pragma once

#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Reads the one history that the paths hold, within the span of time that the options choose. Each path is a
/// file or a folder, and there are several only if the options say to join them.
Recording read_history_at(const std::vector<Path>& paths, const ImportOptions& options);

}  // namespace spherebench::harness
