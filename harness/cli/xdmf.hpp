#pragma once

#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Writes a coarse XDMF file beside the last snapshot of each run under `out`. A snapshot that cannot be read
/// is only reported.
void write_previews(const std::vector<std::string>& run_names, const Path& out);

}  // namespace spherebench::harness
