#pragma once

#include "spherebench/axisymmetric/equations.hpp"

namespace spherebench::axisymmetric {

/// Writes the flow x on the present mesh as a spectral snapshot. With `up` = -1 it writes the mirror image.
void write_snapshot(const Path& path, const Equations& equations, const Vector& x, double time, double up);

}  // namespace spherebench::axisymmetric
