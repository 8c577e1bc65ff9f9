#include "spherebench/harness/cli/command.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <fstream>

#include "commit.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

std::string version() {
    return SPHEREBENCH_VERSION;
}

std::string commit() {
    return SPHEREBENCH_COMMIT;
}

std::string compiler() {
#ifdef __clang__
    return __VERSION__;
#else
    return "GCC " __VERSION__;
#endif
}

std::string machine() {
    utsname system{};
    ::uname(&system);
    std::string processor = system.machine;
    std::ifstream info("/proc/cpuinfo");
    for (std::string line; std::getline(info, line);) {
        if (!line.starts_with("model name")) continue;
        processor = trim(line.substr(line.find(':') + 1));
        break;
    }
    const double bytes =
        static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
    return fmt::format("{}, {} cores, {:.1f} GiB, {} {}", processor, ::sysconf(_SC_NPROCESSORS_ONLN),
                       bytes / (1 << 30), system.sysname, system.release);
}

}  // namespace spherebench::harness
