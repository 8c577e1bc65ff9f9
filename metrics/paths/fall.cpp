#include "spherebench/metrics/paths/fall.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/paths/rows.hpp"

namespace spherebench::metrics {
namespace {

/// The averaging time. It hides a grid's ripple, and is short compared with the time scale of the fall.
constexpr double fall_bin = 0.5;

History binned_fall(const History& history, Window span) {
    return resample(history, span, std::max(fall_bin, span.length() / 1e4));
}

}  // namespace

std::optional<double> fall_speed_at(const History& history, double time, double widest_gap) {
    const Window span = history.span();
    if (history.size() < 3 || span.start > time || span.end < time ||
        longest_gap(history, {time - 1e-9, time + 1e-9}) > widest_gap)
        return std::nullopt;
    std::vector<double> distances;
    distances.reserve(history.size());
    for (const double at : history.time) distances.push_back(std::abs(at - time));
    std::nth_element(distances.begin(), distances.begin() + 2, distances.end());
    const double reach = std::max(fall_bin, distances[2]) + 1e-9;
    const History rows = slice(history, {time - reach, time + reach});
    std::vector<std::vector<double>> powers(3);
    std::vector<double> speeds;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (int power = 0; power < 3; ++power)
            powers[power].push_back(std::pow(rows.time[row] - time, power));
        speeds.push_back(rows.velocity[row].z);
    }
    return least_squares(powers, speeds).coefficients.front();
}

Curve fall_curve(const History& history, double interval) {
    const History rows = thin(history, interval);
    Curve curve{"fall", {"t", "u_pV"}};
    for (std::size_t row = 0; row < rows.size(); ++row) curve.add_row({rows.time[row], rows.velocity[row].z});
    return curve;
}

double stray_motion(const History& history) {
    const History even = binned_fall(history, history.span());
    constexpr double radius = 0.5, slowest = 1e-3;  // A slower sphere has not moved, but for round-off.
    double largest = 0;
    double fastest = slowest;
    for (const Vec3 velocity : even.velocity) {
        largest = std::max(largest, horizontal(velocity));
        fastest = std::max(fastest, std::abs(velocity.z));
    }
    for (const Vec3 spin : even.spin) largest = std::max(largest, radius * norm(spin));
    return largest / fastest;
}

bool leaves_rest_at(const History& history, double time) {
    constexpr double moment = 0.1;  // Long enough to show the acceleration through rounded digits.
    // A margin on the measured acceleration, because the Basset force makes the very first acceleration the
    // largest.
    constexpr double brisker = 1.5;
    constexpr double step = 0.02;  // Some codes stamp a step with the time at which it began.
    if (history.size() < 2) return false;
    const std::vector<double>& times = history.time;
    const double delay = times[0] - time;
    const double spacing = times[1] - times[0];
    if (delay < -1e-9 * std::abs(time) || delay > std::max(moment, 2 * spacing)) return false;
    const auto later = static_cast<std::size_t>(
        std::lower_bound(times.begin(), times.end() - 1, times[0] + moment) - times.begin());
    const double acceleration =
        std::abs(history.velocity[later].z - history.velocity[0].z) / (times[later] - times[0]);
    return std::abs(history.velocity[0].z) <= brisker * acceleration * (delay + std::min(spacing, step));
}

