#include "spherebench/harness/launch/slurm_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>

#include "spherebench/harness/launch/interrupts.hpp"

namespace spherebench::harness {
namespace {

using Phase = QueueEntry::Phase;
using State = JobStatus::State;

bool has_left_queue(const QueueEntry& entry) {
    return entry.phase == Phase::absent || entry.phase == Phase::completed || entry.phase == Phase::failed;
}

}  // namespace

SlurmWatch::SlurmWatch(Slurm& slurm, Job job, Path folder, std::string name, Progress& progress)
    : slurm_(slurm),
      job_(std::move(job)),
      folder_(std::move(folder)),
      name_(std::move(name)),
      progress_(progress),
      began_(steady_seconds()),
      last_sign_(began_),
      last_ran_(began_) {}

bool SlurmWatch::may_be_active() {
    entry_ = slurm_.look_up(job_, began_);
    if (job_.slurm_id.empty()) job_.slurm_id = entry_.id;
    if (entry_.phase == Phase::failed && own_status().state == State::finished) conclude();
    if (has_left_queue(entry_) || (entry_.phase == Phase::unreachable && own_status().is_over()))
        return false;
    progress_.say(fmt::format("{}: attached to {}", name_, label()));
    return true;
}

JobStatus SlurmWatch::wait(const std::function<void()>& while_running) {
    // Wait longer as time goes on, because many jobs may be watched on a file system that many users share.
    for (;; sleep_seconds(std::clamp((steady_seconds() - began_) / 100, 0.1, 1.0))) {
        if (interrupt_signal() == SIGHUP) {
            throw std::runtime_error(fmt::format(
                "The terminal closed, and {} was left to run. Attach to it again with --resume.", label()));
        }
        if (!over_since_ && own_status().is_over()) over_since_ = steady_seconds();
        if (interrupt_signal() != 0 && !over_since_) return cancel("");
        // Poll often while a change is likely, and seldom during the hours between.
        const double settled_for = steady_seconds() - over_since_.value_or(began_);
        poll(std::min(slurm_.interval(), 0.25 + settled_for / 4));
        if (has_waited_too_long()) {
            // A job is never cancelled on an old poll.
            poll(0);
            if (has_waited_too_long()) {
                return cancel(fmt::format("{} was still {} after the --queue-timeout of {:g} s", label(),
                                          entry_.describe(), slurm_.queue_timeout()),
                              State::stopped);
            }
        }
        notice_heartbeat();
        if (const std::optional<JobStatus> status = conclude()) return *status;
        if (entry_.phase == Phase::waiting || entry_.phase == Phase::stuck) {
            progress_.describe(name_, entry_.describe());
        } else {
            while_running();
        }
    }
}

void SlurmWatch::poll(double age) {
    const QueueEntry entry = slurm_.look_up(job_, std::max(began_, steady_seconds() - age));
    if (entry.phase == Phase::waiting || entry.phase == Phase::running) last_sign_ = steady_seconds();
    if (entry.phase == Phase::running) last_ran_ = steady_seconds();
    if (job_.slurm_id.empty()) job_.slurm_id = entry.id;
    if (entry.phase == Phase::unreachable) {
        if (entry_.phase != Phase::unreachable && interrupt_signal() == 0)
            progress_.say(fmt::format("{}: the queue cannot be read, so spherebench will try again: {}",
                                      name_, entry.reason));
    } else if (entry.phase != Phase::absent && entry.describe() != entry_.describe()) {
        progress_.say(fmt::format("{}: {} is {}", name_, label(), entry.describe()));
    }
    entry_ = entry;
}

bool SlurmWatch::has_waited_too_long() const {
    const bool waits = entry_.phase == Phase::waiting || entry_.phase == Phase::stuck;
    return waits && !over_since_ && steady_seconds() - last_ran_ > slurm_.queue_timeout();
}

void SlurmWatch::notice_heartbeat() {
    std::error_code ignored;
    const auto beat = last_write_time(folder_ / status_name, ignored);
    if (beat != heartbeat_) last_sign_ = steady_seconds();
    heartbeat_ = beat;
}

std::optional<JobStatus> SlurmWatch::conclude() {
    JobStatus status = own_status();
    const double unknown_for = steady_seconds() - last_sign_;
    // Wait a little first: the reason may apply to only one of several partitions, and may go away.
    if (entry_.phase == Phase::stuck && unknown_for > std::min(30.0, slurm_.patience()))
        return cancel(fmt::format("{} can never start: {}", label(), entry_.describe()));
    if (entry_.phase == Phase::failed) {
        const bool explains_itself =
            entry_.state == "FAILED" && status.is_over() && status.state != State::finished;
        if (explains_itself) return status;
        // These are no fault of the solver, which may go on from its checkpoint.
        State state = entry_.state == "TIMEOUT" ? State::timed_out : State::failed;
        if (entry_.state == "PREEMPTED" || entry_.state == "NODE_FAIL") state = State::stopped;
        return fail(fmt::format("{} ended as {}", label(), entry_.describe()), state);
    }
    // A network file system may take a minute to show a file.
    const double late_files = std::min(60.0, slurm_.patience());
    if (status.is_over()) {
        // Prefer Slurm's final state, if it gives one: a solver may exit with 0 while its job is cancelled.
        const bool waited = steady_seconds() > over_since_.value_or(HUGE_VAL) + late_files;
        const bool silent = entry_.phase == Phase::unreachable;
        if (has_left_queue(entry_) || silent || waited || interrupt_signal() != 0) return status;
        return std::nullopt;
    }
    if (has_left_queue(entry_) && unknown_for > late_files) {
        return fail(fmt::format("{} left the queue without writing {}. Check that its node sees that folder",
                                label(), (folder_ / status_name).string()));
    }
    if (unknown_for <= slurm_.patience()) return std::nullopt;
    return cancel(fmt::format("nothing was heard of {} for {:g} s: {}", label(), slurm_.patience(),
                              entry_.phase == Phase::unreachable ? entry_.reason : entry_.describe()));
}

/// An empty cause is the user's interrupt.
JobStatus SlurmWatch::cancel(const std::string& cause, State state) {
    constexpr int attempts = 3;
    for (int attempt = 1; !Slurm::cancel(job_); ++attempt) {
        if (attempt == attempts || interrupt_is_urgent()) {
            throw std::runtime_error(fmt::format(
                "{}{} could not be cancelled. Attach to it again with --resume, or end it with scancel.",
                cause.empty() ? "" : "The job is lost: " + cause + ". ", label()));
        }
        sleep_seconds(0.5);
    }
    // The solver writes its checkpoint meanwhile.
    const double cancelled = steady_seconds();
    while (!interrupt_is_urgent() && steady_seconds() < cancelled + job_.grace + 10) {
        entry_ = slurm_.look_up(job_, std::max(cancelled, steady_seconds() - 0.5));
        if (has_left_queue(entry_) || entry_.phase == Phase::unreachable) break;
        sleep_seconds(0.1);
    }
    if (!cause.empty()) return fail(cause, state);
    JobStatus status = own_status();
    if (entry_.phase == Phase::completed && status.is_over()) return status;
    status.state = State::stopped;
    status.write(folder_);
    return status;
}

JobStatus SlurmWatch::fail(const std::string& cause, State state) const {
    JobStatus status = own_status();
    status.state = state;
    status.cause = cause;
    if (entry_.state == "OUT_OF_MEMORY") status.out_of_memory = true;
    status.write(folder_);
    return status;
}

JobStatus SlurmWatch::own_status() const {
    const JobStatus status = JobStatus::read(folder_);
    return status.job == job_.id ? status : JobStatus{.job = job_.id};
}

std::string SlurmWatch::label() const {
    return "Slurm job " + (job_.slurm_id.empty() ? job_.slurm_name : job_.slurm_id);
}

}  // namespace spherebench::harness
