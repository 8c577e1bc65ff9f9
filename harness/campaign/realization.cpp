#include "spherebench/harness/campaign/realization.hpp"

#include <algorithm>
#include <csignal>
#include <utility>

#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/campaign/start_field.hpp"
#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/slurm_watch.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

using State = JobStatus::State;

/// This file marks an attempt that had finished, and was set aside only because its solver changed.
constexpr const char* stale_mark = ".stale";

/// A solver that can resume is given the time to write a checkpoint.
double grace_of(const Manifest& solver) {
    return seconds_from_environment("SPHEREBENCH_GRACE_SECONDS", solver.provides("resume") ? 30 : 3);
}

[[noreturn]] void throw_interrupted() {
    throw std::runtime_error(
        "The command was interrupted before this run had finished. Go on with --resume.");
}

/// What to do about a solver that was killed, as the kernel does to one that takes too much memory.
std::string advice_on_memory(const JobStatus& status) {
    const Exit exit = status.exit.value_or(Exit());
    // A shell or mpirun passes the signal on as a status.
    const bool killed = exit.signal == SIGKILL || exit.status == 128 + SIGKILL;
    if (!status.out_of_memory && !(killed && status.state == State::failed && status.cause.empty()))
        return "";
    return fmt::format(" It {} out of memory: allow it more, or lower the resolution or --jobs.",
                       status.out_of_memory ? "ran" : "may have run");
}

}  // namespace

Realization::Realization(const RunPlan& plan, int index, const Path& out, Outputs& outputs)
    : plan_(plan),
      seed_(plan.request.seed + index),
      name_(realization_name(plan, index)),
      folder_(out / name_),
      outputs_(outputs),
      provenance_(plan, folder_, outputs) {}

void Realization::retire_if_stale(Progress& progress) {
    if (!JobStatus::read(folder_).is_over() && !took_unwanted_short_cut()) return;
    const FolderLock lock(folder_, grace_of(plan_.solver) + 5);
    if (!lock.held()) return;
    if (plan_.vouched) restore_retired_attempt(progress);
    retire_under_lock(progress);
}

/// The user may learn of a change only when a long run starts anew, and vouch for it then.
void Realization::restore_retired_attempt(Progress& progress) const {
    const Path attempt = RunFolder(folder_).attempt(RunFolder(folder_).attempts());
    if (JobStatus::read(folder_).state == State::finished || !exists(attempt / stale_mark) ||
        !provenance_.changes().empty())
        return;
    const std::string unfinished = set_earlier_attempt_aside();
    remove(attempt / stale_mark);
    RunFolder(attempt).move_files(folder_);
    progress.say(fmt::format("{} is restored from {}. The files of its unfinished new start are in {}.",
                             name_, attempt.filename().string(), unfinished));
}

/// A run with --duration must follow the true path, so it cannot go on from one that took short cuts.
bool Realization::took_unwanted_short_cut() const {
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    return plan_.fixed_duration && request && request->transient > 0;
}

void Realization::retire_under_lock(Progress& progress) {
    if (took_unwanted_short_cut()) {
        retirement_ = fmt::format(
            "{} is computed again, as a run with --duration takes no short cuts. Its earlier files are in "
            "{}.",
            name_, set_earlier_attempt_aside());
        return progress.say(retirement_);
    }
    provenance_.reopen();
    if (plan_.vouched) return provenance_.vouch();
    if (JobStatus::read(folder_).state != State::finished) return;
    const std::vector<std::string> changes = provenance_.changes();
    if (changes.empty()) return;
    const std::string attempt = set_earlier_attempt_aside();
    write_file(folder_ / attempt / stale_mark, "");
    retirement_ = fmt::format("{} is computed again, as {} changed. Its earlier files are in {}.", name_,
                              list_of_changes(changes), attempt);
    progress.say(retirement_ +
                 " If the change does not alter the results, stop this command and repeat it with --vouch.");
}

