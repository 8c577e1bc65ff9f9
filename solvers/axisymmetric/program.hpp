#pragma once

#include "spherebench/protocol/solver.hpp"

namespace spherebench::axisymmetric {

/// The solver for flows that keep their axis, which docs/axisymmetric.md describes.
protocol::Program program();

}  // namespace spherebench::axisymmetric
