#pragma once

#include "spherebench/protocol/request.hpp"

namespace spherebench::sem {

/// Throws InputError, with the range and a remedy, unless the solver is both stable and right for the
/// request.
void require_in_range(const protocol::Request& request);

}  // namespace spherebench::sem
