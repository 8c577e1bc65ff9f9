#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Shows on stderr how far the running solvers are: on a terminal as one line that is redrawn, and in a log
/// as a plain line every half minute. Any thread may call it.
class Progress {
public:
    explicit Progress(bool is_quiet = false);

    void say(const std::string& message);
    /// Follows the last row of a history on its way to the time `end`.
    void update(const std::string& name, const Path& history, double end);
    /// Shows a state, such as waiting in a queue, in place of a history.
    void describe(const std::string& name, const std::string& state);
    void finish(const std::string& name);

private:
    using Clock = std::chrono::steady_clock;

    struct Track {
        Clock::time_point first_seen;
        double first_time = 0;
        std::string text;
    };

    void draw();
    void erase_line() const;

    std::mutex mutex_;
    bool is_quiet_;
    bool terminal_;
    Clock::time_point last_shown_ = Clock::now();
    std::map<std::string, Track> tracks_;
};

}  // namespace spherebench::harness
