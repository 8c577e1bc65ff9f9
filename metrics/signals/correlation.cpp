#include "spherebench/metrics/signals/correlation.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {

Signal autocorrelation(const std::vector<Signal>& fluctuations, double longest_lag) {
    const double step = fluctuations.front().step();
    std::size_t longest = 0;
    for (const Signal& signal : fluctuations) longest = std::max(longest, signal.size());
    const std::size_t lags =
        std::min(longest / 2, static_cast<std::size_t>(std::round(longest_lag / step))) + 1;
    std::vector<double> sums(lags);
    std::vector<double> counts(lags);
    for (const Signal& signal : fluctuations) {
        const std::vector<double> products = lagged_products(signal.value);
        for (std::size_t k = 0; k < std::min(lags, signal.size()); ++k) {
            sums[k] += products[k];
            counts[k] += static_cast<double>(signal.size() - k);
        }
    }
    Signal result;
    for (std::size_t k = 0; k < lags; ++k) {
        result.time.push_back(static_cast<double>(k) * step);
        result.value.push_back(sums[k] / counts[k] / (sums[0] / counts[0]));
    }
    return result;
}

double first_zero(const Signal& correlation) {
    const std::vector<double>& r = correlation.value;
    for (std::size_t k = 1; k < r.size(); ++k) {
        if (r[k] < 0)
            return std::lerp(correlation.time[k - 1], correlation.time[k], r[k - 1] / (r[k - 1] - r[k]));
    }
    return NAN;
}

double main_period(const Signal& correlation) {
    constexpr double longest_lag = 100, shortest = 3, longest = 30;  // The periods that a wake drives.
    const double reach = std::min(correlation.time.back(), longest_lag);
    const auto weighted_power = [&](double frequency) {
        double sum = -0.5;
        for (std::size_t k = 0; k < correlation.size(); ++k) {
            const double lag = correlation.time[k];
            sum += hann({-reach, reach}, lag) * correlation.value[k] *
                   std::cos(2 * std::numbers::pi * frequency * lag);
        }
        return frequency * sum;
    };
    constexpr double step = 2.5e-4;
    double period = NAN;
    double highest = 0;
    double before = HUGE_VAL;
    double power = HUGE_VAL;
    for (int i = static_cast<int>(1 / (longest * step)); i * step < 1 / shortest; ++i) {
        const double after = weighted_power((i + 1) * step);
        if (power > before && power >= after && power > highest) {
            highest = power;
            period = 1 / (i * step);
        }
        before = power;
        power = after;
    }
    return period;
}

}  // namespace spherebench::metrics
