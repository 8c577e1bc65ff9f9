#include "spherebench/harness/cli/launch_options.hpp"

#include <sched.h>

#include <algorithm>

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/labels.hpp"
#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/slurm.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

int usable_cores() {
    cpu_set_t cores;
    return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// Unless told otherwise, realizations run side by side, and the solvers that run share the cores.
Campaign share_cores(std::vector<RunPlan> plans, const LaunchOptions& options) {
    int launches = 0;
    int realizations = 1;
    for (const RunPlan& plan : plans) {
        launches += plan.realizations;
        realizations = std::max(realizations, plan.realizations);
    }
    if (options.on_slurm) {
        // The cluster's nodes may have other numbers of cores than this machine.
        for (RunPlan& plan : plans) plan.request.threads = options.threads.value_or(1);
        return {std::move(plans), std::min(options.jobs.value_or(launches), launches), true};
    }
    const int side_by_side = std::clamp(usable_cores() / options.threads.value_or(1), 1, realizations);
    const int jobs = std::min(options.jobs.value_or(side_by_side), launches);
    constexpr int most_threads_unasked = 16;
    for (RunPlan& plan : plans)
        plan.request.threads =
            options.threads.value_or(std::clamp(usable_cores() / jobs, 1, most_threads_unasked));
    return {std::move(plans), jobs};
}

void require_consistent(const LaunchOptions& options, const std::optional<std::string>& out) {
    if (options.resume && !out)
        throw InputError("--resume needs the folder of the runs to continue. Name it with --out");
    if (options.vouch && !options.resume)
        throw InputError("--vouch applies only to runs that are resumed. Add --resume, or leave it out");
    const Resources& given = options.resources;
    if (!options.on_slurm && (!given.slurm.empty() || !given.sbatch.empty())) {
        throw InputError("--{} is for Slurm. Add --scheduler slurm, or leave it out",
                         given.slurm.empty() ? "sbatch" : given.slurm.begin()->first);
    }
    if (!options.on_slurm && options.queue_timeout)
        throw InputError("--queue-timeout is for Slurm. Add --scheduler slurm, or leave it out");
    for (const std::string& word : given.sbatch) {
        if (!word.starts_with("--"))
            throw InputError("--sbatch is \"{}\". Give a long option of sbatch, as in --sbatch=--qos=long",
                             word);
    }
    if (options.on_slurm) Slurm::require_commands();
    for (const char* name : {"CHECKPOINT", "GRACE", "POLL", "PATIENCE"})
        seconds_from_environment(fmt::format("SPHEREBENCH_{}_SECONDS", name).c_str(), 0);
}

void add_slurm_flags(Command& command, LaunchOptions& options) {
    command.group("On a cluster");
    command.value("--scheduler", "local|slurm", "Where solvers run; by default on this machine",
                  [&options](const std::string& name) {
                      if (name != "local" && name != "slurm")
                          throw InputError("--scheduler is \"{}\". Give local or slurm", name);
                      options.on_slurm = name == "slurm";
                  });
    for (const SlurmKey& key : slurm_keys()) {
        command.value(fmt::format("--{}", key.name), key.kind, fmt::format("Slurm: {}", key.help),
                      [&options, &key](const std::string& text) {
                          if (!key.accepts(text))
                              throw InputError("--{} is \"{}\". Give {}", key.name, text, key.help);
                          options.resources.slurm[key.name] = text;
                      });
    }
    command.number<double>("--queue-timeout", options.queue_timeout, 1e-3, 1e9,
                           "Slurm: cancel a job that has waited in the queue for this many seconds");
    command.list("--sbatch", options.resources.sbatch, "OPTION",
                 "Slurm: any other option, as in --sbatch=--qos=long");
}

}  // namespace

void add_launch_flags(Command& command, LaunchOptions& options) {
    command.group("Cores, time limits and restarts");
    command.number<int>("--threads", options.threads, 1, 4096,
                        "The threads of each solver; by default the jobs share all cores");
    command.number<int>("--jobs", options.jobs, 1, 4096, "How many solvers run at the same time");
    command.number<double>("--timeout", options.resources.timeout, 1e-3, 1e9,
                           "Stop each run's solver after this many seconds");
    command.flag("--resume", options.resume, "Continue the runs in the folder that --out names");
    command.flag("--vouch", options.vouch,
                 "With --resume: declare that a change of the solver's files does not change its results");
    add_slurm_flags(command, options);
}

int launch(std::vector<RunPlan> plans, const LaunchOptions& options, const JudgingOptions& judging) {
    const std::optional<std::string>& out = judging.out;
    require_consistent(options, out);
    for (RunPlan& plan : plans) {
        plan.solver.resources.override_with(options.resources);
        plan.vouched = options.vouch;
        learn_secrets(plan);
    }
    Campaign campaign = share_cores(std::move(plans), options);
    if (!options.resume) require_unused(out);
    const bool reopens = options.resume && out && exists(Path(*out));
    Path folder;
    if (reopens) {
        // Check before locking too, so that no lock file is left in a folder that is not ours.
        if (is_directory(Path(*out)) && !exists(Path(*out) / lock_name))
            require_resumable(campaign, *out, !options.threads);
        folder = reopen_out_folder(*out);
        require_resumable(campaign, folder, !options.threads);
    }
    catch_interrupts();
    for (const RunPlan& plan : campaign.runs) {
        validate_with_solver(plan);
        die_if_interrupted();
    }
    const auto labels = judging.label ? std::nullopt : std::optional(UsualLabels(campaign, folder));
    if (reopens) {
        reopen(campaign, folder);
    } else {
        folder = create_out_folder(out);
    }

    CampaignResults results = run_campaign(campaign, folder, options.queue_timeout.value_or(INFINITY));
    for (std::size_t i = 0; labels && i < campaign.runs.size(); ++i)
        results.runs[i].label = labels->of(campaign.runs[i]);
    std::string errors;
    std::vector<std::string> finished;
    for (const Draft& run : results.runs) {
        if (run.verdict == Verdict::error)
            errors += "\n" + run.name + ": " + join(run.messages, " ") + "\n" + run.log_tail;
        if (run.verdict != Verdict::error) finished.push_back(run.name);
    }
    int status = 0;
    try {
        status = publish_results(std::move(results.runs), judging, folder);
        write_previews(finished, folder);
    } catch (const std::exception& error) {
        // On a full disk there is no report to say what became of the runs.
        if (errors.empty() || is_lack_of_memory(error)) throw;
        if (is_failed_write(error)) throw InputError("{}{}", error.what(), errors);
        throw std::runtime_error(error.what() + errors);
    }
    if (interrupt_signal() != 0)
        fmt::print(stderr, "To go on, repeat the command with --resume --out {}\n",
                   printable(folder.string()));
    die_if_interrupted();
    return results.could_not_be_met ? 2 : status;
}

}  // namespace spherebench::harness
