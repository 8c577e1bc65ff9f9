#pragma once

#include <optional>
#include <string>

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

/// Runs the plans into the folder `out`, or a new one, and hands the results and that folder to `publish`,
/// whose exit status it returns. After Ctrl-C it publishes too, and then dies of the signal.
int launch(std::vector<RunPlan> plans, const LaunchOptions& options, const std::optional<std::string>& out,
           const std::function<int(std::vector<Draft>, const Path&)>& publish);

}  // namespace spherebench::harness
