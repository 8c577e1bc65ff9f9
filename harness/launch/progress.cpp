#include "spherebench/harness/launch/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::string duration_text(double seconds) {
    if (seconds < 90) return fmt::format("{:.0f} s", seconds);
    return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::size_t terminal_width() {
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

bool is_terminal() {
    const char* const kind = std::getenv("TERM");
    return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// Never throws: a terminal that has gone must not keep solvers from being stopped and reported.
void show(const std::string& text) {
    std::fputs(text.c_str(), stderr);
}

}  // namespace

Progress::Progress(bool is_quiet) : is_quiet_(is_quiet), terminal_(is_terminal()) {}

void Progress::erase_line() const {
    if (terminal_) show("\r\033[K");
}

void Progress::say(const std::string& message) {
    if (is_quiet_) return;
    const std::lock_guard lock(mutex_);
    erase_line();
    show(printable(command_secrets().mask(message)) + "\n");
}

void Progress::update(const std::string& name, const Path& history, double end) {
    if (is_quiet_) return;
    const std::string row = read_tail(history, 1);
    const std::optional<double> time = parse_number(row.substr(0, row.find(',')));
    const std::lock_guard lock(mutex_);
    const Clock::time_point now = Clock::now();
    Track& track = tracks_[name];
    if (time && std::isfinite(*time)) {
        // A resumed solver goes back to its checkpoint.
        if (track.first_seen == Clock::time_point() || *time < track.first_time) track = {now, *time};
        track.text = fmt::format("{}: t = {:.1f} of {:g}", name, *time, end);
        const double seconds = std::chrono::duration<double>(now - track.first_seen).count();
        if (seconds > 1 && *time > track.first_time) {
            track.text += ", " +
                          duration_text(std::max(0.0, end - *time) * seconds / (*time - track.first_time)) +
                          " left";
        }
    } else if (track.first_seen == Clock::time_point()) {
        track.text = name + ": running";
    }
    draw();
}

void Progress::describe(const std::string& name, const std::string& state) {
    const std::lock_guard lock(mutex_);
    tracks_[name] = {.text = name + ": " + state};
    draw();
}

void Progress::draw() {
    const Clock::time_point now = Clock::now();
    if (now - last_shown_ < std::chrono::milliseconds(terminal_ ? 200 : 30'000)) return;
    last_shown_ = now;
    std::vector<std::string> parts;
    for (const auto& entry : tracks_) parts.push_back(entry.second.text);
    const std::string line = printable(join(parts, " | "));
    erase_line();
    show(terminal_ ? line.substr(0, terminal_width() - 1) : line + "\n");
}

void Progress::finish(const std::string& name) {
    const std::lock_guard lock(mutex_);
    tracks_.erase(name);
    erase_line();
}

}  // namespace spherebench::harness
