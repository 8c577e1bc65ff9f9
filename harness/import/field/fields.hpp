#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/common/options.hpp"

namespace spherebench::harness {

/// A snapshot file as a field to measure.
FieldSource field_in(const Path& file);

/// Adds snapshots or VTK files as the fields of the evidence's last history, which was read in that frame.
void add_fields(const std::vector<Path>& files, const FieldOptions& options, const Frame& frame,
                Evidence& evidence);

}  // namespace spherebench::harness
