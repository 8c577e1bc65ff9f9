#include "spherebench/benchmarks/measure.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <limits>

#include "spherebench/support/pages.hpp"

namespace spherebench::benchmarks {
namespace {

template <class Work>
double seconds_of(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

void report_steps(const protocol::Program& program, const protocol::Request& request, double seconds) {
    constexpr int warm_up_steps = 4;  // They touch the pages, and start a multistep scheme.
    constexpr std::size_t fewest_steps = 5;
    std::unique_ptr<protocol::Solver> solver;
    const double setup = seconds_of([&] { solver = program.create(request, {}); });
    for (int step = 0; step < warm_up_steps; ++step) solver->step();
    const protocol::StageClock::Totals before = solver->stages().totals();

    std::vector<double> times;
    double total = 0;
    while (total < seconds || times.size() < fewest_steps) {
        times.push_back(seconds_of([&] { solver->step(); }));
        total += times.back();
    }
    std::sort(times.begin(), times.end());
    const double median = times[times.size() / 2];
    const auto cells = static_cast<double>(solver->cells());
    fmt::print("  {:<22}{:8.3f} ms   {:6.2f} ns a cell   (median of {}; least {:.3f} ms)\n", "step",
               1e3 * median, 1e9 * median / cells, times.size(), 1e3 * times.front());
    for (std::size_t stage = 0; stage < before.size(); ++stage) {
        const double share = (solver->stages().totals()[stage].second - before[stage].second) / total;
        fmt::print("    {:<20}{:8.3f} ms   {:6.1f} %\n", before[stage].first, 1e3 * share * median,
                   100 * share);
    }
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    const double peak = 1024 * static_cast<double>(usage.ru_maxrss);
    fmt::print("  {:<22}{:8.3f} s\n", "set-up", setup);
    fmt::print("  {:<22}{:8.1f} MB   {:6.1f} bytes a cell\n", "peak memory", peak / 1e6, peak / cells);
}

double measure_bandwidth(int threads) {
    constexpr std::size_t count = std::size_t{1} << 26;  // 512 MiB in the two arrays.
    constexpr std::size_t skew = 528;  // Or they would compete for the same sets of a cache.
    constexpr int passes = 6;
    LargeArray<float> storage(2 * count + skew);
    float* const a = storage.data();
    float* const b = a + count + skew;
    double least = std::numeric_limits<double>::infinity();
    for (int pass = 0; pass < passes; ++pass) {
        least = std::min(least, seconds_of([&] {
#pragma omp parallel for simd num_threads(threads) schedule(static)
                             for (std::size_t i = 0; i < count; ++i) {
                                 a[i] += 1;
                                 b[i] += a[i];
                             }
                         }));
    }
    return 4 * sizeof(float) * static_cast<double>(count) / least;
}

}  // namespace spherebench::benchmarks
