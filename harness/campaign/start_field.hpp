#pragma once

#include "spherebench/protocol/request.hpp"

/// A solver is given its initial field as a rectilinear snapshot, whatever kind the user named.
namespace spherebench::harness {

/// The snapshot itself if it is rectilinear, and otherwise the place of its copy in the run's folder.
Path start_field_in(const Path& folder, const Path& snapshot);

/// The same, with the copy written if it is missing. That covers the request's domain.
Path prepare_start_field(const Path& folder, const Path& snapshot, const protocol::Request& request);

}  // namespace spherebench::harness
