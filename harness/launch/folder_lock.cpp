#include "spherebench/harness/launch/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

FolderLock::FolderLock(const Path& folder, double seconds)
    : descriptor_(::open((folder / lock_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) throw_write_error(folder / lock_name);
    const double deadline = steady_seconds() + seconds;
    while (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK && errno != EINTR) {
            static std::atomic_flag warned;
            const std::string cause = std::strerror(errno);
            if (!warned.test_and_set()) {
                fmt::print(stderr,
                           "{}: cannot be locked: {}. Make sure that only one command uses it at a time\n",
                           printable(folder.string()), cause);
            }
            break;
        }
        if (steady_seconds() > deadline || interrupt_signal() != 0) return;
        sleep_seconds(0.02);
    }
    held_ = true;
}

FolderLock::~FolderLock() {
    // Unlock explicitly: after a mere close, a child that another thread has just forked would keep the lock.
    if (held_) ::flock(descriptor_, LOCK_UN);
    ::close(descriptor_);
}

void FolderLock::share_with_children() const {
    ::fcntl(descriptor_, F_SETFD, 0);
}

}  // namespace spherebench::harness
