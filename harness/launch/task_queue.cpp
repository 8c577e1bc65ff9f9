#include "spherebench/harness/launch/task_queue.hpp"

#include <system_error>
#include <thread>
#include <vector>

namespace spherebench::harness {

void TaskQueue::add(std::size_t rank, std::function<void()> task) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace(rank, std::move(task));
    changed_.notify_one();
}

void TaskQueue::finish(int threads) {
    std::vector<std::thread> helpers;
    helpers.reserve(static_cast<std::size_t>(threads));
    for (int i = 1; i < threads; ++i) {
        try {
            helpers.emplace_back([this] { work(); });
        } catch (const std::system_error&) {
            break;  // Fewer threads do the same work.
        }
    }
    work();
    for (std::thread& helper : helpers) helper.join();
    if (error_) std::rethrow_exception(error_);
}

void TaskQueue::work() {
    std::unique_lock lock(mutex_);
    for (;;) {
        changed_.wait(lock, [&] { return !waiting_.empty() || running_ == 0; });
        if (waiting_.empty()) break;
        const auto task = waiting_.extract(waiting_.begin());
        ++running_;
        lock.unlock();
        std::exception_ptr error;
        try {
            task.mapped()();
        } catch (...) {
            error = std::current_exception();
        }
        lock.lock();
        if (!error_) error_ = error;
        --running_;
    }
    changed_.notify_all();
}

}  // namespace spherebench::harness
