#include "spherebench/harness/judge/samples.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace spherebench::harness {
namespace {

/// Enough to follow a start, and few enough to review in a diff.
constexpr int sample_count = 40;
/// A time within this share of a row's spacing is that row's, as a file rounds it.
constexpr double same_row = 1e-3;
/// A ripple that the rows do not follow has its full effect at this share of their spacing.
constexpr double beside_row = 0.1;
/// Between two rows, the true value may be off in the other direction than theirs.
constexpr double misfit_factor = 2;

/// Lagrange's polynomial through the rows from `first` to `last` that exist, but for `left_out`.
double polynomial(const Traced& series, long first, long last, long left_out, double time) {
    first = std::max(first, 0L);
    last = std::min(last, std::ssize(series.time) - 1);
    double sum = 0;
    for (long i = first; i <= last; ++i) {
        double weight = i == left_out ? 0 : 1;
        for (long j = first; j <= last; ++j) {
            if (j != i && j != left_out)
                weight *= (time - series.time[j]) / (series.time[i] - series.time[j]);
        }
        sum += weight * series.value[i];
    }
    return sum;
}

/// The row at or after `time`, which has one before it.
long row_after(const std::vector<double>& times, double time) {
    return std::lower_bound(times.begin() + 1, times.end() - 1, time) - times.begin();
}

}  // namespace

double leeway_at(const metrics::History& history, double time) {
    // One and a half rows, but never a large part of the record.
    return std::min(1.5 * longest_gap(history, history.tail(history.span().length() / 10)), time / 10);
}

std::vector<Traced> trace(const std::vector<metrics::History>& histories, const Kind& kind) {
    std::vector<Traced> all;
    for (std::size_t i = 0; i < histories.size(); ++i) {
        const metrics::History& history = histories[i];
        for (const Trace& trace : kind.traces) {
            if ((history.*trace.column).size() < 2) continue;
            Traced& series = all.emplace_back(
                Traced{i > 0 ? fmt::format("{}@{}", trace.name, i + 1) : trace.name, history.time});
            for (const metrics::Vec3 value : history.*trace.column)
                series.value.push_back(value[trace.component]);
        }
    }
    return all;
}

Interpolated interpolate(const Traced& series, double time) {
    const long row = row_after(series.time, time);
    const double share = (time - series.time[row - 1]) / (series.time[row] - series.time[row - 1]);
    const double from_row = std::min(share, 1 - share);
    const double linear = std::lerp(series.value[row - 1], series.value[row], std::clamp(share, 0.0, 1.0));
    if (std::abs(from_row) <= same_row) return {linear, linear, 0, true};
    if (from_row < 0) return {linear, linear, HUGE_VAL};
    double misfit = 0;
    for (long i = std::max(row - 2, 1L); i <= std::min(row + 1, std::ssize(series.time) - 2); ++i)
        misfit =
            std::max(misfit, std::abs(series.value[i] - polynomial(series, i - 2, i + 2, i, series.time[i])));
    return {polynomial(series, row - 2, row + 1, -1, time), linear,
            misfit_factor * misfit * std::min(1.0, from_row / beside_row)};
}

std::optional<metrics::Curve> sample_whole_run(const std::vector<metrics::History>& histories,
                                               double duration, const Kind& kind) {
    if (histories.empty()) return std::nullopt;
    metrics::Window common = histories.front().span();
    for (const metrics::History& history : histories) {
        if (history.size() < 2 || history.span().end + leeway_at(history, duration) < duration)
            return std::nullopt;
        common = {std::max(common.start, history.span().start), std::min(common.end, history.span().end)};
    }
    const std::vector<double>& rows = histories.front().time;
    std::vector<double> times;
    for (int i = 1; i <= sample_count; ++i) {
        const double even = common.end * i / sample_count;
        const long row = row_after(rows, even);
        const double time =
            std::min(rows[row] - even <= even - rows[row - 1] ? rows[row] : rows[row - 1], common.end);
        if (time > (times.empty() ? common.start : times.back())) times.push_back(time);
    }
    metrics::Curve curve{samples_name, {"t"}, {times}};
    for (const Traced& series : trace(histories, kind)) {
        curve.headings.push_back(series.name);
        std::vector<double>& column = curve.columns.emplace_back();
        for (const double time : times) column.push_back(interpolate(series, time).cubic);
    }
    return curve;
}

}  // namespace spherebench::harness
