#include "spherebench/harness/campaign/realization.hpp"

#include <utility>

#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/import/results/run_folder.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/slurm_watch.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using State = JobStatus::State;

/// A solver that can resume is given the time to write a checkpoint.
double grace_of(const Manifest& solver) {
    return seconds_from_environment("SPHEREBENCH_GRACE_SECONDS", solver.provides("resume") ? 30 : 3);
}

[[noreturn]] void throw_interrupted() {
    throw std::runtime_error(
        "The command was interrupted before this run had finished. Go on with --resume.");
}

}  // namespace

Realization::Realization(const RunPlan& plan, int index, const Path& out)
    : plan_(plan),
      seed_(plan.request.seed + index),
      name_(realization_name(plan, index)),
      folder_(out / name_) {}

void Realization::run_leg(protocol::Request request, Launcher& launcher) {
    const bool opening = !std::exchange(begun_, true);
    if (opening) attach_to_earlier_job(request, launcher);
    if (interrupt_signal() != 0 && !exists(folder_)) throw_interrupted();
    create_directories(folder_);
    Job job;
    {
        // The solver of a harness that was killed may still be writing its checkpoint.
        const FolderLock lock(folder_, grace_of(plan_.solver) + 5);
        if (lock.held() && opening && has_finished(request)) {
            launcher.progress.say(fmt::format("{}: has run to t = {:g} already", name_, request.duration));
            return;
        }
        if (interrupt_signal() != 0) throw_interrupted();
        if (!lock.held()) {
            throw std::runtime_error(
                fmt::format("A process of an earlier command still holds {}. Find it with fuser, end it, and "
                            "resume again.",
                            (folder_ / lock_name).string()));
        }
        const bool started = exists(folder_ / protocol::request_name);
        request.resume = started && plan_.solver.provides("resume");
        if (started && !request.resume) set_earlier_attempt_aside();
        request.seed = seed_;
        if (!request.initial_field.empty())
            request.initial_field = relative(Path(request.initial_field), folder_).string();
        job = write_job(request, launcher.on_slurm);
    }

    Progress& progress = launcher.progress;
    progress.say(fmt::format("{}: {} {} t = {:g}", name_, plan_.solver.name,
                             request.resume ? "continues to" : "runs to", request.duration));
    const auto show = [&] {
        progress.update(name_, folder_ / plan_.solver.import.history, request.duration);
    };
    if (launcher.on_slurm) {
        Slurm::submit(job, folder_, plan_.solver.resources, request.threads);
        try {
            job.write(folder_);
        } catch (const std::exception&) {
            Slurm::cancel(job);
            throw;
        }
    }
    const JobStatus status = launcher.on_slurm
                                 ? SlurmWatch(launcher.slurm, job, folder_, name_, progress).wait(show)
                                 : run_locally(job, folder_, show);
    progress.finish(name_);
    seconds_ += std::max(0.0, status.ended - status.started);
    require_finished(status);
}

/// A Slurm job outlives its harness, whichever scheduler the next command names.
void Realization::attach_to_earlier_job(const protocol::Request& request, Launcher& launcher) {
    const std::optional<Job> job = Job::read(folder_);
    if (!job || job->slurm_name.empty()) return;
    if (find_program("squeue", ".").empty() && !JobStatus::read(folder_).is_over()) {
        throw std::runtime_error(
            fmt::format("Its Slurm job may still run, and squeue is not on PATH. Resume on the cluster or, "
                        "if the job is over, remove {}.",
                        (folder_ / job_name).string()));
    }
    Progress& progress = launcher.progress;
    SlurmWatch watch(launcher.slurm, *job, folder_, name_, progress);
    if (!watch.may_be_active()) return;
    const bool was_over = JobStatus::read(folder_).is_over();
    const JobStatus status =
        watch.wait([&] { progress.update(name_, folder_ / plan_.solver.import.history, request.duration); });
    progress.finish(name_);
    if (!was_over) require_finished(status);
}

