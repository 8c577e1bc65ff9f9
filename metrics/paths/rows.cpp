#include "spherebench/metrics/paths/rows.hpp"

#include <algorithm>

#include "spherebench/metrics/regime.hpp"

namespace spherebench::metrics {

double usual_size(const History& history) {
    constexpr std::size_t samples = 1000;
    constexpr double least = 0.5;  // The ripple of a slow sphere does not shrink with its speed.
    std::vector<double> sizes{least};
    for (std::size_t row = 0; row < history.size(); row += history.size() / samples + 1) {
        if (is_finite(history.main()[row])) sizes.push_back(norm(history.main()[row]));
    }
    // The upper quartile is affected neither by a start from rest nor by an impulsive start.
    const auto quartile = sizes.begin() + static_cast<long>(3 * (sizes.size() - 1) / 4);
    std::nth_element(sizes.begin(), quartile, sizes.end());
    return std::max(least, *quartile);
}

double rounding_of(const std::vector<Vec3>& column, int axis) {
    constexpr double digits = 2.5;
    constexpr std::size_t least_changes = 10;  // Fewer changes may be the faults themselves.
    double digit = HUGE_VAL;
    std::size_t changes = 0;
    for (std::size_t row = 1; row < column.size(); ++row) {
        const double step = std::abs(column[row][axis] - column[row - 1][axis]);
        if (!(step > 0)) continue;
        digit = std::min(digit, step);
        ++changes;
    }
    return changes > least_changes ? digits * digit : 0;
}

StartUp::StartUp(const History& history) {
    constexpr double moved = 1e-3;   // Above the round-off of a sphere that is held.
    constexpr double steps = 0.5;    // An explicit coupling has stopped overshooting by then.
    constexpr double share = 0.4;    // The start-up may take this fraction of the record.
    constexpr double longest = 100;  // No case needs longer to forget its start.
    constexpr double pushing = 10;   // A late push lasts no longer than this.
    const std::vector<Vec3>& rows = history.main();
    if (rows.empty()) return;
    const auto time_before = [&](auto test) {
        const auto row = static_cast<std::size_t>(std::ranges::find_if(rows, test) - rows.begin());
        return history.time[row > 0 && row < rows.size() ? row - 1 : 0];
    };
    first_steps = steps + time_before([&](Vec3 row) { return norm(row - rows.front()) > moved; });
    ramp = history.time.front() + std::min(longest, share * history.span().length());
    push =
        std::max(ramp, pushing + time_before([](Vec3 row) { return horizontal(row) > threshold::vertical; }));
}

std::vector<RowBin> bin_rows(const History& history, const std::vector<Vec3>& column, double from) {
    constexpr double width = 0.249;  // Rows that are 0.25 apart stay apart, however they were rounded.
    const std::vector<double>& time = history.time;
    std::vector<RowBin> bins;
    auto row = static_cast<std::size_t>(std::ranges::lower_bound(time, from) - time.begin());
    while (row < column.size()) {
        RowBin bin{.first = row};
        const double start = time[row];
        // The last few rows join the bin before them, since alone they would keep their ripple.
        const double end = time.back() < start + 1.5 * width ? HUGE_VAL : start + width;
        do {
            bin.time += time[row] - start;
            bin.mean = bin.mean + column[row];
        } while (++row < column.size() && time[row] < end);
        const double weight = 1 / static_cast<double>(row - bin.first);
        bins.push_back({start + weight * bin.time, weight * bin.mean, bin.first, row});
    }
    return bins;
}

}  // namespace spherebench::metrics
