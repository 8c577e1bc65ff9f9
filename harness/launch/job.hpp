#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/launch/process.hpp"
#include "spherebench/support/json.hpp"

/// A job is one start of a solver. The program spherebench-job runs it, here or on a cluster's node, and
/// talks to the harness through two files of the run's folder.
namespace spherebench::harness {

inline constexpr const char* job_name = "job.json";
inline constexpr const char* status_name = "status.json";
inline constexpr const char* log_name = "solver.log";

/// job.json, which only the harness writes.
struct Job {
    /// Random, so that a job that was given up on can tell that the folder has passed to another.
    std::string id;
    std::string solver;
    std::vector<std::string> command;
    double timeout = INFINITY;
    /// The seconds from SIGTERM to SIGKILL.
    double grace = 0;
    /// Empty for a local job. It is recorded before the job is submitted, and the next two after.
    std::string slurm_name;
    std::string slurm_id;
    std::string slurm_cluster;
    /// The manifest's `import`, by which `check` reads the folder; null if an earlier release wrote the file.
    Json import;

    static std::string new_id();
    static std::optional<Job> read(const Path& folder);
    void write(const Path& folder) const;

    /// The command that runs this job.
    std::vector<std::string> supervisor_command(const Path& folder) const;
};

/// status.json, which the job writes from its start to its end.
struct JobStatus {
    enum class State { queued, running, finished, failed, timed_out, stopped };

    State state = State::queued;
    std::string job;
    std::string host;
    /// The solver's.
    int pid = 0;
    std::optional<Exit> exit;
    /// Seconds since 1970; zero until then.
    double started = 0;
    double ended = 0;
    /// Why the job failed, where the solver's exit does not say.
    std::string cause;
    /// The kernel or the scheduler says that it ended the solver for want of memory.
    bool out_of_memory = false;

    bool is_over() const { return state != State::queued && state != State::running; }

    /// A missing or damaged file gives `queued`, which is never taken for a result.
    static JobStatus read(const Path& folder);
    void write(const Path& folder) const;
};

const char* name_of(JobStatus::State state);

/// Runs the folder's job on this machine, and passes interrupts on to it. Returns a status that is over.
JobStatus run_locally(const Job& job, const Path& folder, const std::function<void()>& while_running);

}  // namespace spherebench::harness
