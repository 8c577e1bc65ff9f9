#include "spherebench/metrics/paths/integrity.hpp"

#include <algorithm>

#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// The median speed of about a thousand evenly picked rows.
double usual_speed(const History& history) {
    std::vector<double> speeds;
    for (std::size_t row = 0; row < history.size(); row += history.size() / 1000 + 1)
        speeds.push_back(norm(history.main()[row]));
    return median(speeds);
}

}  // namespace

std::optional<std::size_t> first_absurd_row(const History& history) {
    const double most = absurd_factor * std::max(1.0, usual_speed(history));
    for (std::size_t row = 0; row < history.size(); ++row) {
        // The spin gets a wider limit: one in degrees is only a mistake of units, which has its own hint.
        if (norm(history.main()[row]) > most ||
            (!history.spin.empty() && norm(history.spin[row]) > absurd_factor * most))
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

std::optional<Repeat> find_repeat(const History& record, const History& other) {
    // Stretches are copies if they differ by under `alike` times their rms. Independent ones differ by 1.4
    // times.
    constexpr double step = 0.25, alike = 0.1;
    constexpr std::size_t length = 400;            // 100 time units, in which nearby chaotic paths diverge.
    constexpr std::size_t most_pairs = 2'000'000;  // Bounds the work on a very long record.
    if (std::min(record.span().length(), other.span().length()) < step * (length + 1)) return std::nullopt;
    const auto fall = [](const History& history) {
        const double time = step * std::floor(std::min(history.span().length(), 1e5) / step);
        const History even = resample(history, history.tail(time), step);
        return component(even, even.main(), e_z);
    };
    const bool is_same = &record == &other;
    const Signal ours = fall(record);
    const Signal whole = is_same ? ours : fall(other);
    const std::size_t stride = std::max(length / 4, ours.size() * whole.size() / most_pairs);
    for (std::size_t back = length; back <= ours.size(); back += stride) {
        const std::size_t start = ours.size() - back;
        const auto begin = ours.value.begin() + static_cast<long>(start);
        const std::vector<double> probe(begin, begin + length);
        const double centre = mean(probe);
        double allowed = 0;
        for (const double value : probe) allowed += std::pow(alike * (value - centre), 2);
        const std::size_t end = is_same ? start + length / 2 : whole.size();
        for (std::size_t first = 0; first + length <= end; ++first) {
            double squares = 0;
            for (std::size_t i = 0; i < length && squares < allowed; ++i)
                squares += std::pow(whole.value[first + i] - probe[i], 2);
            if (squares < allowed) return Repeat{ours.time[start], whole.time[first]};
        }
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
