#include "spherebench/metrics/paths/outlook.hpp"

#include <algorithm>
#include <array>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/signals/limit.hpp"
#include "spherebench/metrics/signals/tail_fit.hpp"

namespace spherebench::metrics {
namespace {

/// The components whose final values are estimated: the vertical velocity, the horizontal velocity along and
/// across the drift, and the horizontal and vertical spin.
enum class Part { fall, drift, across, roll, twist };
constexpr std::array all_parts{Part::fall, Part::drift, Part::across, Part::roll, Part::twist};

/// A lasting oscillation above this fraction of the speed is not steady. Real codes show up to half of it.
constexpr double widest_swing = 0.02;
/// A shorter stretch shows no trend through a ripple.
constexpr double shortest_look = 5;

/// One part of the motion against time. Horizontal ones are taken along their direction at the record's end.
class PartOfMotion {
public:
    PartOfMotion(const History& history, Part part)
        : history_(history),
          column_(part == Part::roll || part == Part::twist ? &History::spin : &History::velocity) {
        if (part == Part::fall || part == Part::twist || (history.*column_).empty()) return;
        const Window end = history.tail(std::min(history.span().length() / 4, threshold::steady_time));
        const Vec3 mean = (resample(history, end, end.length()).*column_).front();
        direction_ = horizontal(mean) > 0 ? 1 / horizontal(mean) * Vec3{mean.x, mean.y, 0} : e_x;
        if (part == Part::across) direction_ = cross(e_z, direction_);
    }

    /// The last `length` time units, as means over bins.
    Signal tail(double length) const {
        constexpr double usual_bin = 0.25, fewest_bins = 24, most_bins = 2000;  // The last bounds the work.
        const History even = resample(history_, history_.tail(length),
                                      std::clamp(usual_bin, length / most_bins, length / fewest_bins));
        return component(even, even.*column_, direction_);
    }

