#include <algorithm>

#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// A position that changes by more than this beyond its due has wrapped, or its window was shifted.
constexpr double least_jump = 2;

double range_of(const std::vector<double>& values, std::size_t first = 0) {
    const auto [low, high] = std::minmax_element(values.begin() + static_cast<long>(first), values.end());
    return *high - *low;
}

/// Positions along one axis, and the largest error of one, as from few digits.
struct Track {
    std::vector<double> places;
    double rounding = 0;

    double moved() const { return places.back() - places.front(); }
};

/// The path along one axis, told twice: by the positions, and by the velocities.
class Path {
public:
    Path(const History& history, int axis) : time_(history.time), summed_{0} {
        written_.places = unwrapped_.places = {history.position.front()[axis]};
        std::vector<double> surplus;
        for (std::size_t row = 1; row < history.size(); ++row) {
            const double step = time_[row] - time_[row - 1];
            const double before = history.velocity[row - 1][axis];
            const double now = history.velocity[row][axis];
            summed_.push_back(summed_.back() + step * (before + now) / 2);
            written_.places.push_back(history.position[row][axis]);
            surplus.push_back((history.position[row] - history.position[row - 1])[axis] / step -
                              (before + now) / 2);
            quadrature_ = std::max(quadrature_, std::abs(now - before) * step);
        }
        const double usual = median(surplus);
        double taken_out = 0;
        for (std::size_t row = 1; row < history.size(); ++row) {
            const double odd = (surplus[row - 1] - usual) * (time_[row] - time_[row - 1]);
            written_.rounding = std::max(written_.rounding, std::abs(odd));
            if (std::abs(odd) > least_jump) {
                taken_out += odd;
            } else {
                unwrapped_.rounding = std::max(unwrapped_.rounding, std::abs(odd));
            }
            unwrapped_.places.push_back(written_.places[row] - taken_out);
        }
    }

    std::optional<PositionMisfit> misfit(bool vertical) const {
        if (keeps_its_place()) return std::nullopt;
        for (const Track* track : {&written_, &unwrapped_}) {
            if (vertical ? follows_vertically(*track) : follows_sideways(*track)) return std::nullopt;
        }
        return PositionMisfit{vertical, unwrapped_.moved(), summed_.back()};
    }

private:
    double length() const { return time_.back() - time_.front(); }

    /// Whether the record ends in a frame that follows the sphere, however loosely.
    bool keeps_its_place() const {
        const auto half = static_cast<std::size_t>(
            std::lower_bound(time_.begin(), time_.end(), time_.back() - length() / 2) - time_.begin());
        constexpr double loose = 3,
                         held_share = 0.05;  // By so much a frame may lag behind the sphere.
        return range_of(written_.places, half) < loose ||
               range_of(unwrapped_.places, half) < held_share * range_of(summed_, half);
    }

    /// How far the track strays from `share` of the summed velocities, in a frame that moves at `speed`.
    double stray(const Track& track, double share, double speed) const {
        std::vector<double> gaps(time_.size());
        for (std::size_t row = 0; row < gaps.size(); ++row)
            gaps[row] = track.places[row] - share * summed_[row] - speed * (time_[row] - time_.front());
        return range_of(gaps) - 2 * track.rounding;
    }

    /// A solver moves the sphere by a rule of its own, which may stray by a few cells and a slow drift.
    static constexpr double own_offset = 0.25, own_drift = 0.002;
    double slack() const { return own_offset + 2 * quadrature_ + own_drift * length(); }

    /// A ripple that the rows alias adds up to a drift of its own size.
    bool follows_sideways(const Track& track) const {
        constexpr double aliased_share = 0.05, aliased_drift = 0.005;
        return stray(track, 1, 0) <= slack() + aliased_share * range_of(summed_) + aliased_drift * length();
    }

    /// An inflow holds the sphere up, more or less. Where a reader has taken one out of positions that stood
    /// still, nothing but its speed is left.
    bool follows_vertically(const Track& track) const {
        constexpr double share = 0.01;  // Of the fall: as much as the strict limit on its speed.
        constexpr double near_speed = 0.3,
                         straight = 0.01;  // That inflow is even, and near the speed.
        const double fall = summed_.back();
        const double held = (fall - track.moved()) / fall;
        const bool with_inflow = held > 0 && held < 2;
        return stray(track, 1, 0) <= slack() + share * std::abs(fall) ||
               (with_inflow && stray(track, 1, -held * fall / length()) <= slack()) ||
               (std::abs(held) < near_speed && stray(track, 0, track.moved() / length()) <= straight);
    }

    const std::vector<double>& time_;
    std::vector<double> summed_;
    Track written_;
    Track unwrapped_;
    /// A bound on the error of the sum, where the rows are far apart.
    double quadrature_ = 0;
};

}  // namespace

std::optional<PositionMisfit> find_position_misfit(const History& history, bool has_sideways) {
    // Between rows further apart, a wrap cannot be told from the way. Few rows have no usual step.
    constexpr double widest_step = 2.01, fewest_rows = 10;
    const auto rows = static_cast<double>(history.size());
    const bool dense = history.span().length() <= widest_step * rows;
    if (history.position.empty() || rows < fewest_rows || !dense) return std::nullopt;
    for (int axis = 2; axis >= (has_sideways ? 0 : 2); --axis) {
        if (const auto misfit = Path(history, axis).misfit(axis == 2)) return misfit;
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
