#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::harness {

/// A run's result while a baseline may still change it.
struct Draft : RunResult {
    /// Null if there was nothing to judge.
    const Kind* kind = nullptr;
    /// Sentences that join the messages in the end: what a run that has not settled needs, which a baseline
    /// may make moot; and what was asked for and cannot be judged, which keeps the run from passing.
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

/// The limits on the wake's curves follow the size of the reference's, where a slow flow is far from the
/// stored ones.
void scale_wake_limits(Criteria& criteria);

/// Leaves open each check that the reference's own uncertainty could turn, and says where the domains differ.
void heed_reference(Draft& run);

/// Whether a transient plainly cannot end in the expected regime.
bool is_ruled_out(const metrics::Assessment& assessment, const Criteria& criteria);

/// Measures each realization whole, and pools them. `written` must be usable, and the evidence's histories
/// are those rows thinned.
Measurement measure(const std::vector<metrics::History>& written, const Evidence& evidence, const Kind& kind);

}  // namespace spherebench::harness