    /// The final value, estimated from the last `share` of the record.
    Limit limit(double share) const {
        const double whole = history_.span().length();
        return find_limit(tail(share * whole), std::max(drift_horizon, whole));
    }

private:
    const History& history_;
    std::vector<Vec3> History::*column_;
    Vec3 direction_ = e_z;
};

/// The largest smoothed residual of the fit in the last `length` time units. The two ends are left out,
/// because the smoothing does not remove the ripple there.
double wander_of(const Limit& limit, double length) {
    constexpr double cut = 1.5;  // The taper of without_ripple() has next to no weight further out.
    const Signal calm = without_ripple(limit.rest);
    const double start = std::max(calm.time.front() + cut, calm.time.back() - length);
    double largest = 0;
    for (std::size_t i = 0; i < calm.size(); ++i) {
        if (calm.time[i] >= start && calm.time[i] <= std::max(calm.time.back() - cut, start + calm.step()))
            largest = std::max(largest, std::abs(calm.value[i]));
    }
    return largest;
}

/// Whether the residual in the last quarter is much larger than anywhere before.
bool breaks_away(const Limit& limit, double least) {
    constexpr double further = 2.5;  // The peaks of noise and ripple differ by less.
    const std::vector<double>& rest = limit.rest.value;
    const auto late = rest.end() - std::ssize(rest) / 4;
    return largest_magnitude({late, rest.end()}) >
           std::max(least, further * largest_magnitude({rest.begin(), late}));
}

/// The estimated final value of one component, from the stretch of the record that shows it best.
struct Sighting {
    Limit limit;
    /// The share of the record that this stretch is.
    double share = 0.5;
    double wander = 0;
};

Sighting sight(const PartOfMotion& part, double length, double slow_swing) {
    const Limit half = part.limit(0.5);
    Sighting seen{half, 0.5, wander_of(half, threshold::steady_time)};
    if (!half.drifts && seen.wander < slow_swing) return seen;
    // An apparent trend is only a slow ripple if a longer stretch has no trend, and varied as much in its
    // earlier part.
    const auto range = [](auto first, auto last) {
        const auto [low, high] = std::minmax_element(first, last);
        return *high - *low;
    };
    for (const double share : {0.75, 1.0}) {
        const Limit longer = part.limit(share);
        const double wander = wander_of(longer, length);
        const std::vector<double>& rest = longer.rest.value;
        const auto middle = rest.end() - static_cast<long>(0.5 / share * static_cast<double>(rest.size()));
        if (!longer.drifts && wander < slow_swing && range(middle, rest.end()) < range(rest.begin(), middle))
            return {longer, share, wander};
    }
    if (length / 4 < shortest_look) return seen;
    // If the last quarter fits far better, the last half still contains a faster transient, which is over
    // now.
    constexpr double far_better = 3;
    const Limit quarter = part.limit(0.25);
    if (far_better * quarter.scatter >= half.scatter) return seen;
    const bool holds_a_period = length / 4 >= threshold::steady_time;
    return {quarter, 0.25, holds_a_period ? wander_of(quarter, threshold::steady_time) : seen.wander};
}

/// Whether an oscillation grows, as soon as it is larger than `least`.
bool swing_grows(const PartOfMotion& part, double length, double least) {
    // A fit finds false oscillations of up to these multiples of the residual and of the ripple.
    constexpr double clear = 5, beat = 3;
    constexpr double marked = 0.1, periods = 2.5;  // A growth must be 10% over so many periods to show.
    const TailFit fit = fit_tail(part.tail(length));
    return fit.amplitude > std::max({clear * fit.residual, beat * fit.ripple, least}) &&
           fit.oscillation_rate * length > marked && fit.frequency * length > periods;
}

/// Averages the window over each sixth of a diameter of the path. That removes most of a grid's ripple, which
/// repeats within a quarter of a diameter. The velocity is divided by its mean magnitude.
History without_grid_ripple(const History& history, Window window) {
    constexpr double bin_in_diameters = 1.0 / 6, finest = 0.02, coarsest = 0.5;
    const double speed = norm(resample(history, window, window.length()).velocity.front());
    History even =
        resample(history, window, std::fmax(finest, std::fmin(bin_in_diameters / speed, coarsest)));
    for (Vec3& velocity : even.velocity) velocity = (speed > 0 ? 1 / speed : 0) * velocity;
    return even;
}

/// The amplitude of the velocity's swing about a straight line, over the speed.
double swing_in(const History& history, Window window) {
    const History even = without_grid_ripple(history, window);
    std::vector<double> lags = even.time;
    for (double& lag : lags) lag -= window.end;
    double squares = 0;
    for (const Vec3 axis : {e_x, e_y, e_z}) {
        const LinearFit line = least_squares({std::vector<double>(even.size(), 1), lags},
                                             component(even, even.velocity, axis).value);
        squares += std::pow(root_mean_square(line.residual), 2);
    }
    return std::sqrt(2 * squares);
}

std::optional<Assessment> find_wide_swing(const History& history) {
    const Window end = history.tail(std::min(history.span().length() / 4, threshold::steady_time));
    const double swing = swing_in(history, end);
    if (!(swing > widest_swing)) return std::nullopt;
    const double growth = std::log(swing / swing_in(history, {end.start - end.length(), end.start}));
    constexpr double dying = -0.1;  // A smaller decay may be only the scatter between two stretches.
    if (!(growth < dying)) return Assessment{.window = end, .trend = Trend::lasting_swing, .swing = swing};
    const double rate = growth / end.length();
    return Assessment{.window = end,
                      .trend = Trend::decaying_oscillation,
                      .rate = rate,
                      .more_time = time_to_change(swing / widest_swing, rate),
                      .is_guess = true};
}

}  // namespace

std::optional<Outlook> find_outlook(const History& history, double slow_swing) {
    const double length = history.span().length();
    const double speed = std::abs(mean(PartOfMotion(history, Part::fall).tail(length / 4).value));
    const double negligible = threshold::settled * speed;
    constexpr double widest_gap = 2;  // The fastest swing of a path needs three rows a period.
    Outlook outlook{.is_calm = longest_gap(history, history.tail(std::min(length / 2, drift_horizon))) <=
                                   widest_gap &&
                               !find_wide_swing(history)};
    const Window end = history.tail(std::min(length / 2, 2 * threshold::steady_time));
    const double least_swing = std::max(threshold::round_off * speed, ripple_of_rows(history, end));
    double share = 1;
    for (const Part name : all_parts) {
        const PartOfMotion part(history, name);
        const double allowed = name == Part::fall ? slow_swing * speed : threshold::oscillating;
        const Sighting seen = sight(part, length, allowed);
        const Limit& limit = seen.limit;
        const double left = std::abs(limit.left);
        const bool is_bounded = (limit.slows || left < negligible) && !breaks_away(limit, negligible);
        if (name == Part::fall && !(is_bounded && limit.uncertainty < speed)) return std::nullopt;
        outlook.is_calm = outlook.is_calm && is_bounded && seen.wander < allowed &&
                          !swing_grows(part, end.length(), least_swing);
        // The checks of physics limit the spin far more tightly than the profiles limit a speed, so it must
        // be known better.
        const bool is_spin = name == Part::roll || name == Part::twist;
        outlook.excess =
            std::max(outlook.excess,
                     limit.uncertainty / (is_spin ? threshold::oscillating : threshold::uncertain * speed));
        if (left / speed > outlook.left) {
            outlook.left = left / speed;
            outlook.rate = limit.knows_rate ? limit.rate : 0;
        }
        if (name == Part::fall || left > negligible)
            share = std::min(share, seen.share / (limit.drifts ? 2 : 1));
        const auto keep = [&](double SteadyValues::*value) {
            outlook.end.*value = name == Part::fall ? limit.value : std::abs(limit.value);
            outlook.uncertainty.*value = limit.uncertainty;
        };
        if (name == Part::fall) keep(&SteadyValues::u_pV);
        if (name == Part::drift) keep(&SteadyValues::u_pH);
        if (name == Part::roll) keep(&SteadyValues::omega_pH);
    }
    outlook.window = history.tail(std::min(share * length, longest_mean));
    outlook.regime =
        outlook.end.u_pH < threshold::vertical ? Regime::steady_vertical : Regime::steady_oblique;
    outlook.excess =
        std::max(outlook.excess, outlook.uncertainty.u_pH / std::abs(outlook.end.u_pH - threshold::vertical));
    return outlook;
}

std::optional<Assessment> find_surge(const History& history, double frequency) {
    const Window end = history.tail(2 / frequency);
    const History even = without_grid_ripple(history, end);
    Signal rest = component(even, even.velocity, e_z);
    const Harmonics cycle(rest, frequency);
    for (std::size_t i = 0; i < rest.size(); ++i) rest.value[i] -= cycle.at(rest.time[i]);
    const double swing = std::sqrt(2.0) * root_mean_square(rest.value);
    if (!(swing > widest_swing)) return std::nullopt;
    return Assessment{.window = end, .frequency = frequency, .trend = Trend::lasting_swing, .swing = swing};
}

std::optional<Assessment> find_unrest(const History& history, double settled) {
    if (std::optional<Assessment> swing = find_wide_swing(history)) return swing;
    const PartOfMotion fall(history, Part::fall);
    const Limit half = fall.limit(0.5);
    const Limit quarter = fall.limit(0.25);
    const double excess =
        std::min(std::abs(half.left), std::abs(quarter.left)) / std::abs(settled * half.value);
    const bool is_slow = std::max(-half.rate, -quarter.rate) < 1 / drift_horizon;
    if (!(is_slow && half.left * quarter.left > 0 && excess > 1)) return std::nullopt;
    return Assessment{.window = history.tail(history.span().length() / 4),
                      .trend = Trend::drift,
                      .rate = quarter.rate,
                      .more_time = time_to_change(excess, quarter.rate),
                      .is_guess = true};
}

}  // namespace spherebench::metrics
