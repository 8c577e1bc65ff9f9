#include "spherebench/metrics/signals/despike.hpp"

#include <algorithm>

namespace spherebench::metrics {
namespace {

constexpr std::size_t widest_spike = 4;     ///< Rows. A longer excursion is an event.
constexpr std::size_t rows_beside = 10;     ///< On either side; they show the usual step.
constexpr double least_spike = 1e-3;        ///< Of the speed. A lower one moves no mean.
constexpr double spike_over_steps = 4;      ///< Times the largest step beside it, which no ripple reaches.
constexpr double time_between_spikes = 20;  ///< On average. No run is restarted more often.
constexpr double usual_spikes = 5;          ///< As many may be in any record.

double step_to(const std::vector<Vec3>& column, std::size_t row) {
    const Vec3 step = column[row] - column[row - 1];
    return std::max({std::abs(step.x), std::abs(step.y), std::abs(step.z)});
}

/// The number of rows in a spike that starts at `row`; zero if none does.
std::size_t width_of_spike(const std::vector<Vec3>& column, std::size_t row) {
    const double calm = step_to(column, row) / spike_over_steps;
    const auto is_calm = [&](std::size_t first, std::size_t end) {
        for (std::size_t i = first; i < std::min(end, column.size()); ++i) {
            if (!(step_to(column, i) < calm)) return false;
        }
        return true;
    };
    if (!is_calm(row - rows_beside, row)) return 0;
    std::size_t width = 0;
    double nearest = calm;
    for (std::size_t end = row + 1; end <= row + widest_spike && end < column.size(); ++end) {
        // A row belongs to the spike as long as the next is much nearer to the old level.
        const double distance = norm(column[end] - column[row - 1]);
        if (!(distance < nearest) || !is_calm(end + 1, end + 1 + rows_beside)) continue;
        width = end - row;
        nearest = distance / 2;
    }
    return width;
}

}  // namespace

std::vector<ReplacedValue> level_spikes(History& history) {
    std::vector<ReplacedValue> replaced;
    const std::vector<double>& time = history.time;
    for (const auto member : {&History::velocity, &History::spin, &History::force}) {
        std::vector<Vec3>& column = history.*member;
        double allowed = std::max(usual_spikes, history.span().length() / time_between_spikes);
        for (std::size_t row = rows_beside + 1; row < column.size(); ++row) {
            if (!(step_to(column, row) > least_spike * std::abs(history.main()[row - 1].z))) continue;
            const std::size_t end = row + width_of_spike(column, row);
            if (end > row && --allowed < 0) {
                restore(history, replaced);
                return {};
            }
            for (std::size_t i = row; i < end; ++i) {
                replaced.push_back({member, i, column[i]});
                const double share = (time[i] - time[row - 1]) / (time[end] - time[row - 1]);
                column[i] = column[row - 1] + share * (column[end] - column[row - 1]);
            }
            row = end;
        }
    }
    return replaced;
}

void restore(History& history, const std::vector<ReplacedValue>& replaced) {
    for (const ReplacedValue& one : replaced) (history.*one.column)[one.row] = one.value;
}

}  // namespace spherebench::metrics
