// The only file that includes Boost.Process.
#include "spherebench/harness/launch/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <boost/version.hpp>
#include <csignal>
#include <cstring>
#include <mutex>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/process_tree.hpp"

#if BOOST_VERSION >= 108600
#include <boost/process/v1/args.hpp>
#include <boost/process/v1/child.hpp>
#include <boost/process/v1/error.hpp>
#include <boost/process/v1/exe.hpp>
#include <boost/process/v1/extend.hpp>
#include <boost/process/v1/search_path.hpp>
namespace process = boost::process::v1;
#else
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/error.hpp>
#include <boost/process/exe.hpp>
#include <boost/process/extend.hpp>
#include <boost/process/search_path.hpp>
namespace process = boost::process;
#endif

namespace spherebench::harness {
namespace {

/// Closes a descriptor on the way out.
struct Descriptor {
    int number;
    ~Descriptor() { ::close(number); }
};

/// Does not reap the child. While it is a zombie, no other process can get its id, which also names its
/// session.
bool has_ended(int pid) {
    siginfo_t info{};
    return ::waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

Exit end_and_reap(int pid, double grace) {
    end_process_tree(pid, grace);
    int status = 0;
    return ::waitpid(pid, &status, WNOHANG) == pid ? exit_of(status) : Exit{.signal = SIGKILL};
}

Exit run_to_end(const std::vector<std::string>& command, const Path& folder, int output,
                const std::function<bool(int)>& keep_waiting, double grace) {
    const int pid = start_process(command, folder, output, Leads::session);
    try {
        for (double pause = 0.002; !has_ended(pid) && keep_waiting(pid); pause = std::min(1.5 * pause, 0.1))
            sleep_seconds(pause);
    } catch (...) {
        end_and_reap(pid, grace);
        throw;
    }
    return end_and_reap(pid, grace);
}

}  // namespace

Path find_program(const std::string& name, const Path& folder) {
    const Path program =
        name.find('/') == std::string::npos ? Path(process::search_path(name).string()) : folder / name;
    return is_regular_file(program) && ::access(program.c_str(), X_OK) == 0 ? absolute(program) : Path();
}

std::string Exit::describe() const {
    return signal != 0 ? fmt::format("was ended by signal {} ({})", signal, ::strsignal(signal))
                       : fmt::format("exited with status {}", status);
}

Exit exit_of(int wait_status) {
    return WIFSIGNALED(wait_status) ? Exit{.signal = WTERMSIG(wait_status)}
                                    : Exit{.status = WEXITSTATUS(wait_status)};
}

int start_process(const std::vector<std::string>& command, const Path& folder, int output, Leads leads) {
    // Boost's pipe for errors must not leak into another thread's child.
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    // If our parent left SIGCHLD ignored, the kernel would discard our children's exit statuses.
    std::signal(SIGCHLD, SIG_DFL);
    const int parent = ::getpid();
    const auto prepare_child = [&](auto&) {
        std::signal(SIGTERM, SIG_DFL);
        ::prctl(PR_SET_PDEATHSIG, SIGTERM);
        const int nothing = ::open("/dev/null", O_RDONLY | O_CLOEXEC);
        // Boost's own start_dir would ignore a failure.
        if (::getppid() != parent || (leads == Leads::session ? ::setsid() : ::setpgid(0, 0)) < 0 ||
            ::chdir(folder.c_str()) != 0 || ::dup2(output, 1) < 0 || ::dup2(output, 2) < 0 ||
            ::dup2(nothing, 0) < 0)
            ::_exit(127);
    };
    std::error_code error;
    process::child child(process::exe = command.front(),
                         process::args = std::vector<std::string>(command.begin() + 1, command.end()),
                         process::extend::on_exec_setup = prepare_child, error);
    if (error) throw std::system_error(error, "cannot start " + command.front());
    // Boost's waiting is unreliable, and does not tell a status from a signal.
    child.detach();
    return child.id();
}

Captured capture_process(const std::vector<std::string>& command, const Path& folder,
                         const std::function<bool(int)>& keep_waiting, double grace) {
    const Descriptor output{::memfd_create("output", MFD_CLOEXEC)};
    if (output.number < 0) throw_write_error("the output of " + command.front());
    Captured result{run_to_end(command, folder, output.number, keep_waiting, grace)};
    constexpr off_t most = 16 << 20;
    result.output.resize(
        static_cast<std::size_t>(std::clamp<off_t>(::lseek(output.number, 0, SEEK_END), 0, most)));
    if (::pread(output.number, result.output.data(), result.output.size(), 0) < 0) result.output.clear();
    return result;
}

}  // namespace spherebench::harness
