#pragma once

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/harness/import/field/piece.hpp"

namespace spherebench::harness {

struct ArrayChoice {
    /// One array of vectors, or one for each component. An axisymmetric field may have only two components.
    std::vector<const FieldArray*> velocity;
    /// Whether the components are those along the axis, along the radius and around the axis.
    bool is_cylindrical = false;
    const FieldArray* pressure = nullptr;
    /// Whether that array is a density, which stands for the pressure in a lattice Boltzmann code.
    bool is_density = false;
};

/// The arrays that the options name, or else those of the usual names. If both the cells and the points have
/// an array, it takes that of the cells, since writers interpolate the other from it.
ArrayChoice choose_arrays(const std::vector<FieldArray>& arrays, const FieldOptions& options,
                          const std::string& file);

/// Whether arrays of these names may hold the velocity.
bool may_hold_velocity(const std::vector<std::string>& names, const FieldOptions& options);

}  // namespace spherebench::harness
