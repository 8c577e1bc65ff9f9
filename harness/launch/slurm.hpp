#pragma once

#include <map>
#include <mutex>

#include "spherebench/harness/launch/job.hpp"
#include "spherebench/harness/launch/resources.hpp"

namespace spherebench::harness {

/// What squeue says of a job.
struct QueueEntry {
    enum class Phase {
        unreachable,  ///< The poll failed; `reason` says how.
        absent,       ///< Never submitted, or forgotten.
        waiting,
        stuck,  ///< Pending for a reason that waiting does not cure.
        running,
        completed,
        failed,
        unclear,  ///< On its way out, or in a state that we do not know.
    };

    Phase phase = Phase::absent;
    std::string id;
    std::string state;
    std::string reason;

    /// "PENDING (Resources)".
    std::string describe() const;
};

/// The jobs, by name, in the output of `squeue --format=%i|%T|%r|%j`. Other lines are skipped.
std::map<std::string, QueueEntry> parse_queue(std::string_view text);

/// Slurm's commands. Each has a time limit, and any thread may call them.
class Slurm {
public:
    explicit Slurm(double queue_timeout = INFINITY);

    /// Throws InputError unless the commands are on PATH.
    static void require_commands();

    /// A name that no other job has. A job is followed by it, so that it is found even if the harness died
    /// before it learnt the job's number.
    static std::string name_job(const std::string& run, const Job& job);

    /// Fills in the job's number and cluster. Throws, with sbatch's words, if it is refused.
    static void submit(Job& job, const Path& folder, const Resources& resources, int threads);

    /// Whether Slurm took the order.
    static bool cancel(const Job& job);

    /// From a poll that began after the time `since`, on steady_seconds(). One poll serves all jobs.
    QueueEntry look_up(const Job& job, double since);

    /// The seconds for which a job may wait at a stretch.
    double queue_timeout() const { return queue_timeout_; }
    /// The seconds between polls.
    double interval() const { return interval_; }
    /// The seconds for which a job's state may stay unknown.
    double patience() const { return patience_; }

private:
    struct Poll {
        double time = -HUGE_VAL;
        std::string error;
        std::map<std::string, QueueEntry> jobs;
    };

    double queue_timeout_;
    double interval_;
    double patience_;
    std::mutex mutex_;
    std::map<std::string, Poll> polls_by_cluster_;
};

}  // namespace spherebench::harness
