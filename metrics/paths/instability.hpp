#pragma once

#include <optional>

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

/// A motion that is faster than any wake drives, and far larger than a grid's ripple.
struct Instability {
    enum class Form {
        /// The value alternates from row to row.
        sawtooth,
        /// It oscillates with a period under about 3 time units.
        ringing,
        /// It leaves its smooth trend once.
        lurch,
        /// The same, as the record ends.
        blow_up,
    };

    Form form = Form::ringing;
    /// When it is first seen.
    double time = 0;
    double amplitude = 0;
    bool of_spin = false;
};

/// The first one anywhere in the rows, as they were written. A force may ring at first, if that dies away.
std::optional<Instability> find_instability(const History& history);

}  // namespace spherebench::metrics
