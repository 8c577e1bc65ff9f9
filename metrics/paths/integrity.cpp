#include "spherebench/metrics/paths/integrity.hpp"

#include <algorithm>
#include <set>

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// Crossing the cells of a usable grid shakes the sphere by less than this.
constexpr double largest_ripple = 0.012;

/// Of about a thousand rows, evenly picked.
double usual_speed(const History& history) {
    std::vector<double> speeds;
    for (std::size_t row = 0; row < history.size(); row += history.size() / 1000 + 1)
        speeds.push_back(norm(history.velocity[row]));
    return median(speeds);
}

std::size_t row_at(const History& history, double time) {
    return static_cast<std::size_t>(std::lower_bound(history.time.begin(), history.time.end(), time) -
                                    history.time.begin());
}

/// One component's jumps over a block of rows.
struct Jumps {
    static constexpr std::size_t rows = 24;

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
    return std::max(0.003, changes > 10 ? 2.5 * digit : 0);
}

bool stands_alone(const std::vector<Vec3>& column, int axis, std::size_t row, double least) {
    const std::size_t after = row + 1 < column.size() ? row + 1 : row - 2;
    const double back = (column[row] - column[row - 1])[axis];
    const double ahead = (column[row] - column[after])[axis];
    const double height = std::min(std::abs(back), std::abs(ahead));
    if (back * ahead <= 0 || height < least || std::abs(back - ahead) > height / 2) return false;
    std::vector<double> steps;
    for (std::size_t i = row - std::min<std::size_t>(row - 1, 10); i < std::min(row + 12, column.size()); ++i)
        steps.push_back(std::abs((column[i] - column[i - 1])[axis]));
    return height > 8 * median(steps);
}

}  // namespace

std::optional<std::size_t> first_absurd_row(const History& history) {
    const double most = 100 * std::max(1.0, usual_speed(history));
    for (std::size_t row = 0; row < history.size(); ++row) {
        // A spin in degrees is a slip of units, which has its own hint.
        if (norm(history.velocity[row]) > most ||
            (!history.spin.empty() && norm(history.spin[row]) > 100 * most))
            return row;
    }
    return std::nullopt;
}

std::optional<std::size_t> first_frozen_row(const History& history) {
    constexpr std::size_t least = 10;
    if (history.position.empty()) return std::nullopt;
    const auto repeats = [&](const std::vector<Vec3>& column, std::size_t row) {
        return norm(column[row] - column[row - 1]) == 0;
    };
    std::size_t last = history.size() - 1;
    while (last > 0 && repeats(history.position, last) && repeats(history.velocity, last)) --last;
    if (last < least || last + least > history.size()) return std::nullopt;
    for (std::size_t row = last + 1 - least; row <= last; ++row) {
        if (repeats(history.position, row) || repeats(history.velocity, row)) return std::nullopt;
    }
    return norm(history.velocity.back()) > 0.1 ? std::optional(last) : std::nullopt;
}

std::optional<double> time_of_stop(const History& history) {
    if (history.size() < 20 || !(history.span().length() > 1)) return std::nullopt;
    const History even = resample(history, history.span(), std::max(0.25, history.span().length() / 20000));
    const double fastest = largest_magnitude(component(even, even.velocity, e_z).value);
    const auto speed = [&](std::size_t bin) { return std::abs(even.velocity[bin].z); };
    std::size_t bin = even.size() - 1;
    if (fastest < 0.2 || bin < 8 || std::max(speed(bin), speed(bin - 3)) > 0.1 * fastest) return std::nullopt;
    // Bounces come after the fall, which is the longest stretch at speed.
    std::size_t longest = 0;
    for (std::size_t i = 0, run = 0; i < even.size(); ++i) {
        run = speed(i) > 0.8 * fastest ? run + 1 : 0;
        if (run > longest) bin = i;
        longest = std::max(longest, run);
    }
    return longest >= 4 ? std::optional(even.time[bin]) : std::nullopt;
}

std::optional<Sawtooth> find_sawtooth(const History& history) {
    const std::size_t start = row_at(history, history.tail(history.span().length() / 2).start);
    if (history.size() < start + Jumps::rows) return std::nullopt;
    for (const auto* column : {&history.velocity, &history.spin}) {
        for (int axis = 0; axis < 3 && !column->empty(); ++axis) {
            std::vector<double> sizes;
            // Blocks end with the record, where an instability is largest.
            for (std::size_t end = history.size(); end >= start + Jumps::rows; end -= Jumps::rows) {
                const Jumps jumps(*column, axis, end - Jumps::rows);
                if (jumps.size > (jumps.alternate ? largest_ripple : 3 * largest_ripple))
                    return Sawtooth{history.time[end - 1], jumps.size, column == &history.spin};
                sizes.push_back(jumps.size);
            }
            const Jumps last(*column, axis, history.size() - Jumps::rows);
            if (last.alternate && last.size > largest_ripple / 10 && last.size > 30 * median(sizes))
                return Sawtooth{history.time.back(), last.size, column == &history.spin};
        }
    }
    return std::nullopt;
}

std::optional<Sawtooth> find_flutter(const History& history) {
    const Window window = history.tail(std::min(history.span().length() / 2, 100.0));
    const History rows = slice(history, window);
    if (window.length() < 10 || longest_gap(history, window) > 0.51) return std::nullopt;
    constexpr double bin = 0.1;
    const History even = resample(history, window, bin);
    for (const auto column : {&History::velocity, &History::spin}) {
        for (const Vec3 axis : {e_x, e_y, e_z}) {
            const Signal calm = smooth(component(even, even.*column, axis), 3);
            const double centre = mean(calm.value);
            std::vector<double> fast = component(rows, rows.*column, axis).value;
            std::vector<double> whole = fast;
            for (std::size_t row = 0; row < fast.size(); ++row) {
                const auto at = static_cast<std::size_t>(std::max(0.0, rows.time[row] - window.start) / bin);
                fast[row] -= calm.value[std::min(at, calm.size() - 1)];
                whole[row] -= centre;
            }
            // A light sphere's own swing is large, but little of it is so fast.
            const double size = root_mean_square(fast);
            if (size > 2.5 * largest_ripple && size > 0.5 * root_mean_square(whole))
                return Sawtooth{window.end, size * std::sqrt(2.0), column == &History::spin};
        }
    }
    return std::nullopt;
}

std::vector<std::size_t> find_outliers(const History& history, Window window) {
    std::set<std::size_t> rows;
    for (const auto* column : {&history.velocity, &history.spin}) {
        for (int axis = 0; axis < 3; ++axis) {
            const double least = least_height(*column, axis);
            for (std::size_t row = std::max<std::size_t>(2, row_at(history, window.start));
                 row < column->size(); ++row) {
                if (stands_alone(*column, axis, row, least)) rows.insert(row);
                if (rows.size() > 5) return {};
            }
        }
    }
    return {rows.begin(), rows.end()};
}

std::optional<double> find_repeat(const History& record, const History& other) {
    constexpr double step = 0.25;
    constexpr std::size_t length = 400;
    if (std::min(record.span().length(), other.span().length()) < step * (length + 1)) return std::nullopt;
    const auto fall = [](const History& history, double time) {
        const History even = resample(history, history.tail(step * std::floor(time / step)), step);
        return component(even, even.velocity, e_z);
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
        if (std::sqrt(squares / length) < 0.1 * size) return whole.time[first];
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
