#include "spherebench/harness/import/history/heights.hpp"

#include <algorithm>
#include <cmath>

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;
using metrics::Vec3;

/// Of the greatest speed: the error from rounding that is aimed at, which is less than a settled record may
/// still change by; and the error that is accepted, which is half of the strict limit.
constexpr double wanted_rounding_error = 5e-4, largest_rounding_error = 5e-3;
/// Intervals are joined up to this time. A longer one would blur the start from rest.
constexpr double longest_joined_time = 0.25;

/// The step to which the largest of the values are rounded, as decimals or in single precision.
double step_of_digits(const std::vector<double>& values) {
    double largest = 0;
    for (const double value : values)
        largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
    if (!std::isnormal(largest)) return 0;
    constexpr int most_digits = 12;
    // A last value of just 10 or 100 does not show the digits of the others.
    const double decade = std::pow(10, std::ceil(std::log10(largest)) - 1);
    double step = decade;
    for (int digits = 1; digits <= most_digits; ++digits, step /= 10) {
        const auto fits = [&](double value) {
            return !(std::abs(value) >= decade) || std::abs(std::remainder(value / step, 1)) < 1e-3;
        };
        if (std::ranges::all_of(values, fits)) return step;
    }
    const auto is_single = [](double value) {
        return std::abs(value) < 1e38 && value == static_cast<float>(value);
    };
    return std::ranges::all_of(values, is_single) ? std::ldexp(1, std::ilogb(largest) - 23) : 0;
}

/// Times such as 0.01, 0.02 have few digits, and yet are exact. Rounded ones make the spacing flicker by
/// their last digit, and the speed with it.
bool has_rounded_times(const RawRows& rows, double step) {
    const std::vector<double>& times = rows.time;
    std::size_t flickers = 0, of_speed = 0;
    for (std::size_t row = 2; row < times.size(); ++row) {
        const double earlier = times[row - 1] - times[row - 2], later = times[row] - times[row - 1];
        const double change = std::abs(later - earlier);
        if (!(change > step / 2 && change < 2.5 * step)) continue;
        const Vec3 before = 1 / earlier * (rows.position[row - 1] - rows.position[row - 2]);
        const Vec3 after = 1 / later * (rows.position[row] - rows.position[row - 1]);
        ++flickers;
        of_speed += norm(after - before) >= change / later / 2 * norm(after) ? 1 : 0;
    }
    constexpr std::size_t few_changes = 4;  // A solver may change its time step this often.
    return flickers > few_changes && 2 * of_speed > flickers;
}

/// Whether the values advance by exactly the same amount in each unit of time.
bool is_straight_line(const std::vector<double>& values, const std::vector<double>& times, double step) {
    const double speed = (values.back() - values.front()) / (times.back() - times.front());
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (!(std::abs(values[row] - values.front() - speed * (times[row] - times.front())) < step / 100))
            return false;
    }
    return true;
}

/// Whether the change from row to row goes up and down by the last digit, as rounding makes it.
bool flickers_by(const std::vector<double>& values, double step) {
    std::size_t turns = 0;
    double last = 0;
    for (std::size_t row = 2; row < values.size(); ++row) {
        const double bend = values[row] - 2 * values[row - 1] + values[row - 2];
        if (!(std::abs(bend) > step / 2)) continue;
        turns += bend * last < 0 ? 1 : 0;
        last = bend;
    }
    return turns > 2;
}

/// Undoes the jumps of a sphere that leaves a periodic box and enters it on the other side. Such a jump spans
/// the whole range of the coordinate, and the sphere goes on as before. Returns their number.
std::size_t unwrap_positions(History& rows) {
    constexpr double narrowest_box = 1.5, of_range = 0.8, alike = 0.2;
    std::size_t jumps = 0;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
        std::vector<double> written(rows.size());
        for (std::size_t row = 0; row < rows.size(); ++row) written[row] = rows.position[row].*axis;
        const auto [lowest, highest] = std::ranges::minmax(written);
        const auto speed = [&](std::size_t row) {
            return (written[row] - written[row - 1]) / (rows.time[row] - rows.time[row - 1]);
        };
        double shift = 0;
        for (std::size_t row = 2; row < rows.size(); ++row) {
            const double jump = written[row] - written[row - 1];
            if (std::abs(jump) > std::max(narrowest_box, of_range * (highest - lowest))) {
                const double before = speed(row - 1), after = row + 1 < rows.size() ? speed(row + 1) : before;
                const double way = (before + after) / 2 * (rows.time[row] - rows.time[row - 1]);
                // In the last row, only the place shows that it is a box's edge and no divergence.
                const bool is_inside = row + 1 < rows.size() || jumps > 0;
                if (is_inside && jump * way < 0 && std::abs(after - before) < alike * std::abs(before)) {
                    shift += way - jump;
                    ++jumps;
                }
            }
            rows.position[row].*axis += shift;
        }
    }
    return jumps;
}