bool Realization::has_finished(const protocol::Request& request) const {
    const std::optional<protocol::Request> stored = stored_request(folder_);
    if (!stored || stored->duration != request.duration || stored->snapshot_times != request.snapshot_times ||
        JobStatus::read(folder_).state != State::finished)
        return false;
    try {
        Evidence evidence;
        add_evidence(evidence);
        return true;
    } catch (const SolverError&) {
        return false;
    }
}

/// A solver that cannot resume starts in a clean folder, so that no old file is taken for its result.
void Realization::set_earlier_attempt_aside() const {
    int number = 1;
    while (exists(folder_ / fmt::format("attempt-{}", number))) ++number;
    const Path attempt = folder_ / fmt::format("attempt-{}", number);
    const std::vector<Path> entries{std::filesystem::directory_iterator(folder_), {}};
    create_directory(attempt);
    // The status goes first and the request last, so that a move that is cut short is taken up again.
    if (exists(folder_ / status_name)) rename(folder_ / status_name, attempt / status_name);
    for (const Path& entry : entries) {
        const std::string name = entry.filename().string();
        if (!name.starts_with("attempt-") &&
            !contains({lock_name, status_name, protocol::request_name}, name))
            rename(entry, attempt / name);
    }
    rename(folder_ / protocol::request_name, attempt / protocol::request_name);
}

Job Realization::write_job(const protocol::Request& request, bool on_slurm) const {
    Job job{.id = Job::new_id(),
            .solver = plan_.solver.name,
            .command = plan_.solver.expand(plan_.solver.command, request, folder_),
            .timeout = std::max(0.0, plan_.solver.resources.timeout - seconds_),
            .grace = grace_of(plan_.solver)};
    if (on_slurm) job.slurm_name = Slurm::name_job(name_, job);
    // The status first: the last leg's "finished" must never stand beside this leg's request.
    JobStatus{.job = job.id}.write(folder_);
    job.write(folder_);
    to_json(request).write(folder_ / protocol::request_name);
    return job;
}

void Realization::require_finished(const JobStatus& status) const {
    if (status.state == State::finished) return;
    if (status.state == State::stopped && interrupt_signal() != 0) throw_interrupted();
    std::string what = "The solver " + status.exit.value_or(Exit()).describe();
    if (status.state == State::stopped) what = "The job was stopped from outside";
    if (status.state == State::timed_out) {
        const double limit = plan_.solver.resources.timeout;
        what = "The solver timed out" + (std::isfinite(limit) ? fmt::format(" after {:g} s", limit) : "");
    }
    if (!status.cause.empty()) what = "The job failed: " + status.cause;
    const bool can_go_on = status.state != State::failed && plan_.solver.provides("resume");
    throw SolverError(fmt::format("{}; its log is {}.{}", what, (folder_ / log_name).string(),
                                  can_go_on ? " Go on with --resume." : ""),
                      folder_);
}

void Realization::add_evidence(Evidence& evidence) const {
    try {
        add_solver_results(folder_, plan_.solver.import, plan_.solver.provides("field"),
                           expectation_of(plan_.criteria.benchmark), evidence);
    } catch (const InputError& error) {
        throw SolverError(fmt::format("The solver did not write what it promised. {}.", error.what()),
                          folder_);
    }
    const metrics::History& history = evidence.histories.back();
    if (const auto row = first_not_finite(history)) {
        throw SolverError(
            fmt::format("The solver diverged: its history is not finite at t = {:.6g}.", history.time[*row]),
            folder_);
    }
}

void Realization::add_cost(metrics::Quantities& cost) const {
    if (!exists(folder_ / protocol::cost_name)) return;
    const Json json = Json::read(folder_ / protocol::cost_name);
    for (const char* key : {"steps", "seconds", "processor_seconds"}) {
        if (const Json* value = json.find(key)) cost[key] += value->number();
    }
    if (const Json* cells = json.find("cells")) cost["cells"] = cells->number();
}

}  // namespace spherebench::harness
