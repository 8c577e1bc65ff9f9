#pragma once

#include <memory>

#include "spherebench/metrics/flow.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Opens an HDF5 snapshot of either kind. A rectilinear one is read as it is sampled, block by block.
std::unique_ptr<metrics::Flow> open_snapshot(const Path& file);

}  // namespace spherebench::harness