std::optional<Landing> find_landing(const History& history, double clearance) {
    // Fractions of the peak speed so far. Ripple never takes the speed below `slowed`, and a bounce never
    // takes it above `wild`.
    constexpr double full = 0.95, slowed = 0.88, at_rest = 0.1, rebound = 0.05, wild = 1.2;
    constexpr double shortest_fall = 1;  // Diameters.
    // The diameters before the floor in which the speed is watched. They cover more than a period of any
    // natural oscillation.
    constexpr double watched = 12;
    constexpr std::size_t braking_rows = 4;  // Fewer do not show a gradual stop.
    const std::vector<Vec3>& velocity = history.velocity;
    const auto way_to = [&](std::size_t row) {
        return (history.time[row] - history.time[row - 1]) * (velocity[row].z + velocity[row - 1].z) / 2;
    };
    double way = 0, furthest = 0;
    for (std::size_t row = 1; row < velocity.size(); ++row) {
        way += way_to(row);
        if (std::abs(way) > std::abs(furthest)) furthest = way;
    }
    const double sense = std::copysign(1.0, furthest);
    const double whole = std::abs(furthest);
    if (!std::isfinite(way) || whole < shortest_fall) return std::nullopt;
    const double near_floor = std::max(whole - clearance, whole / 2);
    const double watch_from = std::max(near_floor - watched, whole / 4);

    Landing landing;
    double peak = 0, least = HUGE_VAL;
    std::size_t braking = 0;
    way = 0;
    for (std::size_t row = 1; row < velocity.size(); ++row) {
        way += sense * way_to(row);
        if (landing.free_rows == 0 && way > near_floor) landing.free_rows = row;
        if (peak == 0 && way < watch_from) continue;
        const double speed = sense * velocity[row].z;
        const bool had_slowed = least < slowed * peak;
        if (!had_slowed && speed >= full * peak) {
            peak = std::max(peak, speed);
            least = speed, braking = 0, landing.time = history.time[row];
            continue;
        }
        if (speed >= full * peak || !(norm(velocity[row]) < wild * peak)) return std::nullopt;
        least = std::min(least, speed);
        if (least < slowed * peak && landing.free_rows == 0) return std::nullopt;
        if (least > at_rest * peak) ++braking;
    }
    if (!(least < slowed * peak)) return std::nullopt;
    landing.is_certain = least < -rebound * peak || (least < at_rest * peak && braking >= braking_rows);
    return landing;
}

std::optional<double> find_surge(const History& history) {
    // The fraction of the speed that must be lost. An oscillation of ±3% loses 6%. Ripple loses under 2%, or
    // 5% if sparse rows alias it.
    constexpr double lost = 0.04, lost_if_sparse = 0.07;
    constexpr std::size_t averaged = 4;  // Bins; a time unit.
    const std::vector<RowBin> bins = bin_rows(history, history.velocity, StartUp(history).first_steps);
    const double limit =
        usual_size(history) * (history.size() >= rows_of_a_dense_bin * bins.size() ? lost : lost_if_sparse);
    double peak = 0, trough = 0, time = 0;
    for (std::size_t first = 0; first + averaged <= bins.size(); ++first) {
        double speed = 0;
        for (std::size_t i = 0; i < averaged; ++i) speed += std::abs(bins[first + i].mean.z) / averaged;
        if (peak - trough > limit && speed - trough > limit / 2) return time;
        if (speed > peak) peak = trough = speed;
        if (speed < trough) trough = speed, time = bins[first + averaged / 2].time;
    }
    return std::nullopt;
}

double furthest_fall(const History& history) {
    const std::size_t finite = first_not_finite(history).value_or(history.size());
    double way = 0, furthest = 0;
    for (std::size_t row = 1; row < finite; ++row) {
        way += (history.time[row] - history.time[row - 1]) *
               (history.velocity[row].z + history.velocity[row - 1].z) / 2;
        furthest = std::max(furthest, std::abs(way));
    }
    return furthest;
}

Approach approach_floor(const History& history, double limit) {
    const std::size_t finite = first_not_finite(history).value_or(history.size());
    double distance = 0;
    for (std::size_t row = 1; row < finite; ++row) {
        const double elapsed = history.time[row] - history.time.front();
        const double speed = std::abs(history.velocity[row].z);
        const double before = std::abs(history.velocity[row - 1].z);
        const double further = distance + (history.time[row] - history.time[row - 1]) * (speed + before) / 2;
        // The speed is compared with its mean so far, which no single row can distort. A sudden rise is a
        // fault, so it must not be cut off as the end of the fall. After falling one diameter, a free
        // sphere's speed does not change by a factor of two.
        constexpr double under_way = 1, leap = 2;
        const bool has_slowed = distance > under_way && speed < distance / elapsed / leap;
        if ((further > limit && speed < leap * before) || has_slowed) return {row, distance};
        distance = further;
    }
    return {history.size(), distance};
}

Peak find_peak(const History& history, Window span) {
    const History even = binned_fall(history, span);
    Peak peak{.last = even.velocity.back().z};
    for (const Vec3 velocity : even.velocity) {
        if (std::abs(velocity.z) > std::abs(peak.fastest)) peak.fastest = velocity.z;
    }
    return peak;
}

}  // namespace spherebench::metrics
