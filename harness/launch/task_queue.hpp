#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <mutex>

namespace spherebench::harness {

/// Does tasks on a fixed number of threads, so that one that waits costs none. The lowest rank goes first.
class TaskQueue {
public:
    /// A task may add further ones.
    void add(std::size_t rank, std::function<void()> task);

    /// Returns when all are done, on this thread and `threads` - 1 others. Then throws what a task threw.
    void finish(int threads);

private:
    void work();

    std::mutex mutex_;
    std::condition_variable changed_;
    std::multimap<std::size_t, std::function<void()>> waiting_;
    int running_ = 0;
    std::exception_ptr error_;
};

}  // namespace spherebench::harness
