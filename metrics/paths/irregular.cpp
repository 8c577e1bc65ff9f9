#include <algorithm>

#include "spherebench/metrics/paths/unsteady.hpp"
#include "spherebench/metrics/signals/correlation.hpp"
#include "spherebench/metrics/statistics.hpp"

namespace spherebench::metrics {
namespace {

/// Long enough for the wake to forget how the motion began.
constexpr double start_up = 100;

/// A record must be this long before a short correlation time alone proves noise. Chaos can keep one
/// direction for nearly as long, and then only its fast oscillation fluctuates, which also decorrelates
/// quickly.
constexpr double noise_time = 150;

double spread(const Signal& signal) {
    std::vector<double> deviations = signal.value;
    const double centre = mean(deviations);
    for (double& value : deviations) value -= centre;
    return root_mean_square(deviations);
}

/// The time at which chaos is developed. By then the horizontal speed and the vertical spin, which stays zero
/// while a mirror plane survives, have reached a part of their rms in the record's second half. If the record
/// begins far from its later speed, it is at least `start_up` after the beginning.
double start_of_chaos(const History& even) {
    constexpr double far = 6;  // Standard deviations, which chaos itself does not reach.
    // Developed chaos reaches 1 / `grown` of its rms within two periods, which is about `prompt` time units.
    constexpr double grown = 4, prompt = 10;
    const History late = slice(even, even.tail(even.span().length() / 2));
    const Signal u_pV = component(late, late.velocity, e_z);
    const bool from_rest = std::abs(even.velocity.front().z - mean(u_pV.value)) > far * spread(u_pV);
    double start = even.time.front() + (from_rest ? start_up : 0);
    for (const Signal& signal :
         {horizontal_magnitude(even, even.velocity), component(even, even.spin, e_z)}) {
        const std::vector<double> second_half(signal.value.end() - static_cast<long>(late.size()),
                                              signal.value.end());
        const double typical = root_mean_square(second_half) / grown;
        const auto reached = std::find_if(signal.value.begin(), signal.value.end(),
                                          [&](double value) { return std::abs(value) >= typical; });
        if (reached != signal.value.end())
            start = std::max(start, signal.time[reached - signal.value.begin()]);
    }
    return start < even.time.front() + prompt ? even.time.front() : start;
}

/// Whether the fluctuations keep their size, and the speed its mean, from the first third to the last.
bool is_stationary(const History& even) {
    // Chaos comes in bursts, so its thirds may differ by these factors, and by so many standard deviations.
    constexpr double sideways_factor = 2.5, vertical_factor = 3, shift = 2;
    const double third = even.span().length() / 3;
    const History first = slice(even, {even.time.front(), even.time.front() + third});
    const History last = slice(even, even.tail(third));
    const auto size = [](const History& part) {
        return root_mean_square(horizontal_magnitude(part, part.velocity).value);
    };
    const Signal before = component(first, first.velocity, e_z);
    const Signal after = component(last, last.velocity, e_z);
    return std::abs(std::log(size(last) / size(first))) < std::log(sideways_factor) &&
           std::abs(std::log(spread(after) / spread(before))) < std::log(vertical_factor) &&
           std::abs(mean(after.value) - mean(before.value)) < shift * std::min(spread(before), spread(after));
}

/// Whether a signal comes back to itself, as a sum of a few oscillations does.
bool recurs(const Signal& correlation) {
    constexpr double recurrence = 0.9;  // The autocorrelation of chaos decays, and never returns so far.
    const double zero = first_zero(correlation);
    for (std::size_t k = 0; k < correlation.size(); ++k) {
        if (correlation.time[k] > zero && correlation.value[k] > recurrence) return true;
    }
    return false;
}

}  // namespace

Assessment assess_irregularity(const History& history) {
    constexpr double widest_gap = 2, bin = 0.5;  // The fast swing, of period 6, needs three rows a period.
    // At lags of half a period to a period, the autocorrelation of chaos exceeds `forgotten`, and that of
    // noise does not.
    constexpr double half_swing = 3, forgotten = 0.3;
    const Window span = history.span();
    Assessment starting{.window = span, .trend = Trend::drift, .more_time = start_up / 2, .is_guess = true};
    if (longest_gap(history, span) > widest_gap) {
        return {.window = span,
                .trend = span.length() < start_up ? Trend::drift : Trend::too_sparse,
                .more_time = starting.more_time,
                .is_guess = true};
    }
    const History even = resample(history, span, bin);
    const double start = start_of_chaos(even);
    const Window window{start > even.time.front() ? start : span.start, span.end};
    if (window.length() < start_up / 2) return starting;

    const Statistics statistics = measure_statistics({slice(history, window)});
    const Signal& sideways = statistics.fluctuations[1].autocorrelation;
    const auto memory = static_cast<std::size_t>(std::round(half_swing / sideways.step()));
    const double correlated = largest_magnitude({sideways.value.begin() + static_cast<long>(memory),
                                                 sideways.value.begin() + 2 * static_cast<long>(memory)});
    const bool swings = statistics.fluctuations[1].rms.value > threshold::oscillating;
    if (correlated < forgotten && swings) {
        const bool is_rough = sideways.value[memory / 6] < forgotten;
        if (is_rough || window.length() >= noise_time) return {.regime = Regime::noise, .window = window};
        return {.window = window, .trend = Trend::drift, .more_time = start_up, .is_guess = true};
    }
    if (!swings || !is_stationary(slice(even, window)))
        return {.window = window, .trend = Trend::drift, .more_time = 2 * start_up, .is_guess = true};
    if (window.length() > 2 * start_up && recurs(sideways) &&
        recurs(statistics.fluctuations[0].autocorrelation)) {
        return {.regime = Regime::quasi_periodic, .window = window};
    }
    return {.window = window, .trend = Trend::irregular};
}

}  // namespace spherebench::metrics
