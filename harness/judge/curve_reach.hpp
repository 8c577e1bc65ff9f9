#pragma once

#include <string>

#include "spherebench/metrics/curve.hpp"

/// The part of a field's curve that is judged, and whether the field covers it.
namespace spherebench::harness {

/// Without the rows of the axis beside the wall. Those would be read through the solid, which a code may fill
/// with anything.
metrics::Curve clear_of_wall(metrics::Curve curve);

/// How much of the axis, of the cross profiles or of c_p a curve covers, and where it first lacks a value, as
/// the predicate of a sentence. Empty if it is whole.
std::string describe_gap(const metrics::Curve& curve);

}  // namespace spherebench::harness
