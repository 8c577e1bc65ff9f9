#pragma once

#include <optional>
#include <set>

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/reports/results.hpp"

namespace spherebench::harness {

struct Criteria {
    reference::Case benchmark;
    /// Nothing for a custom case that is only measured.
    std::optional<reference::Reference> reference;
    reference::Tolerance tolerance;
    /// Without these a run is inconclusive.
    std::set<metrics::Data> required;
    /// The right values in the run's own domain, if the user named it.
    std::optional<reference::Reference> own_domain;
};

/// Measures the evidence and completes `run`, which already says what was run. A pass needs positive
/// evidence: a sound record, settled in the expected regime, and every quantity that was offered within its
/// limit.
void judge(Evidence evidence, const Criteria& criteria, reports::RunResult& run);

/// Whether a transient plainly cannot end in the expected regime.
bool is_ruled_out(const metrics::Assessment& assessment, const Criteria& criteria);

}  // namespace spherebench::harness
