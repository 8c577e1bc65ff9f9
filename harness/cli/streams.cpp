#include "spherebench/harness/cli/command.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

struct GuardedStream {
    int descriptor;
    const char* name;
    /// The errno of the first write that failed. Later output is dropped.
    int error = 0;
};

GuardedStream guarded_output{STDOUT_FILENO, "the standard output"};
GuardedStream guarded_errors{STDERR_FILENO, "the standard error"};

ssize_t write_or_remember(void* cookie, const char* bytes, std::size_t size) {
    GuardedStream& stream = *static_cast<GuardedStream*>(cookie);
    for (std::size_t done = 0; done < size && stream.error == 0;) {
        const ssize_t written = ::write(stream.descriptor, bytes + done, size - done);
        if (written >= 0) {
            done += static_cast<std::size_t>(written);
        } else if (errno == EAGAIN || errno == EINTR) {
            pollfd room{.fd = stream.descriptor, .events = POLLOUT};
            ::poll(&room, 1, -1);
        } else {
            stream.error = errno;
        }
    }
    return static_cast<ssize_t>(size);
}

std::FILE* open_guarded(GuardedStream& stream, int buffering) {
    std::FILE* const file = ::fopencookie(&stream, "w", {.write = write_or_remember});
    if (file == nullptr) throw std::bad_alloc();
    std::setvbuf(file, nullptr, buffering, 0);
    return file;
}

}  // namespace

void guard_streams() {
    survive_failed_writes();
    // If a standard stream is closed, the next file to be opened would get its descriptor, and its output.
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (::fcntl(descriptor, F_GETFD) < 0)
            ::open("/dev/null", descriptor == STDERR_FILENO ? O_WRONLY : O_RDONLY);
    }
    // The GNU C library lets both be assigned: see "Standard Streams" in its manual.
    stdout = open_guarded(guarded_output, _IOLBF);
    stderr = open_guarded(guarded_errors, _IONBF);
}

void require_streams_written() {
    std::fflush(stdout);
    for (const GuardedStream* stream : {&guarded_output, &guarded_errors}) {
        if (stream->error != 0 && stream->error != EPIPE)
            throw WriteError(stream->name, std::strerror(stream->error));
    }
}

}  // namespace spherebench::harness
