#pragma once

#include <vector>

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

/// One quantity against time.
struct Signal {
    std::vector<double> time;
    std::vector<double> value;

    std::size_t size() const { return time.size(); }
    /// The mean spacing of the times.
    double step() const { return (time.back() - time.front()) / static_cast<double>(size() - 1); }
};

/// of(vector) for each row of one of the history's columns; zeros if that was not recorded.
template <class Function>
Signal signal_of(const History& history, const std::vector<Vec3>& column, Function of) {
    Signal signal{history.time, std::vector<double>(history.size())};
    for (std::size_t row = 0; row < column.size(); ++row) signal.value[row] = of(column[row]);
    return signal;
}

Signal component(const History& history, const std::vector<Vec3>& column, Vec3 direction);
Signal horizontal_magnitude(const History& history, const std::vector<Vec3>& column);

inline constexpr Vec3 e_x{1, 0, 0};
inline constexpr Vec3 e_y{0, 1, 0};
inline constexpr Vec3 e_z{0, 0, 1};

double mean(const std::vector<double>& values);
double median(std::vector<double> values);
double root_mean_square(const std::vector<double>& values);
double largest_magnitude(const std::vector<double>& values);

/// The Hann window's weight at `time`: 1 in the middle, and 0 at the ends and outside.
double hann(Window window, double time);

/// The Hann-weighted mean of an evenly spaced signal. Unlike a plain mean, it hardly feels a ripple.
double tapered_mean(const Signal& signal, Window window);

/// The moving tapered mean over `width` time units.
Signal smooth(const Signal& signal, double width);

}  // namespace spherebench::metrics
