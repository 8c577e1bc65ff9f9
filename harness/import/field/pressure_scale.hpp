#pragma once

#include "spherebench/harness/import/field/framed_flow.hpp"

namespace spherebench::harness {

/// Turns a stored value into the pressure over the fluid's density, in the code's units.
struct PressureScale {
    /// Zero if the array holds no pressure after all.
    double factor = 1;
    double zero = 0;
    /// Why the scale is only a guess, with the flag that would state it. Empty if it is known.
    std::string doubt;
};

/// `flow` is the field in the paper's units, with a scale of 1 so far. `cell` is the width of the cells in
/// front of the sphere, in the code's units.
PressureScale find_pressure_scale(const ForeignField& field, PressureUnit unit, const metrics::Flow& flow,
                                  double cell, std::vector<std::string>& notes);

}  // namespace spherebench::harness
