#pragma once

#include "spherebench/metrics/regime.hpp"

namespace spherebench::metrics {

/// For a record that is neither steady nor periodic: `noise`, a drift, or the trend `irregular` with the
/// window that follows its start-up. Whether that is long enough for chaos is left to the caller.
Assessment assess_irregularity(const History& history);

}  // namespace spherebench::metrics
