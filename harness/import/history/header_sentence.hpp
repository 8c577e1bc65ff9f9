#pragma once

#include <string_view>

#include "spherebench/harness/import/common/columns.hpp"

namespace spherebench::harness {

/// Gives the columns that have no unit those of a title such as "Time in ms, velocity in mm/s".
void take_units_of_sentence(std::string_view line, bool of_force, ColumnMap& map);

}  // namespace spherebench::harness
