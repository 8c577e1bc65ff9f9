#pragma once

#include "spherebench/metrics/flows/vortex.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::reports {

/// Writes NAME.xdmf beside the snapshot NAME.h5, with its data in paraview-NAME.h5, and returns its path. It
/// holds the relative velocity, its component along the path, lambda_2 and the distance from the sphere.
/// Throws InputError if a file that is not ours has either name.
Path write_xdmf(const Path& snapshot, const metrics::Flow& flow, const metrics::SampleBox& box);

/// The same for the preview that follows a run. It never replaces a user's file, or an export on another
/// grid.
void write_preview(const Path& snapshot, const metrics::Flow& flow, const metrics::SampleBox& box);

}  // namespace spherebench::reports
