#include "spherebench/metrics/oscillation.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

/// 1, cos, sin, cos 2x, sin 2x, ...
double harmonic(std::size_t index, double phase) {
    const std::size_t multiple = (index + 1) / 2;
    const double angle = 2 * std::numbers::pi * static_cast<double>(multiple) * phase;
    return index % 2 == 1 || index == 0 ? std::cos(angle) : std::sin(angle);
}

}  // namespace

Oscillation from_extremes(const std::vector<double>& values) {
    if (std::isnan(mean(values))) return {NAN, NAN};
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return {(*high + *low) / 2, (*high - *low) / 2};
}

Harmonics::Harmonics(const Signal& signal, double frequency)
    : frequency_(frequency), origin_(signal.time.front()) {
    const double rows_a_period = 1 / (frequency * signal.step());
    constexpr double most = 6, spare_rows = 1.5;  // Higher harmonics would follow the ripple, or be aliased.
    const auto count = static_cast<std::size_t>(std::clamp((rows_a_period - spare_rows) / 2, 1.0, most));
    std::vector<std::vector<double>> columns(2 * count + 1);
    for (std::size_t index = 0; index < columns.size(); ++index) {
        for (const double time : signal.time)
            columns[index].push_back(harmonic(index, (time - origin_) * frequency));
    }
    coefficients_ = least_squares(columns, signal.value).coefficients;
    // A motion's harmonics fall off. A high one that does not is a ripple or a sound of about that frequency.
    constexpr double largest_overtone = 0.5;
    const auto size = [&](std::size_t k) {
        return std::hypot(coefficients_[2 * k - 1], coefficients_[2 * k]);
    };
    for (std::size_t k = 3; k <= count; ++k) {
        if (size(k) > largest_overtone * std::max(size(1), size(2)))
            coefficients_[2 * k - 1] = coefficients_[2 * k] = 0;
    }
}

double Harmonics::at(double time) const {
    double sum = 0;
    for (std::size_t index = 0; index < coefficients_.size(); ++index) {
        sum += coefficients_[index] * harmonic(index, (time - origin_) * frequency_);
    }
    return sum;
}

Cycle measure_cycle(const History& history, Window window, double frequency) {
    const History rows = slice(history, window);
    const auto fit = [&](const std::vector<Vec3>& column, Vec3 direction) {
        return Harmonics(component(rows, column, direction), frequency);
    };
    // The components are smooth, where the magnitude of a zigzag's velocity has a kink.
    const std::array fits{fit(rows.velocity, e_x), fit(rows.velocity, e_y), fit(rows.velocity, e_z),
                          fit(rows.spin, e_x), fit(rows.spin, e_y)};
    constexpr int phases = 2000;  // Misses the extreme of a sine by 1e-6 of its amplitude.
    std::array<std::vector<double>, 3> values;
    for (int i = 0; i < phases; ++i) {
        const double time = window.start + i / (phases * frequency);
        values[0].push_back(fits[2].at(time));
        values[1].push_back(std::hypot(fits[0].at(time), fits[1].at(time)));
        values[2].push_back(std::hypot(fits[3].at(time), fits[4].at(time)));
    }
    Cycle cycle{from_extremes(values[0]), from_extremes(values[1]), from_extremes(values[2])};

    auto start = static_cast<int>(std::min_element(values[1].begin(), values[1].end()) - values[1].begin());
    for (int i = 0; i < phases && values[1][start] < cycle.u_pH.mean; ++i) start = (start + 1) % phases;
    cycle.start = window.start + start / (phases * frequency);
    Curve over_phase{"cycle", {"phase", "u_pV", "u_pH", "omega_pH"}};
    Curve portrait{"phase_portrait", {"u_pV", "u_pH"}};
    for (int i = 0; i <= phases; i += phases / 100) {
        const int k = (start + i) % phases;
        over_phase.add_row({static_cast<double>(i) / phases, values[0][k], values[1][k],
                            rows.spin.empty() ? NAN : values[2][k]});
        portrait.add_row({values[0][k], values[1][k]});
    }
    cycle.curves = {over_phase, portrait};
    return cycle;
}

double largest_phase_gap(const std::vector<double>& times, double frequency) {
    if (times.empty()) return 1;
    std::vector<double> phases;
    phases.reserve(times.size());
    for (const double time : times) phases.push_back(time * frequency - std::floor(time * frequency));
    std::sort(phases.begin(), phases.end());
    double largest = phases.front() + 1 - phases.back();
    for (std::size_t i = 1; i < phases.size(); ++i) largest = std::max(largest, phases[i] - phases[i - 1]);
    return largest;
}

}  // namespace spherebench::metrics
