#include "spherebench/harness/judge/samples.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace spherebench::harness {
namespace {

using metrics::History;
using metrics::Vec3;

/// Linear between the rows, and just past the last.
Vec3 value_at(const History& history, const std::vector<Vec3>& column, double time) {
    if (!reaches(history, time) || time < history.time.front() - 1e-6 * time) return {NAN, NAN, NAN};
    const auto after = std::lower_bound(history.time.begin() + 1, history.time.end() - 1, time);
    const auto row = static_cast<std::size_t>(after - history.time.begin());
    const double share = (time - history.time[row - 1]) / (history.time[row] - history.time[row - 1]);
    return column[row - 1] + share * (column[row] - column[row - 1]);
}

}  // namespace

bool reaches(const History& history, double time) {
    if (history.size() < 2) return false;
    const double spacing = history.span().length() / static_cast<double>(history.size() - 1);
    return history.time.back() + std::min(1.5 * spacing, 0.1 * time) >= time;
}

metrics::Curve sample_histories(const std::vector<History>& histories, const std::vector<double>& times,
                                bool of_force) {
    metrics::Curve curve{samples_name, {"t"}, {times}};
    for (std::size_t i = 0; i < histories.size(); ++i) {
        const History& history = histories[i];
        for (int c = 0; c < (history.spin.empty() ? 3 : 6); ++c) {
            const char* const name = of_force ? force_columns.at(c) : sample_columns.at(c);
            curve.headings.push_back(i > 0 ? fmt::format("{}@{}", name, i + 1) : name);
            std::vector<double>& column = curve.columns.emplace_back();
            for (const double time : times)
                column.push_back((of_force ? -1 : 1) *
                                 value_at(history, c < 3 ? history.velocity : history.spin, time)[c % 3]);
        }
    }
    return curve;
}

std::optional<metrics::Curve> sample_whole_run(const std::vector<History>& histories, double duration,
                                               bool of_force) {
    constexpr int count = 40;
    double start = 0;
    for (const History& history : histories) {
        if (!reaches(history, duration)) return std::nullopt;
        start = std::max(start, history.time.front());
    }
    std::vector<double> times;
    for (int i = 1; i <= count; ++i) {
        if (duration * i / count >= start) times.push_back(duration * i / count);
    }
    if (histories.empty() || times.empty()) return std::nullopt;
    return sample_histories(histories, times, of_force);
}

}  // namespace spherebench::harness
