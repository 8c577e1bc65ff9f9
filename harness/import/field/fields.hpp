#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/common/options.hpp"

namespace spherebench::harness {

/// Opens an HDF5 snapshot of either kind. A rectilinear one is read as it is sampled, block by block.
std::unique_ptr<metrics::Flow> open_snapshot(const Path& file);

/// Whether the file is one of our snapshots, whole or not, and no other program's HDF5.
bool is_snapshot(const Path& file);

inline FieldSource field_in(const Path& snapshot) {
    return {snapshot.string(), [snapshot] { return open_snapshot(snapshot); }};
}

/// Adds snapshots, or the fields and series in any other format, as the fields of the evidence's last
/// history, which was read in that frame. `asked_times` are those at which a request had them written.
void add_fields(const std::vector<Path>& files, const FieldOptions& options, const Frame& frame,
                Evidence& evidence, const std::vector<double>& asked_times = {});

}  // namespace spherebench::harness
