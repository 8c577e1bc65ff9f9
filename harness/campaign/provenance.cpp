#include "spherebench/harness/campaign/provenance.hpp"

#include <algorithm>
#include <csignal>
#include <utility>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/campaign/realization.hpp"
#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr const char* no_fingerprint =
    "was begun without a fingerprint, so it is not known whether its solver changed before it was resumed.";

void add_missing(const std::vector<std::string>& names, std::vector<std::string>& list) {
    const std::set<std::string> present(list.begin(), list.end());
    std::ranges::copy_if(names, std::back_inserter(list),
                         [&](const std::string& name) { return !present.contains(name); });
}

/// Whether the job was ended from outside, so that what it wrote is sound as far as it goes.
bool was_stopped(const JobStatus& status) {
    if (status.state != JobStatus::State::failed) return status.state != JobStatus::State::finished;
    // Slurm's verdict on a job that it cancelled leaves no exit, and a shell passes a signal on as a status.
    if (!status.exit) return true;
    const int signal = status.exit->signal != 0 ? status.exit->signal : status.exit->status - 128;
    return signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP;
}

}  // namespace

bool holds_solver_files(const Path& folder) {
    return std::any_of(std::filesystem::directory_iterator(folder), {}, [&](const Path& entry) {
        std::error_code ignored;
        return !RunFolder::is_record(entry.filename()) && !is_empty(entry, ignored);
    });
}

Fingerprint Provenance::take(const protocol::Request& request) const {
    Fingerprint now = Fingerprint::take(plan_.solver, request, folder_);
    outputs_.notice_open_files(plan_.solver, now);
    return now;
}

std::vector<std::string> Provenance::changes(const Fingerprint& now, const Fingerprint& earlier) const {
    return outputs_.without_outputs(plan_.solver, now.changes_since(earlier));
}

std::vector<std::string> Provenance::changes() const {
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    const std::optional<Fingerprint> stored = Fingerprint::read(folder_);
    return request && stored ? changes(take(*request), *stored) : std::vector<std::string>();
}

void Provenance::reopen() const {
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    if (!request) return;
    std::optional<Fingerprint> stored = Fingerprint::read(folder_);
    if (!stored) {
        stored = take(*request);
        stored->past.notes.emplace_back(no_fingerprint);
        stored->write(folder_);
    } else if (!stored->neighbours && !plan_.solver.bundled) {
        stored->neighbours = take(*request).neighbours;
        stored->past.notes.emplace_back(
            "was begun by a release that kept no record of the files beside its manifest, so it is not known "
            "whether they changed before it was resumed.");
        stored->write(folder_);
    } else {
        // The command may have died before its job ended.
        learn_from_job(JobStatus::read(folder_), false);
    }
}

void Provenance::vouch() const {
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    const std::optional<Fingerprint> stored = Fingerprint::read(folder_);
    if (!request || !stored) return;
    Fingerprint now = take(*request);
    now.inherited = stored->inherited;
    now.past = stored->past;
    add_missing(std::exchange(now.past.mixed, {}), now.past.vouched);
    add_missing(changes(now, *stored), now.past.vouched);
    now.write(folder_);
}

Fingerprint Provenance::for_job(const protocol::Request& request) const {
    Fingerprint now = take(request);
    const std::optional<protocol::Request> last = RunFolder(folder_).request();
    if (!last || !holds_solver_files(folder_)) return now;
    const Fingerprint earlier =
        Fingerprint::read(folder_).value_or(Fingerprint{.past = {.notes = {no_fingerprint}}});
    now.past = earlier.past;
    // By the last request, as a file's name may hold the duration.
    add_missing(changes(take(*last), earlier), now.past.mixed);

    const JobStatus status = JobStatus::read(folder_);
    // A run that was stopped past the end that is now asked for has nothing left to write.
    if (request.duration < last->duration && status.state != JobStatus::State::failed) return now;
    if (request.duration <= last->duration && was_stopped(status)) {
        // Nor has one that was stopped after its last row, so what the stopped job wrote counts as new.
        now.inherited = earlier.inherited;
    } else {
        const ImportOptions import = plan_.solver.import_for(*last);
        now.inherit(folder_, folder_ / import.history);
        for (const Path& field : find_fields(folder_, import)) now.inherit(folder_, field);
    }
    return now;
}

void Provenance::learn_from_job(const JobStatus& status, bool just_ended) const {
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    std::optional<Fingerprint> stored = Fingerprint::read(folder_);
    if (plan_.solver.bundled || !request || !stored) return;
    const Fingerprint after = take(*request);
    if (just_ended && status.state == JobStatus::State::finished)
        outputs_.notice_untouched(plan_.solver, after, status.started);
    bool is_altered = false;
    for (const std::string& name : changes(after, *stored)) {
        const auto file = after.files.find(name);
        const double time = file != after.files.end() ? time_of_change(file->second) : NAN;
        if (!just_ended && !(time >= status.started && time <= status.ended)) continue;
        outputs_.notice_change(plan_.solver, name, *stored, after);
        // An example is the program that a wrapper compiles. From now on a change of it counts.
        if (stored->checksum(name) == absent_file) {
            stored->adopt(name, after);
            is_altered = true;
        }
    }
    const std::size_t doubted = stored->past.mixed.size();
    stored->past.mixed = outputs_.without_outputs(plan_.solver, stored->past.mixed);
    if (is_altered || stored->past.mixed.size() != doubted) stored->write(folder_);
}

/// Every job ends with a field, if the solver writes any, and otherwise with rows of its history.
void Provenance::require_new_results() const {
    const std::optional<Fingerprint> fingerprint = Fingerprint::read(folder_);
    const std::optional<protocol::Request> request = RunFolder(folder_).request();
    if (!fingerprint || !request) return;
    const ImportOptions import = plan_.solver.import_for(*request);
    std::vector<Path> results{folder_ / import.history};
    if (plan_.solver.provides("field") && !request->snapshot_times.empty()) {
        results = find_fields(folder_, import);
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

}  // namespace spherebench::harness
