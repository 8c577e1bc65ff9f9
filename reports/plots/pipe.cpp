#include "spherebench/reports/plots/figure.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace spherebench::reports {
namespace {

/// A gnuplot that dies, or was never there, must not take us with it.
class BrokenPipesIgnored {
public:
    BrokenPipesIgnored() : previous_(std::signal(SIGPIPE, SIG_IGN)) {}
    BrokenPipesIgnored(const BrokenPipesIgnored&) = delete;
    BrokenPipesIgnored& operator=(const BrokenPipesIgnored&) = delete;
    ~BrokenPipesIgnored() { std::signal(SIGPIPE, previous_); }

private:
    void (*previous_)(int);
};

}  // namespace

void pipe_to(const std::string& command, const std::string& text) {
    const BrokenPipesIgnored guard;
    std::FILE* const input = ::popen(command.c_str(), "w");
    if (input == nullptr) throw std::system_error(errno, std::generic_category(), "cannot start a shell");
    std::fwrite(text.data(), 1, text.size(), input);
    ::pclose(input);
}

}  // namespace spherebench::reports
