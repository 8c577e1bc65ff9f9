#pragma once

#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/cli/command.hpp"

namespace spherebench::harness {

/// The flags of `run` that say where and how its solvers are launched, and not what they compute.
struct LaunchOptions {
    std::optional<int> threads;
    std::optional<int> jobs;
    bool resume = false;
    bool vouch = false;
    bool on_slurm = false;
    std::optional<double> queue_timeout;
    Resources resources;
};

void add_launch_flags(Command& command, LaunchOptions& options);

/// Runs the plans into the folder that `judging` names, or a new one, publishes the results, and returns the
/// exit status. After Ctrl-C it publishes too, and then dies of the signal.
int launch(std::vector<RunPlan> plans, const LaunchOptions& options, const JudgingOptions& judging);

/// Writes a coarse XDMF file beside the last snapshot of each run under `out`. A snapshot that cannot be read
/// is only reported.
void write_previews(const std::vector<std::string>& run_names, const Path& out);

}  // namespace spherebench::harness
