#pragma once

#include "spherebench/reference/values.hpp"

namespace spherebench::reference {

/// What the bundled immersed boundary solver gave in the set-up of one of the paper's rows.
struct OwnRow {
    PublishedRun paper;
    metrics::Quantities values;
    /// Half of the 95% interval of a statistic.
    metrics::Quantities uncertainty;
    std::string regime;
    std::string verdict;
    double judged_from = 0;
    double duration = 0;
    /// Longer than `duration` if the run was cut short.
    double planned_duration = 0;
    double processor_seconds = 0;
    std::string command;
    std::string commit;
};

/// Those of reference/ours/immersed.json, in the paper's order.
std::vector<OwnRow> own_rows();

}  // namespace spherebench::reference
