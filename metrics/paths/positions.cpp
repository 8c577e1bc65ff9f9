#include <algorithm>
#include <array>

#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

double range_of(const std::vector<double>& values, std::size_t first = 0) {
    const auto [low, high] = std::minmax_element(values.begin() + static_cast<long>(first), values.end());
    return *high - *low;
}

/// Positions along one axis.
struct Track {
    std::vector<double> places;
    /// The largest errors of a step, in falling order.
    std::array<double, 4> errors{};
    bool repeats = false;

    void add_error(double error) {
        if (error <= errors.back()) return;
        errors.back() = error;
        std::ranges::sort(errors, std::greater());
    }
    /// An estimate of the positions' rounding error. Rounding affects many steps or repeats a position, so
    /// otherwise the three largest errors are ignored.
    double rounding() const { return repeats ? errors.front() : errors.back(); }
    double moved() const { return places.back() - places.front(); }
};

/// The path along one axis, both from the written positions and from the integrated velocities. Both are
/// sampled about every half time unit.
class Path {
public:
    Path(const History& history, int axis) {
        constexpr double interval = 0.49, most_places = 1e5;
        // A step that is wrong by over `least_wrap` has crossed a periodic boundary. A moving window causes
        // smaller shifts. Those are at least a cell, oppose the motion, and are far larger than the expected
        // step.
        constexpr double least_wrap = 2, least_shift = 0.01, shift_over_due = 3;
        const std::vector<double>& time = history.time;
        const auto step_to = [&](std::size_t row) {
            return history.position[row][axis] - history.position[row - 1][axis];
        };
        const auto due_at = [&](std::size_t row) {
            return (time[row] - time[row - 1]) *
                   (history.velocity[row - 1][axis] + history.velocity[row][axis]) / 2;
        };
        std::vector<double> surplus;
        for (std::size_t row = 1; row < time.size(); row += time.size() / 1000 + 1)
            surplus.push_back((step_to(row) - due_at(row)) / (time[row] - time[row - 1]));
        const double usual = median(surplus);
        const double spacing = std::max(interval, history.span().length() / most_places);
        row_spacing_ = history.span().length() / static_cast<double>(time.size());
        double sum = 0;
        double taken_out = 0;
        for (std::size_t row = 0; row < time.size(); ++row) {
            if (row > 0) {
                const double lapse = time[row] - time[row - 1];
                const double step = step_to(row);
                const double due = due_at(row);
                const double odd = step - due - usual * lapse;
                sum += due;
                quadrature_ =
                    std::max(quadrature_,
                             std::abs(history.velocity[row][axis] - history.velocity[row - 1][axis]) * lapse);
                written_.add_error(std::abs(odd));
                written_.repeats = unwrapped_.repeats = written_.repeats || (step == 0 && due != 0);
                if (std::abs(odd) > least_wrap ||
                    (step * due < 0 &&
                     std::abs(odd) > std::max(least_shift, shift_over_due * std::abs(due)))) {
                    taken_out += odd;
                    ++wraps_, largest_wrap_ = std::max(largest_wrap_, std::abs(odd)),
                              after_wrap_ = history.position[row][axis];
                } else {
                    unwrapped_.add_error(std::abs(odd));
                }
                if (time[row] < time_.back() + spacing && row + 1 < time.size()) continue;
            }
            time_.push_back(time[row]);
            summed_.push_back(sum);
            written_.places.push_back(history.position[row][axis]);
            unwrapped_.places.push_back(history.position[row][axis] - taken_out);
        }
    }

    std::optional<PositionMisfit> misfit(bool vertical, bool is_plain_fall) const {
        if (keeps_its_place(vertical || is_plain_fall) && !(vertical && freezes())) return std::nullopt;
        const bool may_wrap = !starts_anew(vertical);
        for (const Track* track : {&written_, &unwrapped_}) {
            if ((may_wrap || track == &written_) &&
                (vertical ? follows_vertically(*track) : follows_sideways(*track)))
                return std::nullopt;
        }
        // Report the worst part if it holds much of the misfit, and otherwise the whole record.
        const Track& track = may_wrap ? unwrapped_ : written_;
        const std::vector<double> gaps = gaps_of(track, 1, 0);
        std::size_t first = 0;
        std::size_t last = gaps.size() - 1;
        double worst = std::abs(gaps.back() - gaps.front()) / 2;
        for (std::size_t i = part; i < gaps.size(); ++i) {
            if (std::abs(gaps[i] - gaps[i - part]) <= worst) continue;
            worst = std::abs(gaps[i] - gaps[i - part]);
            first = i - part, last = i;
        }
        return PositionMisfit{vertical,
                              {time_[first], time_[last]},
                              track.places[last] - track.places[first],
                              summed_[last] - summed_[first]};
    }

private:
    /// The number of samples in a part of the record, which is about 10 time units.
    static constexpr std::size_t part = 20;
    /// A solver integrates the position by its own rule, which may differ from ours by a few cells and a slow
    /// drift.
    static constexpr double own_offset = 0.25, own_drift = 0.002;
    /// A ripple that the rows alias adds up to a drift of its own size.
    static constexpr double aliased_share = 0.05, aliased_drift = 0.005;

    double length() const { return time_.back() - time_.front(); }
    double slack(double duration) const { return own_offset + 2 * quadrature_ + own_drift * duration; }

    /// A frame that follows the sphere has caught up with it by the end of the record's first quarter.
    std::size_t caught_up() const {
        return static_cast<std::size_t>(std::ranges::lower_bound(time_, time_.front() + length() / 4) -
                                        time_.begin());
    }

