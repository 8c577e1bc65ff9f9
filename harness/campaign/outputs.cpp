#include "spherebench/harness/campaign/outputs.hpp"

#include <unistd.h>

#include <utility>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/campaign/neighbours.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr const char* known_output = "output";
constexpr const char* rewritten_by_each_job = "rewritten";

std::string output_key(const Manifest& solver, const std::string& name) {
    return solver.name + ": " + name;
}

std::set<Path> files_written_in_session() {
    using std::filesystem::directory_iterator;
    using std::filesystem::perms;
    std::set<Path> files;
    // Processes end while they are listed, so no step may throw.
    std::error_code error;
    for (directory_iterator process("/proc", error); process != directory_iterator();
         process.increment(error)) {
        const double id = parse_number(process->path().filename().string()).value_or(0);
        if (!(id >= 1) || ::getsid(static_cast<pid_t>(id)) != ::getsid(0)) continue;
        for (directory_iterator link(process->path() / "fd", error); link != directory_iterator();
             link.increment(error)) {
            // proc(5): the link's own mode is that with which the file was opened.
            if ((link->symlink_status(error).permissions() & perms::owner_write) != perms::none)
                files.insert(read_symlink(link->path(), error));
        }
    }
    return files;
}

}  // namespace

Outputs::Outputs(const Path& out) : file_(out / ".outputs.json"), open_files_(files_written_in_session()) {
    if (!exists(file_)) return;
    const Json json = Json::read(file_);
    for (const Json& member : json.at("files").members()) seen_[member.key()] = member.string();
}

void Outputs::notice_open_files(const Manifest& solver, const Fingerprint& now) {
    const std::lock_guard lock(mutex_);
    for (const auto& [name, file] : now.files) {
        if (!open_files_.contains(file) || is_code(file)) continue;
        if (std::exchange(seen_[output_key(solver, name)], known_output) != known_output) save();
    }
}

void Outputs::notice_change(const Manifest& solver, const std::string& name, const Fingerprint& before,
                            const Fingerprint& after) {
    const auto file = after.files.find(name);
    const std::string was = before.checksum(name);
    const std::string now = after.checksum(name);
    if (file != after.files.end() ? is_code(file->second) : now != absent_file || is_code(name)) return;
    const std::lock_guard lock(mutex_);
    std::string& seen = seen_[output_key(solver, name)];
    if (seen == known_output || seen == rewritten_by_each_job || seen == now) return;
    // A file that changes once during a job may be an input that the user edited meanwhile.
    const bool is_new = was == absent_file || was == checksum_of_text("");
    seen = is_new ? known_output : seen.empty() ? now : rewritten_by_each_job;
    save();
}

void Outputs::notice_untouched(const Manifest& solver, const Fingerprint& after, double job_start) {
    // Files are stamped by a clock that may lag by a tick.
    constexpr double tick = 0.01;
    const std::lock_guard lock(mutex_);
    for (const auto& [name, file] : after.files) {
        const auto found = seen_.find(output_key(solver, name));
        if (found == seen_.end() || found->second == known_output ||
            !(time_of_change(file) < job_start - tick))
            continue;
        seen_.erase(found);
        save();
    }
}

std::vector<std::string> Outputs::without_outputs(const Manifest& solver,
                                                  std::vector<std::string> names) const {
    const std::lock_guard lock(mutex_);
    std::erase_if(names, [&](const std::string& name) {
        const auto found = seen_.find(output_key(solver, name));
        return found != seen_.end() &&
               (found->second == known_output || found->second == rewritten_by_each_job);
    });
    return names;
}

void Outputs::save() const {
    Json files = Json::object();
    for (const auto& [name, seen] : seen_) files.set(name, seen);
    Json::object({{"files", files}}).write(file_);
}

}  // namespace spherebench::harness