void Realization::run_leg(protocol::Request request, Launcher& launcher) {
    const bool opening = !std::exchange(begun_, true);
    if (opening) attach_to_earlier_job(request, launcher);
    if (interrupt_signal() != 0 && !exists(folder_)) throw_interrupted();
    create_directories(folder_);
    Job job;
    {
        // The solver of a harness that was killed may still be writing its checkpoint.
        const FolderLock lock(folder_, grace_of(plan_.solver) + 5);
        // Again, as an earlier command's job may have finished since.
        if (lock.held() && opening) retire_under_lock(launcher.progress);
        if (lock.held() && opening && has_finished(request)) {
            launcher.progress.say(fmt::format("{}: has run to t = {:g} already", name_, request.duration));
            record_import();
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
        // Files that are there before the first start are the user's, and the solver could overwrite them.
        if (started ? !request.resume : holds_solver_files(folder_)) set_earlier_attempt_aside();
        request.seed = seed_;
        if (!request.initial_field.empty())
            request.initial_field =
                relative(prepare_start_field(folder_, request.initial_field, request), folder_).string();
        job = write_job(request, launcher.on_slurm);
    }

    Progress& progress = launcher.progress;
    progress.say(fmt::format("{}: {} {} t = {:g}", name_, plan_.solver.name,
                             request.resume ? "continues to" : "runs to", request.duration));
    const Path history = folder_ / plan_.solver.import_for(request).history;
    const auto show = [&] { progress.update(name_, history, request.duration); };
    if (launcher.on_slurm) {
        Slurm::submit(job, folder_, plan_.solver.resources, request.threads);
        try {
            job.write(folder_);
        } catch (const std::exception&) {
            Slurm::cancel(job);
            throw;
        }
    }
    JobStatus status = launcher.on_slurm
                           ? SlurmWatch(launcher.slurm, job, folder_, name_, progress).wait(show)
                           : run_locally(job, folder_, show);
    progress.finish(name_);
    seconds_ += std::max(0.0, status.ended - status.started);
    provenance_.learn_from_job(status, true);
    require_finished(status);
    try {
        provenance_.require_new_results();
    } catch (const SolverError& error) {
        // For `check`, which knows nothing of attempts.
        status.state = State::failed;
        status.cause = error.what();
        status.write(folder_);
        throw;
    }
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
    const Path history =
        folder_ / plan_.solver.import_for(RunFolder(folder_).request().value_or(request)).history;
    const JobStatus status = watch.wait([&] { progress.update(name_, history, request.duration); });
    progress.finish(name_);
    if (!was_over) require_finished(status);
}

bool Realization::has_finished(const protocol::Request& request) const {
    const std::optional<protocol::Request> stored = RunFolder(folder_).request();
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

/// A manifest's `import` may be corrected after the run, and `check` must then read the folder in the same
/// way.
void Realization::record_import() const {
    std::optional<Job> job = Job::read(folder_);
    if (!job || job->import.dump() == plan_.solver.import.dump()) return;
    job->import = plan_.solver.import;
    job->write(folder_);
}

/// Leaves a clean folder, so that no old file is taken for a new result. Returns the name of the attempt.
std::string Realization::set_earlier_attempt_aside() const {
    const RunFolder own(folder_);
    const Path attempt = own.attempt(own.attempts() + 1);
    create_directory(attempt);
    own.move_files(attempt);
    return attempt.filename().string();
}

Job Realization::write_job(const protocol::Request& request, bool on_slurm) const {
    Job job{.id = Job::new_id(),
            .solver = plan_.solver.name,
            .command = plan_.solver.expand(plan_.solver.command, request, folder_),
            .timeout = std::max(0.0, plan_.solver.resources.timeout - seconds_),
            .grace = grace_of(plan_.solver),
            .import = plan_.solver.import};
    if (on_slurm) job.slurm_name = Slurm::name_job(name_, job);
    const Fingerprint fingerprint = provenance_.for_job(request);
    // The status first: the last leg's "finished" must never stand beside this leg's request.
    JobStatus{.job = job.id}.write(folder_);
    job.write(folder_);
    fingerprint.write(folder_);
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
    const bool can_go_on =
        status.state != State::failed && (plan_.solver.provides("resume") || status.started == 0);
    const Exit exit = status.exit.value_or(Exit());
    const bool gave_up = plan_.solver.bundled && exit.status == 2;
    // A bundled solver's last line names the cause and the remedy.
    if (gave_up && !status.out_of_memory)
        what = fmt::format("The solver gave up: \"{}\"", trim(read_tail(folder_ / log_name, 1)));
    const bool could_not_write = status.cause.starts_with(WriteError::opening) || exit.signal == SIGXFSZ ||
                                 exit.status == 128 + SIGXFSZ;
    throw SolverError(fmt::format("{}; its log is {}.{}{}", what, (folder_ / log_name).string(),
                                  advice_on_memory(status), can_go_on ? " Go on with --resume." : ""),
                      folder_, gave_up || could_not_write || (plan_.solver.bundled && status.out_of_memory));
}

void Realization::add_evidence(Evidence& evidence) const {
    provenance_.require_new_results();
    try {
        const protocol::Request request = protocol::read_request(folder_ / protocol::request_name);
        add_solver_results(folder_, plan_.solver.import_for(request), plan_.wants_fields(),
                           expectation_of(plan_.criteria.benchmark), evidence);
    } catch (const InputError& error) {
        throw SolverError(
            fmt::format("The solver did not write what it promised in its manifest. {}.", error.what()),
            folder_);
    }
    const metrics::History& history = evidence.histories.back();
    // In a tank that may come after the floor, which the verdict leaves out.
    if (const auto row = first_not_finite(history); row && !plan_.request.domain.closed) {
        throw SolverError(
            fmt::format("The solver diverged: its history is not finite at {}. Try a smaller time step.",
                        time_text(history.time[*row], evidence.units.back())),
            folder_);
    }
    try {
        require_whole_duration(history, protocol::read_request(folder_ / protocol::request_name), folder_);
    } catch (const UnfinishedRun& error) {
        throw SolverError(error.what(), folder_);
    }
    if (!retirement_.empty()) evidence.notes.push_back(retirement_);
    if (const std::optional<Fingerprint> fingerprint = Fingerprint::read(folder_))
        fingerprint->past.add_to(evidence, name_);
}

void Realization::require_same_solver(const Realization& first, Evidence& evidence) const {
    const std::optional<Fingerprint> own = Fingerprint::read(folder_);
    const std::optional<Fingerprint> other = Fingerprint::read(first.folder_);
    if (!own || !other) return;
    // A file that the command names may depend on the seed.
    std::vector<std::string> changes = outputs_.without_outputs(plan_.solver, own->changes_since(*other));
    std::erase_if(changes, [](const std::string& name) {
        return name.find("{seed}") != name.npos || name.find("{run_dir}") != name.npos;
    });
    if (changes.empty()) return;
    evidence.doubts.push_back(doubt_of_two_solvers(
        fmt::format("The run combines the realizations {} and {}, between which {} changed", first.name_,
                    name_, list_of_changes(changes))));
}

void Realization::add_cost(std::map<std::string, double>& cost) const {
    if (!exists(folder_ / protocol::cost_name)) return;
    const Json json = Json::read(folder_ / protocol::cost_name);
    for (const char* key : {"steps", "seconds", "processor_seconds"}) {
        if (const Json* value = json.find(key)) cost[key] += value->number();
    }
    if (const Json* cells = json.find("cells")) cost["cells"] = cells->number();
}

}  // namespace spherebench::harness
