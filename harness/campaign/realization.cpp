#include "spherebench/harness/campaign/realization.hpp"

#include <algorithm>
#include <csignal>
#include <utility>

#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/campaign/start_field.hpp"
#include "spherebench/harness/import/results/run_folder.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/slurm_watch.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using State = JobStatus::State;

constexpr const char* no_fingerprint =
    "was begun without a fingerprint, so it is not known whether its solver has changed since.";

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

Realization::Realization(const RunPlan& plan, int index, const Path& out)
    : plan_(plan),
      seed_(plan.request.seed + index),
      name_(realization_name(plan, index)),
      folder_(out / name_) {}

void Realization::retire_if_stale(Progress& progress) {
    if (JobStatus::read(folder_).state != State::finished && !took_unwanted_short_cut()) return;
    const FolderLock lock(folder_, grace_of(plan_.solver) + 5);
    if (lock.held()) retire_under_lock(progress);
}

/// A run with a duration has the history of one that never takes a short cut.
bool Realization::took_unwanted_short_cut() const {
    const std::optional<protocol::Request> request = stored_request(folder_);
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
    const std::optional<protocol::Request> request = stored_request(folder_);
    const std::optional<Fingerprint> stored = Fingerprint::read(folder_);
    if (!request || !stored || JobStatus::read(folder_).state != State::finished) return;
    const std::string changes = Fingerprint::take(plan_.solver, *request, folder_).changes_since(*stored);
    if (changes.empty()) return;
    retirement_ = fmt::format("{} is computed again, as {} changed. Its earlier files are in {}.", name_,
                              changes, set_earlier_attempt_aside());
    progress.say(retirement_);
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
            request.initial_field =
                relative(prepare_start_field(folder_, request.initial_field, request), folder_).string();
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
    JobStatus status = launcher.on_slurm
                           ? SlurmWatch(launcher.slurm, job, folder_, name_, progress).wait(show)
                           : run_locally(job, folder_, show);
    progress.finish(name_);
    seconds_ += std::max(0.0, status.ended - status.started);
    require_finished(status);
    try {
        require_new_results();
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

/// Leaves a clean folder, so that no old file is taken for a new result. Returns the name of the attempt.
std::string Realization::set_earlier_attempt_aside() const {
    int number = 1;
    while (exists(folder_ / fmt::format("attempt-{}", number))) ++number;
    const Path attempt = folder_ / fmt::format("attempt-{}", number);
    const std::vector<Path> entries{std::filesystem::directory_iterator(folder_), {}};
    create_directory(attempt);
    // These go last, so that a move that is cut short is taken up again.
    const std::vector<std::string> records{status_name, fingerprint_name, protocol::request_name};
    for (const Path& entry : entries) {
        const std::string name = entry.filename().string();
        if (!name.starts_with("attempt-") && name != lock_name && !contains(records, name))
            rename(entry, attempt / name);
    }
    for (const std::string& name : records) {
        if (exists(folder_ / name)) rename(folder_ / name, attempt / name);
    }
    return attempt.filename().string();
}

/// For a job that is about to start, while the folder still holds the last one's records.
Fingerprint Realization::fingerprint_for(const protocol::Request& request) const {
    Fingerprint now = Fingerprint::take(plan_.solver, request, folder_);
    const std::optional<protocol::Request> last = stored_request(folder_);
    if (!last) return now;
    const std::optional<Fingerprint> earlier = Fingerprint::read(folder_);
    now.notes = earlier ? earlier->notes : std::vector<std::string>{no_fingerprint};
    if (const std::string changes = earlier ? now.changes_since(*earlier) : ""; !changes.empty()) {
        now.notes.push_back(fmt::format(
            "went on after {} changed, so what it had computed until then may be the old solver's.",
            changes));
    }
    // A run that was stopped past the end that is now asked for has nothing left to write.
    if (request.duration < last->duration && JobStatus::read(folder_).state != State::failed) return now;
    now.inherit(folder_, folder_ / plan_.solver.import.history);
    for (const Path& field : find_fields(folder_, plan_.solver.import)) now.inherit(folder_, field);
    return now;
}

/// Every job ends with a field, if the solver writes any, and otherwise with rows of its history.
void Realization::require_new_results() const {
    const std::optional<Fingerprint> fingerprint = Fingerprint::read(folder_);
    const std::optional<protocol::Request> request = stored_request(folder_);
    if (!fingerprint || !request) return;
    std::vector<Path> results{folder_ / plan_.solver.import.history};
    if (plan_.solver.provides("field") && !request->snapshot_times.empty()) {
        results = find_fields(folder_, plan_.solver.import);
        const Path last = folder_ / protocol::snapshot_name(request->snapshot_times.size() - 1);
        if (std::find(results.begin(), results.end(), last) != results.end()) results = {last};
    }
    const auto is_old = [&](const Path& file) { return fingerprint->is_inherited(folder_, file); };
    if (results.empty() || !std::all_of(results.begin(), results.end(), is_old)) return;
    throw SolverError(
        fmt::format(
            "The solver exited with 0 and wrote no {} up to t = {:g}: {} is left from an earlier start. If "
            "it had nothing left to do, give a longer --duration, or remove the run's folder.",
            plan_.solver.provides("field") ? "field" : "history", request->duration, results.back().string()),
        folder_);
}

Job Realization::write_job(const protocol::Request& request, bool on_slurm) const {
    Job job{.id = Job::new_id(),
            .solver = plan_.solver.name,
            .command = plan_.solver.expand(plan_.solver.command, request, folder_),
            .timeout = std::max(0.0, plan_.solver.resources.timeout - seconds_),
            .grace = grace_of(plan_.solver)};
    if (on_slurm) job.slurm_name = Slurm::name_job(name_, job);
    const Fingerprint fingerprint = fingerprint_for(request);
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
    const bool unmet =
        plan_.solver.bundled && (status.out_of_memory || status.exit.value_or(Exit()).status == 2);
    // A bundled solver's last line names the cause and the remedy.
    if (unmet && !status.out_of_memory)
        what = fmt::format("The solver gave up: \"{}\"", trim(read_tail(folder_ / log_name, 1)));
    throw SolverError(fmt::format("{}; its log is {}.{}{}", what, (folder_ / log_name).string(),
                                  advice_on_memory(status), can_go_on ? " Go on with --resume." : ""),
                      folder_, unmet);
}

void Realization::add_evidence(Evidence& evidence) const {
    require_new_results();
    try {
        add_solver_results(folder_, plan_.solver.import, plan_.wants_fields(),
                           expectation_of(plan_.criteria.benchmark), evidence);
    } catch (const InputError& error) {
        throw SolverError(fmt::format("The solver did not write what it promised. {}.", error.what()),
                          folder_);
    }
    const metrics::History& history = evidence.histories.back();
    // In a tank that may come after the floor, which the verdict leaves out.
    if (const auto row = first_not_finite(history); row && !plan_.request.domain.closed) {
        throw SolverError(
            fmt::format("The solver diverged: its history is not finite at t = {:.6g}.", history.time[*row]),
            folder_);
    }
    try {
        require_whole_duration(history, protocol::read_request(folder_ / protocol::request_name), folder_);
    } catch (const UnfinishedRun& error) {
        throw SolverError(error.what(), folder_);
    }
    if (!retirement_.empty()) evidence.notes.push_back(retirement_);
    const Fingerprint unknown{.notes = {no_fingerprint}};
    const Fingerprint fingerprint = Fingerprint::read(folder_).value_or(unknown);
    for (const std::string& note : fingerprint.notes) evidence.notes.push_back(name_ + " " + note);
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
