#include "spherebench/harness/launch/process_tree.hpp"

#include <unistd.h>

#include <csignal>
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <vector>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::harness {
namespace {

struct Entry {
    int pid = 0;
    int parent = 0;
    int session = 0;
    bool alive = false;
};

/// The layout of /proc/PID/stat is in proc(5). A process that has just gone gives pid 0.
Entry read_entry(const Path& folder) {
    std::ostringstream whole;
    whole << std::ifstream(folder / "stat").rdbuf();
    const std::string text = whole.str();
    // The name, in parentheses, may hold any character.
    const std::size_t name_end = text.rfind(')');
    if (name_end == std::string::npos) return {};
    std::istringstream fields(text.substr(name_end + 1));
    Entry entry{.pid = std::stoi(text)};
    char state = 0;
    std::string skipped;
    int threads = 0;
    fields >> state >> entry.parent >> skipped >> entry.session;
    for (int field = 7; field < 20; ++field) fields >> skipped;
    fields >> threads;
    entry.alive = (state != 'Z' && state != 'X') || threads > 1;
    return entry;
}

/// `known` gathers the members, so that one that is orphaned outside the session is not lost from sight.
std::vector<int> living_members(int leader, std::set<int>& known) {
    std::multimap<int, Entry> by_parent;
    std::vector<Entry> pending;
    for (const Path& folder : std::filesystem::directory_iterator("/proc")) {
        if (folder.filename().string().find_first_not_of("0123456789") != std::string::npos) continue;
        const Entry entry = read_entry(folder);
        if (entry.pid == 0) continue;
        by_parent.emplace(entry.parent, entry);
        if (entry.pid == leader || entry.session == leader || known.contains(entry.pid))
            pending.push_back(entry);
    }
    known.clear();
    std::vector<int> living;
    for (std::size_t i = 0; i < pending.size(); ++i) {
        const Entry entry = pending[i];
        if (!known.insert(entry.pid).second) continue;
        if (entry.alive && entry.pid != ::getpid()) living.push_back(entry.pid);
        const auto [first, last] = by_parent.equal_range(entry.pid);
        for (auto child = first; child != last; ++child) pending.push_back(child->second);
    }
    return living;
}

}  // namespace

void end_process_tree(int leader, double grace) {
    std::set<int> known;
    // Only the processes that exist now get SIGTERM, because a script may then start others to write its
    // checkpoint.
    std::vector<int> living = living_members(leader, known);
    for (const int pid : living) {
        ::kill(pid, SIGTERM);
        ::kill(pid, SIGCONT);
    }
    // A process that waits on a dead file server cannot be killed, and must not hang its caller.
    constexpr double patience = 30;
    const double deadline = steady_seconds() + grace;
    for (double pause = 0.002; !living.empty() && steady_seconds() < deadline + patience;
         pause = std::min(2 * pause, 0.05)) {
        if (steady_seconds() >= deadline || interrupt_is_urgent()) {
            for (const int pid : living) ::kill(pid, SIGKILL);
        }
        sleep_seconds(pause);
        living = living_members(leader, known);
        // A scan misses the child of a process that forks and exits during it.
        if (living.empty()) living = living_members(leader, known);
    }
}

}  // namespace spherebench::harness
