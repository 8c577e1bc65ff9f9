#include "spherebench/metrics/paths/integrity.hpp"

#include <algorithm>
#include <set>

#include "spherebench/metrics/regime.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// Crossing the cells of a usable grid shakes the sphere by less than this.
constexpr double largest_ripple = 0.012;

/// Of about a thousand rows, evenly picked.
double usual_speed(const History& history) {
    std::vector<double> speeds;
    for (std::size_t row = 0; row < history.size(); row += history.size() / 1000 + 1)
        speeds.push_back(norm(history.main()[row]));
    return median(speeds);
}

std::size_t row_at(const History& history, double time) {
    return static_cast<std::size_t>(std::lower_bound(history.time.begin(), history.time.end(), time) -
                                    history.time.begin());
}

/// One component's jumps over a block of rows.
struct Jumps {
    static constexpr std::size_t rows = 24;  ///< Noise alternates over so many rows only by rare chance.

    Jumps(const std::vector<Vec3>& column, int axis, std::size_t first) {
        std::vector<double> sizes;
        sizes.reserve(rows);
        double last = 0;
        for (std::size_t row = first + 2; row + 2 < first + rows; ++row) {
            // The fourth difference leaves a sawtooth whole, and next to nothing of a smooth motion.
            const double jump = (column[row - 2] - 4 * column[row - 1] + 6 * column[row] -
                                 4 * column[row + 1] + column[row + 2])[axis] /
                                16;
            alternate = alternate && (sizes.empty() || jump * last < 0);
            sizes.push_back(std::abs(last = jump));
        }
        size = median(sizes);
    }

    double size = 0;
    bool alternate = true;
};

/// The least height of an outlier. A last digit that flickers is none, so it must be several of those.
double least_height(const std::vector<Vec3>& column, int axis) {
    double digit = HUGE_VAL;
    std::size_t changes = 0;
    for (std::size_t row = 1; row < column.size(); ++row) {
        const double step = std::abs((column[row] - column[row - 1])[axis]);
        if (step == 0) continue;
        digit = std::min(digit, step);
        ++changes;
    }
    constexpr double digits = 2.5, least_changes = 10;  // Fewer changes may be the outliers themselves.
    return std::max(threshold::oscillating,
                    static_cast<double>(changes) > least_changes ? digits * digit : 0);
}

bool stands_alone(const std::vector<Vec3>& column, int axis, std::size_t row, double least) {
    const std::size_t after = row + 1 < column.size() ? row + 1 : row - 2;
    const double back = (column[row] - column[row - 1])[axis];
    const double ahead = (column[row] - column[after])[axis];
    const double height = std::min(std::abs(back), std::abs(ahead));
    if (back * ahead <= 0 || height < least || std::abs(back - ahead) > height / 2) return false;
    constexpr std::size_t around = 10, clear = 8;  // Noise stays under 8 times the median of nearby steps.
    std::vector<double> steps;
    for (std::size_t i = row - std::min(row - 1, around); i < std::min(row + around + 2, column.size()); ++i)
        steps.push_back(std::abs((column[i] - column[i - 1])[axis]));
    return height > clear * median(steps);
}

}  // namespace

std::optional<std::size_t> first_absurd_row(const History& history) {
    constexpr double absurd = 100;  // No start-up or kick comes near this factor.
    const double most = absurd * std::max(1.0, usual_speed(history));
    for (std::size_t row = 0; row < history.size(); ++row) {
        // A spin in degrees is a slip of units, which has its own hint.
        if (norm(history.main()[row]) > most ||
            (!history.spin.empty() && norm(history.spin[row]) > absurd * most))
            return row;
    }
    return std::nullopt;
}

std::optional<std::size_t> first_frozen_row(const History& history) {
    constexpr std::size_t least = 10;  // Rounding may repeat a few rows by chance.
    constexpr double moving = 0.1;     // A slower sphere may truly have come to rest.
    if (history.position.empty()) return std::nullopt;
    const auto repeats = [&](const std::vector<Vec3>& column, std::size_t row) {
        return norm(column[row] - column[row - 1]) == 0;
    };
    std::size_t last = history.size() - 1;
    while (last > 0 && repeats(history.position, last) && repeats(history.main(), last)) --last;
    if (last < least || last + least > history.size()) return std::nullopt;
    for (std::size_t row = last + 1 - least; row <= last; ++row) {
        if (repeats(history.position, row) || repeats(history.main(), row)) return std::nullopt;
    }
    return norm(history.main().back()) > moving ? std::optional(last) : std::nullopt;
}

std::optional<double> time_of_stop(const History& history) {
    constexpr std::size_t fewest_rows = 20, unit = 4;  // A fall and a rest must each last a time unit.
    constexpr double step = 0.25, least_fall = 0.2;    // A sphere that was never faster has not yet fallen.
    constexpr double at_rest = 0.1, at_speed = 0.8;    // Of the greatest speed; no regime varies so widely.
    if (history.size() < fewest_rows || !(history.span().length() > 1)) return std::nullopt;
    const History even = resample(history, history.span(), std::max(step, history.span().length() / 20000));
    const double fastest = largest_magnitude(component(even, even.main(), e_z).value);
    const auto speed = [&](std::size_t bin) { return std::abs(even.main()[bin].z); };
    std::size_t bin = even.size() - 1;
    if (fastest < least_fall || bin < 2 * unit ||
        std::max(speed(bin), speed(bin + 1 - unit)) > at_rest * fastest)
        return std::nullopt;
    // Bounces come after the fall, which is the longest stretch at speed.
    std::size_t longest = 0;
    for (std::size_t i = 0, run = 0; i < even.size(); ++i) {
        run = speed(i) > at_speed * fastest ? run + 1 : 0;
        if (run > longest) bin = i;
        longest = std::max(longest, run);
    }
    return longest >= unit ? std::optional(even.time[bin]) : std::nullopt;
}

