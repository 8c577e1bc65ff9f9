// spherebench-job: runs one solver, enforces its time-out, ends all that it started, and writes status.json.
// It is a process of its own so that it can do so on a cluster's node, and after the harness was killed.
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <fstream>

#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/harness/launch/process_tree.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using State = JobStatus::State;

double seconds_since_epoch() {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

std::string host_name() {
    std::array<char, 256> name{};
    ::gethostname(name.data(), name.size() - 1);
    return name.data();
}

/// How many processes the kernel has killed for want of memory, be it the machine's or a control group's.
long count_memory_kills() {
    std::ifstream counters("/proc/vmstat");
    long count = 0;
    for (std::string name; counters >> name >> count;) {
        if (name == "oom_kill") return count;
    }
    return 0;
}

/// Collects the children that have ended, adopted ones too, and notes the solver's exit.
void reap(JobStatus& status) {
    int wait_status = 0;
    for (int pid = 0; (pid = ::waitpid(-1, &wait_status, WNOHANG)) > 0;) {
        if (pid == status.pid) status.exit = exit_of(wait_status);
    }
}

State wait_for_solver(const Job& job, const Path& folder, JobStatus& status) {
    constexpr double heartbeat = 5;
    const double start = steady_seconds();
    double last_beat = start;
    // The counts at the last two heartbeats. A large process takes a while to die, but an older kill was that
    // of some other process.
    std::array<long, 2> kills{count_memory_kills(), count_memory_kills()};
    for (double pause = 0.002;; pause = std::min(1.5 * pause, 0.1)) {
        reap(status);
        // Check for an interrupt first, because a solver may answer SIGTERM with exit status 0.
        if (interrupt_signal() != 0) return State::stopped;
        if (status.exit) {
            status.out_of_memory = status.exit->signal == SIGKILL && count_memory_kills() > kills[0];
            return status.exit->succeeded() ? State::finished : State::failed;
        }
        if (steady_seconds() > start + job.timeout) return State::timed_out;
        if (steady_seconds() > last_beat + heartbeat) {
            // A sign of life, for a harness that cannot reach the queue.
            ::utimensat(AT_FDCWD, (folder / status_name).c_str(), nullptr, 0);
            last_beat = steady_seconds();
            kills = {kills[1], count_memory_kills()};
        }
        sleep_seconds(pause);
    }
}

void run_solver(const Job& job, const Path& folder, JobStatus& status) {
    const Path log = folder / log_name;
    const int output = ::open(log.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (output < 0) throw_write_error(log);
    // Orphans become our children, so no descendant can hide, whatever its group or session.
    ::prctl(PR_SET_CHILD_SUBREAPER, 1);
    status.pid = start_process(job.command, folder, output, Leads::group);
    status.write(folder);
    status.state = wait_for_solver(job, folder, status);
}

bool supervise(const Path& folder, const std::string& id) {
    catch_interrupts();
    const FolderLock lock(folder, 60);
    const std::optional<Job> job = Job::read(folder);
    if (!lock.held() || !job || job->id != id)
        throw InputError("{}: has passed to another job than {}", folder.string(), id);
    lock.share_with_children();

    JobStatus status{
        .state = State::running, .job = id, .host = host_name(), .started = seconds_since_epoch()};
    try {
        run_solver(*job, folder, status);
    } catch (const std::exception& error) {
        status.state = State::failed;
        status.cause = error.what();
    }
    end_process_tree(::getpid(), job->grace);
    reap(status);
    status.ended = seconds_since_epoch();
    status.write(folder);
    return status.state == State::finished;
}

}  // namespace
}  // namespace spherebench::harness

int main(int argc, char** argv) {
    try {
        if (argc != 3) throw spherebench::InputError("spherebench-job is started by `spherebench run`");
        return spherebench::harness::supervise(argv[1], argv[2]) ? 0 : 3;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 3;
    }
}