/// Over stretches of about a time unit, which no rounding disturbs.
double greatest_speed(const History& rows) {
    const double stretch = std::min(1.0, rows.span().length() / 4);
    double greatest = 0;
    for (std::size_t first = 0, row = 1; row < rows.size(); ++row) {
        const double time = rows.time[row] - rows.time[first];
        if (time < stretch) continue;
        greatest = std::max(greatest, norm(rows.position[row] - rows.position[first]) / time);
        first = row;
    }
    return greatest;
}

/// The mean velocities of intervals of at least this length. Each spans an odd number of rows' spacings, so
/// that a swing from row to row still shows. `lengths` gets their lengths.
History interval_means(const History& rows, double shortest, std::vector<double>& lengths) {
    History means;
    for (std::size_t first = 0, last = 1; last < rows.size(); last += 2) {
        const double length = rows.time[last] - rows.time[first];
        if (length < shortest) continue;
        const auto middle = [&](const auto& column) {
            return 0.5 * (column[(first + last) / 2] + column[(first + last) / 2 + 1]);
        };
        lengths.push_back(length);
        means.time.push_back((rows.time[first] + rows.time[last]) / 2);
        means.velocity.push_back(1 / length * (rows.position[last] - rows.position[first]));
        means.position.push_back(middle(rows.position) +
                                 (means.time.back() - middle(rows.time)) * means.velocity.back());
        if (!rows.spin.empty()) means.spin.push_back(middle(rows.spin));
        first = last--;
    }
    return means;
}

/// The mean over an interval h exceeds the value at its middle by h^2/24 of the second derivative. That is
/// taken off where it has one sign in three successive rows, so that no jump or noise is made larger.
void correct_for_curvature(History& means, const std::vector<double>& lengths) {
    const std::size_t count = means.size();
    if (count < 4) return;
    const std::vector<double>& t = means.time;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
        const auto slope = [&](std::size_t i) {
            return (means.velocity[i + 1].*axis - means.velocity[i].*axis) / (t[i + 1] - t[i]);
        };
        std::vector<double> bends(count);
        for (std::size_t i = 1; i + 1 < count; ++i)
            bends[i] = 2 * (slope(i) - slope(i - 1)) / (t[i + 1] - t[i - 1]);
        bends.front() = bends[1];
        bends.back() = bends[count - 2];
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t centre = std::clamp<std::size_t>(i, 1, count - 2);
            const auto [least, most] = std::minmax({bends[centre - 1], bends[centre], bends[centre + 1]});
            if (!(least * most > 0)) continue;
            const double bound = 3 * std::min(std::abs(least), std::abs(most));
            means.velocity[i].*axis -= lengths[i] * lengths[i] / 24 * std::clamp(bends[i], -bound, bound);
        }
    }
}

/// A start from rest gets its first row, at the time `start`. If the first interval holds much of the
/// acceleration, its mean is not the speed at its middle, and it is left out.
void mind_the_start(History& means, const History& rows, double greatest) {
    if (means.size() < 2) return;
    constexpr double resolved = 0.25, gains = 1.01;  // Of the greatest speed, and of the first one.
    const double first = means.velocity[0].z, second = means.velocity[1].z;
    const double start = rows.time.front();
    const double at_start =
        first - (second - first) * (means.time[0] - start) / (means.time[1] - means.time[0]);
    const auto for_each_column = [&](auto change) {
        change(means.time, start);
        change(means.velocity, Vec3());
        change(means.position, rows.position.front());
        if (!rows.spin.empty()) change(means.spin, rows.spin.front());
    };
    if (std::abs(first) > resolved * greatest) {
        if (second / first > gains) for_each_column([](auto& column, auto) { column.erase(column.begin()); });
    } else if (std::abs(at_start) <= std::abs(first) / 2 || first == 0) {
        for_each_column([](auto& column, auto value) { column.insert(column.begin(), value); });
    }
}

}  // namespace

