#include "spherebench/metrics/signal.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace spherebench::metrics {

Signal component(const History& history, const std::vector<Vec3>& column, Vec3 direction) {
    return signal_of(history, column, [&](Vec3 vector) { return dot(vector, direction); });
}

Signal horizontal_magnitude(const History& history, const std::vector<Vec3>& column) {
    return signal_of(history, column, horizontal);
}

double mean(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<long>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return values.empty() ? NAN : *middle;
}

double root_mean_square(const std::vector<double>& values) {
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                     static_cast<double>(values.size()));
}

double largest_magnitude(const std::vector<double>& values) {
    double largest = 0;
    for (const double value : values) {
        if (!(std::abs(value) <= largest) && !std::isnan(largest)) largest = std::abs(value);
    }
    return largest;
}

double hann(Window window, double time) {
    if (time <= window.start || time >= window.end) return 0;
    return std::pow(std::sin(std::numbers::pi * (time - window.start) / window.length()), 2);
}

double tapered_mean(const Signal& signal, Window window) {
    double sum = 0;
    double weights = 0;
    std::size_t i =
        std::lower_bound(signal.time.begin(), signal.time.end(), window.start) - signal.time.begin();
    for (; i < signal.size() && signal.time[i] < window.end; ++i) {
        const double weight = hann(window, signal.time[i]);
        sum += weight * signal.value[i];
        weights += weight;
    }
    return sum / weights;
}

Signal smooth(const Signal& signal, double width) {
    Signal result{signal.time, {}};
    for (const double time : signal.time) {
        result.value.push_back(tapered_mean(signal, {time - width / 2, time + width / 2}));
    }
    return result;
}

}  // namespace spherebench::metrics
