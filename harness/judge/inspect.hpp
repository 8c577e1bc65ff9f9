#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/judge/measurement.hpp"

/// Whether histories are solutions at all. Each finding says where, in the rows as they were written.
namespace spherebench::harness {

/// "Realization 2: ", if there are several.
std::string realization_label(std::size_t index, std::size_t count);

/// Where a history holds what nothing can be measured from; empty if none does.
std::string find_unusable_row(const Evidence& evidence);

/// The findings "history", "positions" and "stability", of usable histories.
Findings inspect_histories(const Evidence& evidence);

/// The finding "realizations", of the parts of the histories that count as chaos.
std::string find_repeated_stretch(const std::vector<metrics::History>& records);

}  // namespace spherebench::harness