    /// Whether the frame follows the sphere, however loosely.
    bool keeps_its_place(bool is_straight) const {
        // A frame may lag by 3 diameters, but in a straight fall only by a fraction of the distance. On a
        // long path, it may lag by `held_share` of the distance.
        constexpr double loose = 3, loose_share = 0.15, held_share = 0.05;
        const double way = range_of(summed_, caught_up());
        const double lag =
            is_straight ? std::min(loose, own_offset + written_.rounding() + loose_share * way) : loose;
        return range_of(written_.places, caught_up()) < lag ||
               range_of(unwrapped_.places, caught_up()) < held_share * way;
    }

    /// Whether the positions follow the velocities beyond that quarter, and then never change again.
    bool freezes() const {
        std::size_t last = time_.size() - 1;
        while (last > 0 && written_.places[last - 1] == written_.places.back()) --last;
        return last > caught_up() && last + 1 < time_.size() &&
               std::abs(written_.places[last - 1] - written_.places.front() - summed_[last - 1]) < own_offset;
    }

    /// Whether the position was reset, and not wrapped: after its last jump, the sphere travels further than
    /// the largest jump. Sideways a sphere may do that anyway, so there the only jump must also lead back to
    /// the starting position.
    bool starts_anew(bool vertical) const {
        // A moving window would have shifted again after about the same distance.
        constexpr double further = 1.2;
        const bool is_reset =
            wraps_ == 1 && std::abs(after_wrap_ - written_.places.front()) < slack(0) + 2 * row_spacing_;
        return (is_reset || (vertical && wraps_ > 0)) &&
               std::abs(written_.places.back() - after_wrap_) > further * largest_wrap_ + slack(0);
    }

    /// The track minus `share` times the integrated velocity, in a frame that moves at `speed`.
    std::vector<double> gaps_of(const Track& track, double share, double speed) const {
        std::vector<double> gaps(time_.size());
        for (std::size_t i = 0; i < gaps.size(); ++i)
            gaps[i] = track.places[i] - share * summed_[i] - speed * (time_[i] - time_.front());
        return gaps;
    }

    /// Whether the track strays by at most `allowed` in all, and by little in each part.
    bool follows(const Track& track, double speed, double allowed) const {
        const std::vector<double> gaps = gaps_of(track, 1, speed);
        const double rounding = 2 * track.rounding();
        for (std::size_t i = part; i < gaps.size(); ++i) {
            const double duration = time_[i] - time_[i - part];
            if (std::abs(gaps[i] - gaps[i - part]) >
                rounding + slack(duration) + aliased_drift * duration +
                    aliased_share * std::abs(summed_[i] - summed_[i - part]))
                return false;
        }
        return range_of(gaps) <= rounding + allowed;
    }

    bool follows_sideways(const Track& track) const {
        return follows(track, 0,
                       slack(length()) + aliased_share * range_of(summed_) + aliased_drift * length());
    }

    /// An inflow changes the mean speed alone, but a wrong unit of length scales its fluctuations too.
    bool has_other_scale(const Track& track) const {
        // With less variance, or a weaker correlation, the scale cannot be told.
        constexpr double least_variance = 1e-6, explained = 0.8;
        const double margin = 0.05 + row_spacing_ * row_spacing_ / 6;  // Twice the trapezoid rule's error.
        double product = 0, written = 0, summed = 0;
        for (std::size_t i = 1; i < time_.size(); ++i) {
            const double lapse = time_[i] - time_[i - 1];
            const double a = track.places[i] - track.places[i - 1] - lapse * track.moved() / length();
            const double b = summed_[i] - summed_[i - 1] - lapse * summed_.back() / length();
            product += a * b / lapse, written += a * a / lapse, summed += b * b / lapse;
        }
        // Both have noise, so the true factor lies between the slopes of the two regressions.
        return summed > least_variance * length() && product * product > explained * written * summed &&
               (product / summed > 1 + margin || written / product < 1 - margin);
    }

    /// The heights may be those in a frame with an inflow, which roughly holds the sphere in place. If a
    /// reader has subtracted the inflow from constant heights, they form a straight line with the inflow's
    /// speed.
    bool follows_vertically(const Track& track) const {
        constexpr double share = 0.01;  // Of the fall: as much as the strict limit on its speed.
        // Such an inflow is constant, and near the settling speed.
        constexpr double near_speed = 0.3, straight = 0.01;
        const double fall = summed_.back();
        const double held = (fall - track.moved()) / fall;
        const bool with_inflow = held > 0 && held < 2 && !has_other_scale(track);
        return follows(track, 0, slack(length()) + share * std::abs(fall)) ||
               (with_inflow && follows(track, -held * fall / length(), slack(length()))) ||
               (std::abs(held) < near_speed &&
                range_of(gaps_of(track, 0, track.moved() / length())) <= straight + 2 * track.rounding());
    }

    std::vector<double> time_;
    std::vector<double> summed_;
    Track written_;
    Track unwrapped_;
    double row_spacing_ = 0;
    /// A bound on the error of integrating the velocity, which matters if the rows are far apart.
    double quadrature_ = 0;
    std::size_t wraps_ = 0;
    double largest_wrap_ = 0, after_wrap_ = 0;
};

}  // namespace

std::optional<PositionMisfit> find_position_misfit(const History& history, bool has_sideways,
                                                   bool is_plain_fall) {
    // With sparser rows, a wrap cannot be told from the motion. With fewer rows, there is no typical step.
    constexpr double widest_step = 2.01, fewest_rows = 10;
    const auto rows = static_cast<double>(history.size());
    const bool dense = history.span().length() <= widest_step * rows;
    if (history.position.empty() || rows < fewest_rows || !dense) return std::nullopt;
    for (int axis = 2; axis >= (has_sideways ? 0 : 2); --axis) {
        if (const auto misfit = Path(history, axis).misfit(axis == 2, is_plain_fall)) return misfit;
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
