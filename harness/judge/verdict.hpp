#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::harness {

/// A run's result while a baseline may still change it.
struct Draft : RunResult {
    /// Null if there was nothing to judge.
    const Kind* kind = nullptr;
    /// Of its first realization.
    FileUnits units;
    /// Sentences that are added to the messages at the end. `advice` says what a run that has not settled
    /// needs, and a baseline may remove it. `unmet` says what was asked for and cannot be judged, and keeps
    /// the run from passing.
    std::vector<std::string> advice, unmet;
    /// The user gave a tolerance, which no baseline sets aside.
    bool has_own_limits = false;
    /// By check: the sentence of `unmet` which says that the reference is too uncertain to decide it.
    std::map<std::string, std::string> undecided;

    /// Sets the verdict: `otherwise`, unless a check has failed or something is unmet.
    void conclude(Verdict otherwise);
};

/// A pass needs positive evidence: a sound record, settled in the expected regime, and every quantity that
/// was offered within its limit.
Draft judge(const Run& run, Evidence evidence, Criteria criteria);

/// Scales the limits on the wake's curves with the size of the reference's curves. In a slow flow that size
/// is far from the one for which the profiles state their limits.
void scale_wake_limits(Criteria& criteria);

/// Skips each check whose outcome the reference's own uncertainty could change, and says where the domains
/// differ.
void heed_reference(Draft& run);

/// Whether a transient plainly cannot end in the expected regime.
bool is_ruled_out(const metrics::Assessment& assessment, const Criteria& criteria);

/// Measures each realization whole, and pools them. `written` has the rows as they were written, which must
/// be finite. The evidence has the same histories after thinning.
Measurement measure(const std::vector<metrics::History>& written, const Evidence& evidence, const Kind& kind);

}  // namespace spherebench::harness