std::optional<Sawtooth> find_sawtooth(const History& history) {
    constexpr double irregular = 3 * largest_ripple;  // Sparse rows alias a true swing into uneven jumps.
    constexpr double young = largest_ripple / 10,
                     grown = 30;  // A ripple would keep its size.
    const std::size_t start = row_at(history, history.tail(history.span().length() / 2).start);
    if (history.size() < start + Jumps::rows) return std::nullopt;
    for (const auto* column : {&history.main(), &history.spin}) {
        for (int axis = 0; axis < 3 && !column->empty(); ++axis) {
            std::vector<double> sizes;
            // Blocks end with the record, where an instability is largest.
            for (std::size_t end = history.size(); end >= start + Jumps::rows; end -= Jumps::rows) {
                const Jumps jumps(*column, axis, end - Jumps::rows);
                if (jumps.size > (jumps.alternate ? largest_ripple : irregular))
                    return Sawtooth{history.time[end - 1], jumps.size, column == &history.spin};
                sizes.push_back(jumps.size);
            }
            const Jumps last(*column, axis, history.size() - Jumps::rows);
            if (last.alternate && last.size > young && last.size > grown * median(sizes))
                return Sawtooth{history.time.back(), last.size, column == &history.spin};
        }
    }
    return std::nullopt;
}

std::optional<Sawtooth> find_flutter(const History& history) {
    constexpr double shortest_period = 3, widest_gap = 0.51;  // No wake is faster; sparser rows alias it.
    constexpr double shortest = 10, longest = 100;  // Three such periods at least, and only the record's end.
    const Window window = history.tail(std::min(history.span().length() / 2, longest));
    const History rows = slice(history, window);
    if (window.length() < shortest || longest_gap(history, window) > widest_gap) return std::nullopt;
    constexpr double bin = 0.1;
    const History even = resample(history, window, bin);
    for (const auto column : {&History::velocity, &History::force, &History::spin}) {
        for (const Vec3 axis : {e_x, e_y, e_z}) {
            const Signal calm = smooth(component(even, even.*column, axis), shortest_period);
            const double centre = mean(calm.value);
            std::vector<double> fast = component(rows, rows.*column, axis).value;
            std::vector<double> whole = fast;
            for (std::size_t row = 0; row < fast.size(); ++row) {
                const auto at = static_cast<std::size_t>(std::max(0.0, rows.time[row] - window.start) / bin);
                fast[row] -= calm.value[std::min(at, calm.size() - 1)];
                whole[row] -= centre;
            }
            // A light sphere's own swing is large, but little of it is so fast.
            constexpr double least_size = 2.5 * largest_ripple, least_share = 0.5;
            const double size = root_mean_square(fast);
            if (size > least_size && size > least_share * root_mean_square(whole))
                return Sawtooth{window.end, size * std::sqrt(2.0), column == &History::spin};
        }
    }
    return std::nullopt;
}

std::vector<std::size_t> find_outliers(const History& history, Window window) {
    constexpr std::size_t most = 5;  // More are noise, which the regime names.
    std::set<std::size_t> rows;
    for (const auto* column : {&history.main(), &history.spin}) {
        for (int axis = 0; axis < 3; ++axis) {
            const double least = least_height(*column, axis);
            for (std::size_t row = std::max<std::size_t>(2, row_at(history, window.start));
                 row < column->size(); ++row) {
                if (stands_alone(*column, axis, row, least)) rows.insert(row);
                if (rows.size() > most) return {};
            }
        }
    }
    return {rows.begin(), rows.end()};
}

std::optional<double> find_repeat(const History& record, const History& other) {
    constexpr double step = 0.25, alike = 0.1;  // Two stretches of chaos differ by 1.4 times their rms.
    constexpr std::size_t length = 400;         // 100 time units, in which nearby paths of chaos part.
    if (std::min(record.span().length(), other.span().length()) < step * (length + 1)) return std::nullopt;
    const auto fall = [](const History& history, double time) {
        const History even = resample(history, history.tail(step * std::floor(time / step)), step);
        return component(even, even.main(), e_z);
    };
    std::vector<double> probe = fall(record, step * length).value;
    const double centre = mean(probe);
    for (double& value : probe) value -= centre;
    const double size = root_mean_square(probe);
    const Signal whole = fall(other, std::min(other.span().length(), 1e5));
    const std::size_t end = whole.size() - (&record == &other ? length / 2 : 0);
    for (std::size_t first = 0; first + length <= end; ++first) {
        double squares = 0;
        for (std::size_t i = 0; i < length; ++i) {
            const double difference = whole.value[first + i] - centre - probe[i];
            squares += difference * difference;
        }
        if (std::sqrt(squares / length) < alike * size) return whole.time[first];
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
