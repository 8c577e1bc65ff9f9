#include "spherebench/harness/launch/run_folder.hpp"

#include <map>

#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr std::string_view seed_prefix = "seed-", attempt_prefix = "attempt-";

std::multimap<double, Path> seeds_in(const Path& folder) {
    std::multimap<double, Path> seeds;
    std::error_code no_folder;
    for (const Path& entry : std::filesystem::directory_iterator(folder, no_folder)) {
        const std::string name = entry.filename().string();
        if (name.starts_with(seed_prefix) && is_directory(entry))
            seeds.emplace(parse_number(name.substr(seed_prefix.size())).value_or(-1), entry);
    }
    return seeds;
}

}  // namespace

std::string RunFolder::seed_name(unsigned seed) {
    return std::string(seed_prefix) + std::to_string(seed);
}

bool RunFolder::is_record(const std::string& name) {
    return name.starts_with(attempt_prefix) || name.ends_with(".partial") ||
           contains({lock_name, log_name, job_name, status_name, fingerprint_name, protocol::request_name,
                     start_field_name},
                    name);
}

std::vector<Path> RunFolder::realizations() const {
    std::vector<Path> folders;
    for (const auto& [seed, folder] : seeds_in(path_)) folders.push_back(folder);
    return folders.empty() ? std::vector{path_} : folders;
}

std::optional<std::string> RunFolder::missing_seed() const {
    const std::multimap<double, Path> seeds = seeds_in(path_);
    for (const auto& [seed, folder] : seeds) {
        if (seed >= 0 && seed < seeds.rbegin()->first && !seeds.contains(seed + 1) &&
            exists(folder / job_name))
            return seed_name(static_cast<unsigned>(seed) + 1);
    }
    return std::nullopt;
}

std::optional<protocol::Request> RunFolder::request() const {
    std::error_code no_folder;
    const Path file = path_ / protocol::request_name;
    return exists(file, no_folder) ? std::optional(protocol::read_request(file)) : std::nullopt;
}

std::string RunFolder::unfinished_state() const {
    for (const Path& folder : is_directory(path_) ? realizations() : std::vector<Path>()) {
        if (!exists(folder / status_name) &&
            !(exists(folder / job_name) && exists(folder / protocol::request_name)))
            continue;
        const JobStatus status = JobStatus::read(folder);
        if (status.state != JobStatus::State::finished) return name_of(status.state);
        if (!status.exit.value_or(Exit()).succeeded()) return name_of(JobStatus::State::failed);
    }
    return "";
}

Path RunFolder::attempt(int number) const {
    return path_ / (std::string(attempt_prefix) + std::to_string(number));
}

int RunFolder::attempts() const {
    int count = 0;
    while (exists(attempt(count + 1))) ++count;
    return count;
}

void RunFolder::move_files(const Path& to) const {
    // These files are moved last, so that the next command can finish an interrupted move.
    const std::vector<std::string> last{status_name, fingerprint_name, protocol::request_name};
    for (const Path& entry : std::vector<Path>{std::filesystem::directory_iterator(path_), {}}) {
        const std::string name = entry.filename().string();
        if (!name.starts_with(attempt_prefix) && name != lock_name && !contains(last, name))
            rename(entry, to / name);
    }
    for (const std::string& name : last) {
        if (exists(path_ / name)) rename(path_ / name, to / name);
    }
}

}  // namespace spherebench::harness
