#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <cstdlib>

#include "spherebench/benchmarks/measure.hpp"
#include "spherebench/ibm/program.hpp"
#include "spherebench/sem/program.hpp"
#include "spherebench/simd/widths.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::benchmarks {
namespace {

struct Subject {
    std::string name;
    protocol::Program program;
    std::vector<int> resolutions;
    protocol::Domain domain;
};

const std::vector<Subject> subjects{
    {"ibm", ibm::program(), {15, 18, 24, 36}, {.width = 5.34, .upstream = 5.34, .downstream = 10.66}},
    {"sem", sem::program(), {6}, {.diameter = 7.54, .upstream = 5, .downstream = 10}},
};

struct Arguments {
    std::vector<std::string> solvers;
    std::vector<int> resolutions;
    std::vector<int> threads{1};
    std::vector<std::string> settings;
    double seconds = 2;
};

Json read_options(const std::vector<std::string>& settings) {
    Json options = Json::object();
    for (const std::string& setting : settings) {
        const std::vector<std::string> parts = split(setting, '=');
        if (parts.size() != 2) throw InputError("--set {}: write it as KEY=VALUE", setting);
        const std::optional<double> number = parse_number(parts[1]);
        options.set(parts[0], number ? Json(*number) : Json(parts[1]));
    }
    return options;
}

/// Case A, with the options `width` and `length` folded into the domain as the harness does it.
protocol::Request make_request(const Subject& subject, int resolution, int threads, const Json& options) {
    protocol::Domain domain = subject.domain;
    domain.width = options.number_or("width", domain.width);
    domain.downstream = options.number_or("length", domain.upstream + domain.downstream) - domain.upstream;
    return {.case_name = "AL",
            .galileo = 144,
            .density_ratio = 1.5,
            .resolution = static_cast<double>(resolution),
            .threads = threads,
            .domain = domain,
            .options = options};
}

void report(const Subject& subject, const protocol::Request& request, double seconds) {
    fmt::print("\n{} at resolution {}, threads {}\n", subject.name, request.resolution, request.threads);
    subject.program.validate(request);
    report_steps(subject.program, request, seconds);
}

/// Runs `work` in a process of its own, which has its own peak memory and threads. Returns its exit status.
template <class Work>
int run_apart(const Work& work) {
    std::fflush(stdout);
    const pid_t child = ::fork();
    if (child == 0) {
        int status = 0;
        try {
            work();
        } catch (const std::exception& error) {
            fmt::print(stderr, "{}\n", error.what());
            status = dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
        }
        std::fflush(stdout);
        std::_Exit(status);
    }
    int status = 0;
    if (child > 0 && ::waitpid(child, &status, 0) == child && WIFEXITED(status)) return WEXITSTATUS(status);
    fmt::print(stderr, "a measurement could not start, or was killed. Is there memory enough?\n");
    return 3;
}

int run(const Arguments& arguments) {
    int status = 0;
    for (const int threads : arguments.threads) {
        status = std::max(status, run_apart([&] {
                              fmt::print("memory bandwidth, threads {}: {:.1f} GB/s, read plus written\n",
                                         threads, measure_bandwidth(threads) / 1e9);
                          }));
    }
    for (const Subject& subject : subjects) {
        if (!contains(arguments.solvers, subject.name)) continue;
        for (const int resolution :
             arguments.resolutions.empty() ? subject.resolutions : arguments.resolutions) {
            for (const int threads : arguments.threads) {
                const auto work = [&] {
                    const Json options = read_options(arguments.settings);
                    report(subject, make_request(subject, resolution, threads, options), arguments.seconds);
                };
                status = std::max(status, run_apart(work));
            }
        }
    }
    return status;
}

int run(int argc, char** argv) {
    Arguments arguments;
    CLI::App app("Times the bundled solvers' steps on case A, and measures the machine's memory bandwidth.");
    for (const Subject& subject : subjects) arguments.solvers.push_back(subject.name);
    auto* const solvers = app.add_option("solver", arguments.solvers, "All unless one is named")
                              ->check(CLI::IsMember(arguments.solvers));
    const auto list = [](CLI::Option* option) {
        return option->delimiter(',')->allow_extra_args(false)->check(CLI::Range(1, 1024));
    };
    list(app.add_option("--resolution", arguments.resolutions, "A list; the usual ones unless given"))
        ->needs(solvers);
    list(app.add_option("--threads", arguments.threads, "A list, such as 1,2; 1 unless given"));
    app.add_option("--set", arguments.settings, "A solver's option, as KEY=VALUE")
        ->allow_extra_args(false)
        ->needs(solvers);
    app.add_option("--seconds", arguments.seconds, "How long to time each; 2 unless given")
        ->check(CLI::Range(0.0, 3600.0));
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    return run(arguments);
}

}  // namespace
}  // namespace spherebench::benchmarks

int main(int argc, char** argv) try {
    spherebench::simd::start_widest(argv);
    return spherebench::benchmarks::run(argc, argv);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 3;
}
