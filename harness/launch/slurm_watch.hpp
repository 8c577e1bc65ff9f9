#pragma once

#include "spherebench/harness/launch/progress.hpp"
#include "spherebench/harness/launch/slurm.hpp"

namespace spherebench::harness {

/// Follows one submitted job through the queue and its status.json, and cancels it on an interrupt. It keeps
/// waiting only while Slurm reports the job as running, the job shows signs of life, or it is pending within
/// the queue's time-out.
class SlurmWatch {
public:
    SlurmWatch(Slurm& slurm, Job job, Path folder, std::string name, Progress& progress);

    /// For a job of an earlier command: false if Slurm says that it is over, or does not know it.
    bool may_be_active();

    /// Waits for the job to end, and returns its status. Throws if it had to give up on a job that may still
    /// run.
    JobStatus wait(const std::function<void()>& while_running);

private:
    void poll(double age);
    void notice_heartbeat();
    std::optional<JobStatus> conclude();
    bool has_waited_too_long() const;
    JobStatus cancel(const std::string& cause, JobStatus::State state = JobStatus::State::failed);
    JobStatus fail(const std::string& cause, JobStatus::State state = JobStatus::State::failed) const;
    JobStatus own_status() const;
    std::string label() const;

    Slurm& slurm_;
    Job job_;
    Path folder_;
    std::string name_;
    Progress& progress_;
    QueueEntry entry_;
    double began_;
    /// When the job was last known to be waiting or running.
    double last_sign_;
    /// When it was last known to be running; before that, when the watch began.
    double last_ran_;
    std::optional<double> over_since_;
    std::filesystem::file_time_type heartbeat_;
};

}  // namespace spherebench::harness
