#pragma once

#include <memory>

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/metrics/grid_flow.hpp"

namespace spherebench::harness {

/// A field in a code's own units and axes.
struct StoredField {
    /// NaN if the file states none.
    double time = NAN;
    /// Along each axis: its first and last value's place, and its larger cell at those edges.
    std::array<double, 3> low{}, high{}, cell{};
    /// Its values at offsets, in diameters, from a centre. That and the period are in diameters too.
    std::function<std::unique_ptr<metrics::Flow>(metrics::Vec3, metrics::Vec3, double diameter)> around;
};

StoredField read_field(const Path& file, const FieldOptions& options);

/// The readers, which the table of formats.cpp lists.
StoredField read_vtk(const Path& file, const FieldOptions& options);

}  // namespace spherebench::harness
