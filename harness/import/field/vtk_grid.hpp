#pragma once

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/metrics/grid_flow.hpp"

namespace spherebench::harness {

/// A VTK file's velocity and pressure, in its own units and axes.
struct VtkGrid {
    std::array<metrics::GridVariable, 3> velocity;
    std::optional<metrics::GridVariable> pressure;
    /// NaN if the file states none.
    double time = NAN;
};

/// Reads a legacy or XML file, or all the pieces that a parallel file lists.
VtkGrid read_vtk(const Path& file, const FieldOptions& options);

}  // namespace spherebench::harness
