#include "spherebench/support/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "spherebench/support/error.hpp"
#include "spherebench/support/files.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench {
namespace {

/// The message for a lack of memory, made in advance. It is empty unless a MemoryGuard exists.
std::string last_words;
std::terminate_handler usual_termination = nullptr;

void exit_if_out_of_memory() {
    if (errno != ENOMEM || last_words.empty()) return;
    std::fputs(last_words.c_str(), stderr);
    std::_Exit(2);
}

/// Lowers `limit` to the number in the file `name` of a control group, and of each group above it.
void apply_group_limits(const Path& mount, Path group, const char* name, double& limit) {
    for (group = group.relative_path();; group = group.parent_path()) {
        double bytes = 0;
        if (std::ifstream(mount / group / name) >> bytes) limit = std::min(limit, bytes);
        if (group.empty()) return;
    }
}

}  // namespace

double memory_limit() {
    double limit =
        static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
    rlimit address_space{};
    if (::getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
    }
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::vector<std::string> fields = split(line, ':');  // Number, controllers, path.
        if (fields.size() != 3) continue;
        if (fields[1].empty()) {
            apply_group_limits("/sys/fs/cgroup", fields[2], "memory.max", limit);
        } else if (contains(split(fields[1], ','), "memory")) {
            apply_group_limits("/sys/fs/cgroup/memory", fields[2], "memory.limit_in_bytes", limit);
        }
    }
    return limit;
}

bool is_lack_of_memory(const std::exception& error) {
    if (const auto* const refusal = dynamic_cast<const std::system_error*>(&error)) {
        // A thread without room for its stack fails with the second of these codes.
        return refusal->code() == std::errc::not_enough_memory ||
               (refusal->code() == std::errc::resource_unavailable_try_again && errno == ENOMEM);
    }
    return dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
}

std::string describe_lack_of_memory() {
    if (!last_words.empty()) return last_words.substr(0, last_words.size() - 1);
    return fmt::format(
        "Out of memory: this process may use {:.0f} MB. Allow it more (ulimit -v, or the job's memory), or "
        "use a lower resolution, fewer threads or smaller files.",
        memory_limit() / 1e6);
}

MemoryGuard::MemoryGuard() {
    last_words = describe_lack_of_memory() + "\n";
    std::atexit(exit_if_out_of_memory);
    usual_termination = std::set_terminate([] {
        exit_if_out_of_memory();
        usual_termination();
    });
}

MemoryGuard::~MemoryGuard() {
    std::set_terminate(usual_termination);
    last_words.clear();
}

}  // namespace spherebench
