#pragma once

#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/metrics/history.hpp"

namespace spherebench::harness {

/// A code's field, and all that places the sphere in it.
struct ForeignField {
    Instant instant;
    FieldOptions options;
    Frame frame;
    std::shared_ptr<const metrics::History> history;
    /// In the code's units; NaN unless the user or a series gave it.
    double time = NAN;
    /// In the paper's units: when a request had it written, or NaN.
    double asked_time = NAN;
    bool is_alone = true;
};

/// Whether a time in the paper's units is one of the history's, or nearly.
bool is_within(double time, const metrics::History& history);

/// The field in the paper's units and axes. It is refused unless it fits its history. A member of a series is
/// checked only when it is first sampled, since in early members the sphere may still be at the domain's
/// edge.
std::unique_ptr<metrics::Flow> open_foreign(const ForeignField& field);

}  // namespace spherebench::harness
