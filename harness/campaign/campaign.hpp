#pragma once

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/results/comparison.hpp"
#include "spherebench/results/study.hpp"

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

/// Completes `report`, which says how it was made, with the runs as the baseline leaves them, their studies
/// and the verdict. Writes the curves and the reports into `out`.
Report publish(Report report, std::vector<Draft> runs, const JudgingOptions& options, const Path& out);

/// Writes its Markdown, its page and its figures into `out`.
void publish(const Comparison& comparison, const Path& out);

struct CheckOptions : JudgingOptions {
    std::vector<std::string> paths;
    std::string case_name;
    std::vector<std::string> fields;
    std::optional<std::string> name;
    bool join = false;
    bool steady = false;
    /// The import options as they were given, by their place in import_flags().
    std::map<std::size_t, std::string> import;
};

/// Sorts results that exist into runs and realizations, and judges each run.
std::vector<Draft> judge_offers(const CheckOptions& options);

}  // namespace spherebench::harness
