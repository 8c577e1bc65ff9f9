#pragma once

#include "spherebench/harness/campaign/run_plan.hpp"

namespace spherebench::harness {

/// Adds those of the run's options and commands to command_secrets().
void learn_secrets(const RunPlan& plan);

/// Before anything runs: throws InputError if the solver's program or an input is missing, or if it refuses
/// the request.
void validate_with_solver(const RunPlan& plan);

struct CampaignResults {
    std::vector<Draft> runs;
    /// Some run is an error for want of memory, by a failed write or by its input, and not by a fault of its
    /// solver.
    bool could_not_be_met = false;
};

/// Runs and judges every run, in folders under `out`, going on from what they hold. One that goes wrong ends
/// as an error and stops no other. After an interrupt nothing more is started. A job may wait in Slurm's
/// queue for `queue_timeout` seconds.
CampaignResults run_campaign(const Campaign& campaign, const Path& out, double queue_timeout);

}  // namespace spherebench::harness
