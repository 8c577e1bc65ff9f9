#pragma once

#include "spherebench/sem/state.hpp"

namespace spherebench::sem {

/// The velocity, pressure and motion of a flow, on the same mesh and modes at another order.
LinearState refine(const Discretization& from_grid, const FlowState& from, const Discretization& to_grid);

}  // namespace spherebench::sem
