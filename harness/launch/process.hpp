#pragma once

#include <functional>
#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// A bare name on PATH, or a path relative to `folder`; empty if no executable file is there.
Path find_program(const std::string& name, const Path& folder);

/// How a process ended.
struct Exit {
    int status = 0;
    /// Not zero if a signal ended it.
    int signal = 0;

    bool succeeded() const { return status == 0 && signal == 0; }
    /// "exited with status 3", or "was ended by signal 9 (Killed)".
    std::string describe() const;
};

/// From the status that waitpid() gives.
Exit exit_of(int wait_status);

/// Whether a new process leads a session or a process group. Both shield it from the terminal's signals.
enum class Leads { session, group };

/// Starts a command in `folder`, without a shell or standard input, and with both outputs on the descriptor
/// `output`. It gets SIGTERM if the calling thread dies. Returns its process id, for the caller to wait on.
int start_process(const std::vector<std::string>& command, const Path& folder, int output, Leads leads);

struct Captured {
    Exit exit;
    std::string output;
};

/// Runs a command as start_process() does, with its output kept in memory, where a full disk cannot lose it.
/// Nothing that it started outlives the call. `keep_waiting` is given the process id, and ends the command by
/// returning false. What has to be ended has `grace` seconds to go.
Captured capture_process(const std::vector<std::string>& command, const Path& folder,
                         const std::function<bool(int)>& keep_waiting, double grace = 1);

}  // namespace spherebench::harness
