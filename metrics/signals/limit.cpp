#include "spherebench/metrics/signals/limit.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

constexpr int limit_parts = 12;  ///< Nine more than the fit has parameters, from which to tell the scatter.
/// Thresholds of two F-tests, in units of the residual variance. A trend counts if it explains `clear_drift`,
/// and a decay rate is ruled out if it adds `ruled_out_rate` to the misfit. Both exceed the usual quantiles,
/// because the means of a ripple are not independent.
constexpr double clear_drift = 30, ruled_out_rate = 10;
/// The range of the decay rate, in e-foldings over the signal. A faster decay would fit a single part.
constexpr double fewest_foldings = 1e-3, most_foldings_of_limit = 12;
/// A wake decays ever more slowly, so the true remaining change may be three times the fitted one. The
/// uncertainty is therefore twice the fitted one.
constexpr double doubt_of_rest = 2;

/// The level at `end`, plus a drift that has the slope `slope` there.
struct Decay {
    Decay(const Signal& means, double end_time, double decay_rate) : end(end_time), rate(decay_rate) {
        std::vector<double> shapes;
        shapes.reserve(means.size());
        for (const double time : means.time) shapes.push_back(shape(time));
        const LinearFit fit = least_squares({std::vector<double>(means.size(), 1), shapes}, means.value);
        level = fit.coefficients[0];
        slope = fit.coefficients[1];
        misfit = std::pow(root_mean_square(fit.residual), 2);
        largest = largest_magnitude(fit.residual);
    }

    double shape(double time) const {
        return rate == 0 ? time - end : std::expm1(rate * (time - end)) / rate;
    }
    double left() const { return -slope / rate; }

    double end, rate;
    double level = 0, slope = 0, misfit = 0, largest = 0;
};

/// Tapered, so that a ripple hardly shows in them. Each overlaps half of the next.
Signal means_of_parts(const Signal& signal, Window whole) {
    const double step = whole.length() / (limit_parts + 1);
    Signal means;
    for (int i = 1; i <= limit_parts; ++i) {
        means.time.push_back(whole.start + i * step);
        means.value.push_back(tapered_mean(signal, {means.time.back() - step, means.time.back() + step}));
    }
    return means;
}

}  // namespace

Limit find_limit(const Signal& signal, double horizon) {
    const Window whole{signal.time.front() - signal.step() / 2, signal.time.back() + signal.step() / 2};
    const Signal means = means_of_parts(signal, whole);
    const auto decay_at = [&](double log_foldings) {
        return Decay(means, whole.end, -std::exp(log_foldings) / whole.length());
    };
    const double low = std::log(fewest_foldings), high = std::log(most_foldings_of_limit);
    constexpr int rates = 100;  // They lie 10% apart.
    const Decay best = decay_at(minimize([&](double x) { return decay_at(x).misfit; }, low, high, rates));
    const Decay line(means, whole.end, 0);
    const double variance = best.misfit / (limit_parts - 3);

    Limit limit{.value = tapered_mean(signal, whole), .rest = signal};
    std::vector<double> deviations = means.value;
    const double centre = mean(deviations);
    for (double& value : deviations) value -= centre;
    limit.scatter = root_mean_square(deviations);
    constexpr double last_bits = 1e-12;  // A smaller relative scatter is round-off.
    limit.drifts = limit.scatter * limit.scatter - best.misfit > clear_drift * variance &&
                   limit.scatter > last_bits * std::abs(centre);
    if (!limit.drifts) {
        // A drift as large as the fitted one may hide in the scatter.
        limit.uncertainty = largest_magnitude(deviations) + std::abs(line.slope) * whole.length();
        const double usual = median(signal.value);
        for (double& value : limit.rest.value) value -= usual;
        return limit;
    }

    const auto fits = [&](const Decay& other) {
        return other.misfit - best.misfit <= ruled_out_rate * variance;
    };
    limit.slows = !fits(line) && !fits(decay_at(low));
    limit.rate = limit.slows ? best.rate : 0;
    limit.left = limit.slows ? best.left() : line.slope * horizon;
    limit.knows_rate = limit.slows;
    double spread = 0;
    for (int i = 0; i <= rates && limit.slows; ++i) {
        const Decay other = decay_at(low + (high - low) * i / rates);
        if (!fits(other)) continue;
        constexpr double known = 1.5;  // So that a time that follows from it is right to a factor of two.
        limit.knows_rate = limit.knows_rate && std::abs(std::log(other.rate / best.rate)) < std::log(known);
        spread = std::max(spread, std::abs(other.level + other.left() - best.level - best.left()));
    }
    limit.value = best.level + (limit.slows ? limit.left : 0);
    limit.uncertainty = doubt_of_rest * std::abs(limit.left) + spread + best.largest;
    limit.scatter = std::sqrt(best.misfit);
    for (std::size_t i = 0; i < signal.size(); ++i)
        limit.rest.value[i] -= best.level + best.slope * best.shape(signal.time[i]);
    return limit;
}

}  // namespace spherebench::metrics
