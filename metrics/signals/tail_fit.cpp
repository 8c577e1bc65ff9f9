#include "spherebench/metrics/signals/tail_fit.hpp"

#include <algorithm>
#include <complex>
#include <numbers>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

constexpr double ripple_width = 4;  ///< Longer than a grid's ripple, and short beside a path's period.

struct Shape {
    double drift_rate = 0;
    double frequency = 0;
    double oscillation_rate = 0;
};

/// The drift with unit slope at the end, at `lag` <= 0 from it.
double drift(double rate, double lag) {
    return std::abs(rate) < 1e-9 ? lag : std::expm1(rate * lag) / rate;
}

/// Fits one signal with one shape after another.
class Fitter {
public:
    explicit Fitter(const Signal& signal) : step_(signal.step()) {
        // The weights fade out at both ends, because a ripple that is cut off there would look like a sudden
        // change.
        constexpr double fade = 3;
        const Window whole{signal.time.front() - step_, signal.time.back() + step_};
        for (std::size_t i = 0; i < signal.size(); ++i) {
            const double from_end = std::min(signal.time[i] - whole.start, whole.end - signal.time[i]);
            weights_.push_back(std::sqrt(hann({0, 2 * fade}, std::min(from_end, fade))));
            values_.push_back(weights_[i] * signal.value[i]);
        }
    }

    /// Weighted columns: the level, the drift, and the oscillation's two phases, each of size 1 at the end.
    std::vector<std::vector<double>> columns(const Shape& shape) const {
        std::vector<std::vector<double>> result(4, weights_);
        const std::complex<double> turn =
            std::exp(-step_ * std::complex(shape.oscillation_rate, 2 * std::numbers::pi * shape.frequency));
        const double stretch = std::exp(-step_ * shape.drift_rate);
        const double first_step = drift(shape.drift_rate, -step_);
        std::complex<double> wave = 1;
        double ramp = 0;
        for (std::size_t i = weights_.size(); i-- > 0; wave *= turn, ramp = stretch * ramp + first_step) {
            result[1][i] *= ramp;
            result[2][i] *= wave.real();
            result[3][i] *= wave.imag();
        }
        return result;
    }

    LinearFit fit(const Shape& shape) const { return least_squares(columns(shape), values_); }

    /// The sum of the squared residuals.
    double misfit(const Shape& shape) const {
        return std::pow(root_mean_square(fit(shape).residual), 2) * static_cast<double>(values_.size());
    }

    std::vector<double> residual(const Shape& shape) const {
        std::vector<double> result = fit(shape).residual;
        for (std::size_t i = 0; i < result.size(); ++i) result[i] /= weights_[i];
        return result;
    }

private:
    double step_;
    std::vector<double> weights_;
    std::vector<double> values_;
};

/// The amplitudes are linear; the shape's three parameters are searched one at a time.
Shape best_shape(const Fitter& fitter, double length) {
    constexpr double fastest_rate = 0.4, most_foldings = 12;  // A faster change would fit a few rows alone.
    const double fastest = std::min(fastest_rate, most_foldings / length);
    // Only a long signal can tell a slower ripple from a drift, and only if it holds enough periods of it.
    constexpr double long_signal = 120, slow_periods = 1.5, least_periods = 0.7;
    const double lowest = length > long_signal ? std::min(lowest_frequency, slow_periods / length)
                                               : std::max(lowest_frequency, least_periods / length);
    Shape shape{.frequency = highest_frequency};
    const auto search = [&](double& parameter, double low, double high, int samples) {
        const auto misfit = [&](double value) {
            parameter = value;
            return fitter.misfit(shape);
        };
        parameter = minimize(misfit, low, high, samples);
    };
    search(shape.drift_rate, -fastest, fastest, 12);
    for (int round = 0; round < 3; ++round) {
        search(shape.frequency, lowest, highest_frequency,
               static_cast<int>(3 * (highest_frequency - lowest) * length) + 1);
        search(shape.oscillation_rate, -fastest / 2, fastest / 2, 8);
        search(shape.drift_rate, -fastest, fastest, 12);
    }
    return shape;
}

}  // namespace

TailFit fit_tail(const Signal& signal) {
    const double length = signal.time.back() - signal.time.front();
    const Fitter fitter(signal);
    Shape shape = best_shape(fitter, length);

    // A rate is kept only if it reduces the misfit far more than it would for pure noise. The noise is
    // estimated from the smoothed residual, which keeps the fraction 1.5 * step / ripple_width of its
    // variance.
    constexpr double far_more = 30;  // Over five standard deviations, squared.
    const auto slow_residual = [&] { return without_ripple({signal.time, fitter.residual(shape)}).value; };
    const double noise = std::pow(root_mean_square(slow_residual()), 2) * ripple_width / 1.5 / signal.step();
    for (double Shape::*rate : {&Shape::oscillation_rate, &Shape::drift_rate}) {
        Shape simpler = shape;
        simpler.*rate = 0;
        if (fitter.misfit(simpler) - fitter.misfit(shape) < far_more * noise) shape = simpler;
    }

    const std::vector<double> coefficients = fitter.fit(shape).coefficients;
    const double slope = std::abs(coefficients[1]);
    const std::vector<double> residual = slow_residual();
    return {.drift_rate = shape.drift_rate,
            .drift_passed = -slope * drift(shape.drift_rate, -length),
            .drift_left = slope / std::max(-shape.drift_rate, 1 / drift_horizon),
            .frequency = shape.frequency,
            .oscillation_rate = shape.oscillation_rate,
            .amplitude = std::hypot(coefficients[2], coefficients[3]),
            .residual = root_mean_square(residual),
            .largest_residual = largest_magnitude(residual),
            .ripple = std::sqrt(std::max(0.0, std::pow(root_mean_square(fitter.residual(shape)), 2) -
                                                  std::pow(root_mean_square(residual), 2)))};
}

Signal without_ripple(const Signal& signal) {
    return smooth(signal, ripple_width);
}

}  // namespace spherebench::metrics
