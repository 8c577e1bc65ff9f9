#include <algorithm>
#include <array>

#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/paths/rows.hpp"
#include "spherebench/metrics/regime.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

class SpikeSearch {
public:
    explicit SpikeSearch(const History& history)
        : history_(history), size_(usual_size(history)), is_force_(!history.force.empty()) {
        search(history.main());
        search(history.spin);
        // Several components may have the same spike.
        std::ranges::sort(found_, {}, &Spike::first);
        for (const Spike& spike : found_) {
            if (all_.empty() || spike.first > all_.back().end) {
                all_.push_back(spike);
            } else {
                all_.back().end = std::max(all_.back().end, spike.end);
                all_.back().height = std::max(all_.back().height, spike.height);
            }
        }
    }

    const std::vector<Spike>& all() const { return all_; }

    std::vector<Spike> large() const {
        // A force gets a higher limit, because a cell that the sphere uncovers disturbs it far more than the
        // velocity.
        const double least = (is_force_ ? 0.1 : 0.05) * size_;
        std::vector<Spike> spikes = all_;
        std::erase_if(spikes, [&](const Spike& spike) { return spike.height < least; });
        return spikes;
    }

    /// Whether they are more than restarts would explain.
    bool recur(const std::vector<Spike>& spikes) const {
        constexpr std::size_t several = 6, rows_to_each = 200;
        constexpr double close = 25;  // Restarts do not come `several` times within this many time units.
        for (std::size_t i = several - 1; i < spikes.size(); ++i) {
            if (spikes[i].time - spikes[i + 1 - several].time < close ||
                rows_to_each * spikes.size() > history_.size())
                return true;
        }
        return false;
    }

private:
    /// The typical step is the median over this many rows on each side. Noise stays under `clear` times that.
    static constexpr std::size_t around = 10;
    static constexpr double clear = 8;

    void search(const std::vector<Vec3>& column) {
        // The median is costly, so it is computed only where a step exceeds `suspect` times a running mean.
        constexpr double memory = 0.1, suspect = 4;
        constexpr double tiny = 1e-30;  // Keeps that mean from the subnormal numbers, which are slow.
        std::array<double, 3> recent{};
        std::array<std::optional<double>, 3> rounding;
        const double least = threshold::oscillating * std::max(1.0, is_force_ ? size_ : 0);
        for (std::size_t row = 1; row < column.size(); ++row) {
            const Vec3 change = column[row] - column[row - 1];
            const std::array steps{std::abs(change.x), std::abs(change.y), std::abs(change.z)};
            const auto remember = [&](int axis) {
                recent[axis] += memory * (steps[axis] + tiny - recent[axis]);
            };
            if (steps[0] + steps[1] + steps[2] <= least) {
                remember(0), remember(1), remember(2);
                continue;
            }
            std::size_t end = row;
            for (int axis = 0; axis < 3; ++axis) {
                const double step = steps[axis];
                std::optional<Spike> spike;
                if (step > least && step > suspect * recent[axis] && row > around) {
                    if (!rounding[axis]) rounding[axis] = rounding_of(column, axis);
                    spike = spike_at(column, axis, row, std::max(least, *rounding[axis]));
                }
                if (spike) {
                    end = std::max(end, found_.emplace_back(*spike).end);
                } else {
                    remember(axis);
                }
            }
            row = end;
        }
    }

    std::optional<Spike> spike_at(const std::vector<Vec3>& column, int axis, std::size_t first,
                                  double least) const {
        constexpr std::size_t few = 6;  // A multistep scheme has forgotten a restart by then.
        constexpr double longest = 1;   // Time units; what lasts longer may be a true motion.
        // A spike is over when the offset is under `returned` of its height, and the next step is under
        // `calm` typical steps.
        constexpr double returned = 0.25, calm = 3;
        const auto step_to = [&](std::size_t row) { return column[row][axis] - column[row - 1][axis]; };
        std::vector<double> steps;
        for (std::size_t row = first - around; row < std::min(first + few + around, column.size()); ++row) {
            if (!std::isfinite(step_to(row))) return std::nullopt;
            steps.push_back(step_to(row));
        }
        const double slope = median(steps);
        for (double& step : steps) step = std::abs(step);
        const double usual = median(steps);
        const auto offset = [&](std::size_t row) {
            return std::abs(column[row][axis] - column[first - 1][axis] -
                            slope * static_cast<double>(row + 1 - first));
        };
        Spike spike{first, first + 1, history_.time[first], offset(first)};
        if (spike.height < std::max(least, clear * usual)) return std::nullopt;
        // A shortened last time step causes a spike in the last row, above all in a force. But no later row
        // shows a recovery, so a large one may as well mean that the run is diverging.
        constexpr double leap = 0.1;
        if (spike.end == column.size())
            return spike.height < (is_force_ ? absurd_factor : leap) * size_ ? std::optional(spike)
                                                                             : std::nullopt;
        for (; spike.end < column.size() && spike.end <= first + few; ++spike.end) {
            if (history_.time[spike.end - 1] - spike.time > longest) break;
            const bool stays = spike.end + 1 == column.size() ||
                               std::abs(step_to(spike.end + 1)) < std::max(least, calm * usual);
            if (stays && offset(spike.end) < returned * spike.height)
                return is_force_ || spike.height < absurd_factor * size_ ? std::optional(spike)
                                                                         : std::nullopt;
            spike.height = std::max(spike.height, offset(spike.end));
        }
        return std::nullopt;
    }

    const History& history_;
    double size_;
    bool is_force_;
    std::vector<Spike> found_, all_;
};

}  // namespace

std::vector<Spike> bridge_spikes(History& history) {
    const SpikeSearch search(history);
    std::vector<Spike> spikes = search.recur(search.all()) ? search.large() : search.all();
    if (search.recur(spikes)) return {};
    const std::vector<double>& time = history.time;
    for (const Spike& spike : spikes) {
        const std::size_t before = spike.first - 1;
        const std::size_t after = spike.end < time.size() ? spike.end : before;
        for (std::vector<Vec3>* column : {&history.velocity, &history.force, &history.spin}) {
            for (std::size_t row = spike.first; row < std::min(spike.end, column->size()); ++row) {
                const double share =
                    after == before ? 0 : (time[row] - time[before]) / (time[after] - time[before]);
                (*column)[row] = (1 - share) * (*column)[before] + share * (*column)[after];
            }
        }
    }
    return spikes;
}

std::vector<Spike> find_recurring_spikes(const History& history) {
    const SpikeSearch search(history);
    return search.recur(search.large()) ? search.large() : std::vector<Spike>{};
}

}  // namespace spherebench::metrics
