#include "spherebench/harness/launch/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <cctype>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Phase = QueueEntry::Phase;

/// Whether a job is pending because of its own request, so that waiting cannot help. The reasons are listed
/// in squeue(1) and Slurm's "Job Reason Codes". PartitionNodeLimit and ReqNodeNotAvail do not count, because
/// they are also given for nodes that are down or drained. Nor does InvalidAccount: sbatch refuses a wrong
/// account, and the scheduler gives this reason while it cannot look a valid one up (job_scheduler.c).
bool is_hopeless(const std::string& reason) {
    const bool over_a_limit = (reason.starts_with("QOSMax") || reason.starts_with("AssocMax")) &&
                              (reason.find("PerJob") != reason.npos || reason.ends_with("PerNode"));
    // "launch failed requeued held" and "user env retrieval failed requeued held" wait for a release by hand.
    return over_a_limit || reason.starts_with("QOSMin") || reason.ends_with("failed requeued held") ||
           contains({"PartitionTimeLimit", "PartitionConfig", "BadConstraints", "DependencyNeverSatisfied",
                     "InvalidQOS", "AccountNotAllowed", "QOSNotAllowed", "MaxMemPerLimit"},
                    reason);
}

Phase phase_of(const std::string& state, const std::string& reason) {
    if (state == "PENDING") return is_hopeless(reason) ? Phase::stuck : Phase::waiting;
    if (contains({"CONFIGURING", "SUSPENDED", "STOPPED", "REQUEUED", "RESIZING"}, state))
        return Phase::waiting;
    if (state == "RUNNING") return Phase::running;
    if (state == "COMPLETED") return Phase::completed;
    const bool failed = contains({"FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL",
                                  "PREEMPTED", "DEADLINE"},
                                 state);
    return failed ? Phase::failed : Phase::unclear;
}

/// Runs one of Slurm's commands. The first Ctrl-C ends a query, but only the second ends a submission or
/// cancellation.
Captured ask(std::vector<std::string> command) {
    const std::string name = command.front();
    const Path program = find_program(name, ".");
    if (program.empty()) return {{.status = 127}, name + " is not on PATH"};
    command.front() = program.string();
    // The user's defaults for these commands, such as SQUEUE_PARTITION, would hide jobs.
    std::vector<std::string> words{"/usr/bin/env"};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view variable = *entry;
        if (variable.starts_with("SQUEUE_") || variable.starts_with("SCANCEL_"))
            words.insert(words.end(), {"-u", std::string(variable.substr(0, variable.find('=')))});
    }
    if (words.size() > 1) command.insert(command.begin(), words.begin(), words.end());

    const double deadline = steady_seconds() + 120;
    const bool gives_way = name == "squeue" && interrupt_signal() == 0;
    const bool already_urgent = interrupt_is_urgent();
    const double earliest = steady_seconds() + (already_urgent ? 5 : 0);
    Captured result = capture_process(command, ".", [&](int) {
        const bool interrupted = gives_way ? interrupt_signal() != 0 : interrupt_is_urgent();
        return steady_seconds() < (interrupted ? earliest : deadline);
    });
    result.output = trim(result.output);
    if (!result.exit.succeeded() && result.output.empty())
        result.output = name + " " + result.exit.describe();
    return result;
}

/// squeue or scancel, kept to this user's jobs on the job's cluster.
std::vector<std::string> about(const Job& job, std::vector<std::string> command) {
    command.push_back(fmt::format("--user={}", ::getuid()));
    if (!job.slurm_cluster.empty()) command.push_back("--clusters=" + job.slurm_cluster);
    return command;
}

std::string replace_all(const std::string& text, char wanted, std::string_view replacement) {
    std::string result;
    for (const char c : text) result += c == wanted ? replacement : std::string_view(&c, 1);
    return result;
}

/// The log's name for sbatch, so that Slurm's messages join the solver's. Slurm expands '%' in the name, and
/// accepts no backslash.
std::string log_pattern(const Path& folder) {
    const std::string log = absolute(folder / log_name).string();
    return log.find('\\') == std::string::npos ? replace_all(log, '%', "%%") : "/dev/null";
}

}  // namespace

std::string QueueEntry::describe() const {
    return state + (reason.empty() || reason == "None" ? "" : " (" + reason + ")");
}

