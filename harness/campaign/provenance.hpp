#pragma once

#include "spherebench/harness/campaign/outputs.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/launch/job.hpp"

namespace spherebench::harness {

/// Keeps a realization's fingerprint.json, and so knows which solver wrote its folder. The caller holds the
/// folder's lock, or has just seen its job end.
class Provenance {
public:
    Provenance(const RunPlan& plan, Path folder, Outputs& outputs)
        : plan_(plan), folder_(std::move(folder)), outputs_(outputs) {}

    /// What has changed since the folder's last job began; nothing if it had none.
    std::vector<std::string> changes() const;

    /// For a folder that an earlier command left: completes the fingerprint of an earlier release with the
    /// files as they are, and learns what the last job wrote.
    void reopen() const;

    /// Records the user's word that no change until now alters the results.
    void vouch() const;

    /// For a job that is about to start, while the folder still holds the last one's records.
    Fingerprint for_job(const protocol::Request& request) const;

    /// Learns what the job wrote outside the folder, from the files that changed while it ran.
    void learn_from_job(const JobStatus& status, bool just_ended) const;

    /// Throws SolverError if the job only left what was there before it.
    void require_new_results() const;

private:
    Fingerprint take(const protocol::Request& request) const;
    std::vector<std::string> changes(const Fingerprint& now, const Fingerprint& earlier) const;

    const RunPlan& plan_;
    Path folder_;
    Outputs& outputs_;
};

/// Whether a realization's folder holds more than the records and the log of its jobs.
bool holds_solver_files(const Path& folder);

}  // namespace spherebench::harness
