#include "spherebench/simd/widths.hpp"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "spherebench/support/text.hpp"

namespace spherebench::simd {
namespace {

/// This program's own width, and then the wider ones that can run here. cmake/Widths.cmake has their flags.
std::vector<std::string> usable_widths() {
    std::vector<std::string> widths{SPHEREBENCH_WIDTH};
#if defined(__x86_64__)
    // These also ask whether the system saves the wide registers.
    if (widths[0] != "sse2" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return widths;
    widths.emplace_back("avx2");
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
        widths.emplace_back("avx512");
    }
#endif
    return widths;
}

/// Returns only if it fails, and then says why.
void start(const std::string& width, char** argv, const char* remedy) {
    char own[PATH_MAX];
    const std::string program =
        (::realpath("/proc/self/exe", own) != nullptr ? own : argv[0]) + ("-" + width);
    ::execv(program.c_str(), argv);
    std::fprintf(stderr, "cannot start %s: %s. %s\n", program.c_str(), std::strerror(errno), remedy);
}

}  // namespace

void start_widest(char** argv) {
    const std::vector<std::string> widths = usable_widths();
    const char* const asked = std::getenv("SPHEREBENCH_SIMD");
    if (asked == nullptr || *asked == '\0') {
        for (std::size_t i = widths.size() - 1; i > 0; --i)
            start(widths[i], argv,
                  "A slower build runs instead; install all files of spherebench to get its full speed");
        return;
    }
    const std::string width = lower_case(asked);
    if (width == widths[0]) return;
    if (contains(widths, width)) {
        start(width, argv, "Install all files of spherebench, or unset SPHEREBENCH_SIMD");
    } else {
        std::fprintf(
            stderr,
            "SPHEREBENCH_SIMD is \"%s\", but this build on this processor has only %s. Choose from those, "
            "or unset it\n",
            printable(asked).c_str(), join(widths).c_str());
    }
    std::exit(2);
}

}  // namespace spherebench::simd