Rounding find_rounding(const Recording& recording) {
    const RawRows& rows = recording.rows;
    Rounding rounding;
    std::vector<double> values(rows.size());
    for (int axis = 0; axis < 3; ++axis) {
        for (std::size_t row = 0; row < rows.size(); ++row) values[row] = rows.position[row][axis];
        // A sideways position that never changes does not show its digits.
        const bool is_vertical = axis == recording.options.up.back() - 'x';
        if (std::ranges::count(values, values.front()) == std::ssize(values)) continue;
        const double step = step_of_digits(values);
        const auto [lowest, highest] = std::ranges::minmax(values);
        // Values such as 0.01, 0.02 may be exact, however few digits they need.
        if (is_straight_line(values, rows.time, step)) {
            rounding.position = std::max(rounding.position, step / static_cast<double>(rows.size()));
        } else if (is_vertical || (highest - lowest > 1.5 * step && flickers_by(values, step))) {
            rounding.position = std::max(rounding.position, step);
        }
    }
    const double step = recording.options.time_step ? 0 : step_of_digits(rows.time);
    if (has_rounded_times(rows, step)) rounding.time = step;
    return rounding;
}

bool derive_drift(History& rows, Rounding rounding) {
    // In diameters. A frame that follows the sphere hides its drift, so less than this shows nothing.
    constexpr double least_drift = 0.01;
    if (rows.size() < 2 || first_not_finite(rows)) return false;
    History path{.time = rows.time, .position = rows.position};
    unwrap_positions(path);
    const auto is_away = [&](Vec3 place) { return horizontal(place - path.position.front()) > least_drift; };
    if (std::ranges::none_of(path.position, is_away)) return false;
    double greatest = 0;
    for (const Vec3 velocity : rows.velocity) greatest = std::max(greatest, std::abs(velocity.z));
    const double blur = greatest > 0 ? rounding.position / greatest + rounding.time : 0;
    const double reach =
        std::clamp(blur / wanted_rounding_error, std::min(longest_joined_time, rows.span().length() / 4),
                   rows.span().length() / 4) /
        2;
    for (std::size_t row = 0, first = 0, last = 0; row < rows.size(); ++row) {
        while (first + 1 < row && rows.time[first + 1] <= rows.time[row] - reach) ++first;
        while (last + 1 < rows.size() && (last <= row || rows.time[last] < rows.time[row] + reach)) ++last;
        const Vec3 mean =
            1 / (rows.time[last] - rows.time[first]) * (path.position[last] - path.position[first]);
        rows.velocity[row] = {mean.x, mean.y, rows.velocity[row].z};
    }
    return true;
}

std::string differentiate(History& rows, Rounding rounding, const std::string& name) {
    if (rows.size() < 2)
        throw InputError("{}: holds one position and no velocity. Give the rows of the whole fall", name);
    std::string sentence = "The file has no velocity, so that was computed from the change of position";
    // The verdict names a row that is not finite, so every row stays.
    rows.velocity.resize(rows.size());
    if (first_not_finite(rows)) return sentence + ".";
    const std::size_t jumps = unwrap_positions(rows);
    const double greatest = greatest_speed(rows);
    // The time in which the sphere moves by as much as the rounding may be off.
    const double blur = greatest > 0 ? rounding.position / greatest + rounding.time : 0;
    const double spacing = rows.span().length() / static_cast<double>(rows.size() - 1);
    const double shortest =
        std::min({blur / wanted_rounding_error, longest_joined_time, rows.span().length() / 4});
    if (const double error = blur / std::max(shortest, spacing); error > largest_rounding_error) {
        throw InputError(
            "{}: has no velocity, and its positions and times have too few digits to give one: it would be "
            "uncertain by {:.2g}%. Write more digits, or write the velocity too",
            name, 100 * error);
    }
    std::vector<double> lengths;
    History means = interval_means(rows, shortest, lengths);
    if (means.size() == 0) means = interval_means(rows, 0, lengths);
    sentence +=
        means.size() + 1 == rows.size()
            ? " from row to row."
            : fmt::format(" over {:.2g} time units, as its digits are too few for a shorter time.", shortest);
    correct_for_curvature(means, lengths);
    mind_the_start(means, rows, greatest);
    rows = std::move(means);
    if (jumps > 0) sentence += fmt::format(" Jumps across a periodic box were undone: {}.", jumps);
    return sentence;
}

}  // namespace spherebench::harness
