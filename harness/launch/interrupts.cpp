#include "spherebench/harness/launch/interrupts.hpp"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::atomic<int> first_signal = 0;
std::atomic<double> first_time = 0;
std::atomic<bool> urgent = false;

void record(int number) {
    if (first_signal == 0) {
        first_time = steady_seconds();
        first_signal = number;
    }
    // Wrappers such as timeout(1) deliver one signal twice.
    if (number == SIGQUIT || (number == SIGINT && steady_seconds() > first_time + 0.25)) urgent = true;
}

void handle(int number, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    ::sigaction(number, &action, nullptr);
}

}  // namespace

void catch_interrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGQUIT}) handle(number, record);
    struct sigaction hangup {};
    ::sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) handle(SIGHUP, record);
    survive_failed_writes();
}

void survive_failed_writes() {
    // Not SIG_IGN, which solvers would inherit.
    for (const int number : {SIGPIPE, SIGXFSZ}) handle(number, [](int) {});
}

int interrupt_signal() {
    return first_signal;
}

bool interrupt_is_urgent() {
    return urgent;
}

void die_if_interrupted() {
    if (first_signal == 0) return;
    std::fflush(nullptr);
    // SIGQUIT would dump a core.
    const int number = first_signal == SIGQUIT ? SIGINT : first_signal.load();
    handle(number, SIG_DFL);
    std::raise(number);
    // The first process of a container cannot signal itself.
    std::_Exit(128 + number);
}

double steady_seconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void sleep_seconds(double seconds) {
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

double seconds_from_environment(const char* name, double fallback) {
    const char* const text = std::getenv(name);
    if (text == nullptr) return fallback;
    const double seconds = parse_number(text).value_or(-1);
    if (!(seconds >= 0 && seconds <= 1e9))
        throw InputError("{} is \"{}\". Set it to a number of seconds", name, text);
    return seconds;
}

}  // namespace spherebench::harness
