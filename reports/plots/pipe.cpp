// The only file that includes gnuplot-iostream. Where the build has not found it, popen does the same.
#include "spherebench/reports/plots/pipe.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#ifdef SPHEREBENCH_GNUPLOT_IOSTREAM
#include <gnuplot-iostream.h>
#endif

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
#ifdef SPHEREBENCH_GNUPLOT_IOSTREAM
    Gnuplot gnuplot(command);
    gnuplot << text;
#else
    std::FILE* const input = ::popen(command.c_str(), "w");
    if (input == nullptr) throw std::system_error(errno, std::generic_category(), "cannot start a shell");
    std::fwrite(text.data(), 1, text.size(), input);
    ::pclose(input);
#endif
}

}  // namespace spherebench::reports
