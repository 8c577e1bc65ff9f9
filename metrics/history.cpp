#include "spherebench/metrics/history.hpp"

#include <algorithm>
#include <array>

namespace spherebench::metrics {
namespace {

constexpr std::array vector_columns{&History::velocity, &History::spin, &History::position, &History::force};

/// The last row at or before `time`, or the first of all.
std::size_t row_before(const History& history, double time) {
    const auto after = std::upper_bound(history.time.begin(), history.time.end(), time);
    return after == history.time.begin() ? 0 : static_cast<std::size_t>(after - history.time.begin()) - 1;
}

void append_mean(const History& from, std::size_t first, std::size_t end, History& to) {
    const double weight = 1.0 / static_cast<double>(end - first);
    double delay = 0;
    for (std::size_t row = first; row < end; ++row) delay += weight * (from.time[row] - from.time[first]);
    to.time.push_back(from.time[first] + delay);
    for (const auto column : vector_columns) {
        if ((from.*column).empty()) continue;
        Vec3 sum;
        for (std::size_t row = first; row < end; ++row) sum = sum + (from.*column)[row];
        (to.*column).push_back(weight * sum);
    }
}

Vec3 interpolant_mean(const History& history, const std::vector<Vec3>& values, Window bin) {
    const std::vector<double>& time = history.time;
    Vec3 sum;
    for (std::size_t row = row_before(history, bin.start); row + 1 < time.size() && time[row] < bin.end;
         ++row) {
        const Window part{std::max(bin.start, time[row]), std::min(bin.end, time[row + 1])};
        const double fraction = ((part.start + part.end) / 2 - time[row]) / (time[row + 1] - time[row]);
        sum = sum + part.length() * (values[row] + fraction * (values[row + 1] - values[row]));
    }
    return 1 / bin.length() * sum;
}

}  // namespace

Window History::tail(double length) const {
    return {std::max(span().start, span().end - length), span().end};
}

std::optional<std::size_t> first_not_finite(const History& history) {
    for (std::size_t row = 0; row < history.size(); ++row) {
        if (!std::isfinite(history.time[row])) return row;
        for (const auto column : vector_columns) {
            if (!(history.*column).empty() && !is_finite((history.*column)[row])) return row;
        }
    }
    return std::nullopt;
}

History slice(const History& history, Window window) {
    const std::vector<double>& time = history.time;
    const auto first = std::ranges::lower_bound(time, window.start) - time.begin();
    const auto end = std::max(first, std::ranges::upper_bound(time, window.end) - time.begin());
    History result{{time.begin() + first, time.begin() + end}};
    for (const auto column : vector_columns) {
        const std::vector<Vec3>& values = history.*column;
        if (!values.empty()) (result.*column).assign(values.begin() + first, values.begin() + end);
    }
    return result;
}

History thin(const History& history, double interval) {
    const auto are_close = [&](double earlier, double later) { return later - earlier < interval; };
    if (std::ranges::adjacent_find(history.time, are_close) == history.time.end()) return history;
    History result;
    for (std::size_t first = 0, end = 0; first < history.size(); first = end) {
        // The first and last rows stay, and with them the record's length.
        end = first + 1;
        while (first > 0 && end + 1 < history.size() && history.time[end] - history.time[first] < interval)
            ++end;
        append_mean(history, first, end, result);
    }
    return result;
}

double longest_gap(const History& history, Window window) {
    double longest = 0;
    for (std::size_t row = row_before(history, window.start);
         row + 1 < history.size() && history.time[row] < window.end; ++row) {
        longest = std::max(longest, history.time[row + 1] - history.time[row]);
    }
    return longest;
}

History resample(const History& history, Window window, double step) {
    const int bins = static_cast<int>(std::max(1.0, std::round(window.length() / step)));
    const double width = window.length() / bins;
    History result;
    for (int i = 0; i < bins; ++i) {
        const Window bin{window.start + i * width, window.start + (i + 1) * width};
        result.time.push_back((bin.start + bin.end) / 2);
        for (const auto column : vector_columns) {
            if (!(history.*column).empty())
                (result.*column).push_back(interpolant_mean(history, history.*column, bin));
        }
    }
    return result;
}

}  // namespace spherebench::metrics
