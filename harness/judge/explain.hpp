#pragma once

#include <string>

#include "spherebench/metrics/regime.hpp"

namespace spherebench::harness {

/// Why a record has not settled, and its rate of growth or decay.
std::string explain_trend(const metrics::Assessment& assessment);

/// What would settle it.
std::string explain_remedy(const metrics::Assessment& assessment);

/// What in the rows as they were written spoils a record that more time would not mend: a sphere that stops,
/// or a few rows that stand alone. Empty if nothing does. `time_unit` is the paper's, in the file's.
std::string explain_blemish(const metrics::History& history, metrics::Window judged, double time_unit);

}  // namespace spherebench::harness