std::map<std::string, QueueEntry> parse_queue(std::string_view text) {
    std::map<std::string, QueueEntry> jobs;
    for (const std::string& line : split(text, '\n')) {
        const std::vector<std::string> fields = split(trim(line), '|');
        if (fields.size() == 4)
            jobs[fields[3]] = {phase_of(fields[1], fields[2]), fields[0], fields[1], fields[2]};
    }
    return jobs;
}

Slurm::Slurm(double queue_timeout)
    : queue_timeout_(queue_timeout),
      interval_(seconds_from_environment("SPHEREBENCH_POLL_SECONDS", 10)),
      patience_(seconds_from_environment("SPHEREBENCH_PATIENCE_SECONDS", 600)) {}

void Slurm::require_commands() {
    for (const char* name : {"sbatch", "squeue", "scancel"}) {
        if (find_program(name, ".").empty()) {
            throw InputError(
                "--scheduler slurm: {} is not on PATH. Run this on a cluster's login node, or leave the "
                "option out",
                name);
        }
    }
}

std::string Slurm::name_job(const std::string& run, const Job& job) {
    std::string name = run.substr(0, 40);
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
    return name + ".spherebench-" + job.id;
}

void Slurm::submit(Job& job, const Path& folder, const Resources& resources, int threads) {
    std::vector<std::string> command{"sbatch", fmt::format("--cpus-per-task={}", threads)};
    if (!resources.slurm.contains("tasks")) command.emplace_back("--ntasks=1");
    for (const SlurmKey& key : slurm_keys()) {
        if (resources.slurm.contains(key.name))
            command.push_back(fmt::format("{}={}", key.sbatch_flag, resources.slurm.at(key.name)));
    }
    command.insert(command.end(), resources.sbatch.begin(), resources.sbatch.end());
    // From Slurm 22.05 until 23.11, srun does not inherit --cpus-per-task.
    std::string script =
        fmt::format("export SRUN_CPUS_PER_TASK=\"${{SLURM_CPUS_PER_TASK:-{}}}\"; exec", threads);
    for (const std::string& word : job.supervisor_command(folder))
        script += " '" + replace_all(word, '\'', R"('\'')") + "'";
    // These come last, so that the user's arguments cannot override them. A requeued job would start its leg
    // again, over its own checkpoint.
    command.insert(command.end(), {"--parsable", "--no-requeue", "--job-name=" + job.slurm_name,
                                   "--chdir=" + absolute(folder).string(), "--output=" + log_pattern(folder),
                                   "--open-mode=append", "--wrap=" + script});

    const Captured answer = ask(command);
    // Warnings may stand around the line "id" or "id;cluster".
    for (const std::string& line : split(answer.output, '\n')) {
        const std::vector<std::string> parts = split(trim(line), ';');
        if (parts.empty() || parts[0].empty() ||
            parts[0].find_first_not_of("0123456789") != std::string::npos)
            continue;
        job.slurm_id = parts[0];
        job.slurm_cluster = parts.size() > 1 ? parts[1] : "";
    }
    if (answer.exit.succeeded() && !job.slurm_id.empty()) return;
    // A submission whose answer was lost may have arrived.
    cancel(job);
    throw std::runtime_error("Slurm did not take the job: " + answer.output);
}

bool Slurm::cancel(const Job& job) {
    return ask(about(job, {"scancel", "--name=" + job.slurm_name})).exit.succeeded();
}

QueueEntry Slurm::look_up(const Job& job, double since) {
    const std::lock_guard lock(mutex_);
    Poll& poll = polls_by_cluster_[job.slurm_cluster];
    if (poll.time < since) {
        const double start = steady_seconds();
        const Captured answer =
            ask(about(job, {"squeue", "--noheader", "--all", "--states=all", "--format=%i|%T|%r|%j"}));
        // A failed poll says nothing about any job, so it is also the answer for the threads that waited for
        // it.
        poll = answer.exit.succeeded() ? Poll{.time = start, .jobs = parse_queue(answer.output)}
                                       : Poll{.time = steady_seconds(), .error = answer.output};
    }
    if (!poll.error.empty()) return {.phase = Phase::unreachable, .reason = poll.error};
    const auto found = poll.jobs.find(job.slurm_name);
    return found != poll.jobs.end() ? found->second : QueueEntry();
}

}  // namespace spherebench::harness
