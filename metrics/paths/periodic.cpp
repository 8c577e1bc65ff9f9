#include <algorithm>
#include <array>
#include <complex>
#include <numbers>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/paths/unsteady.hpp"
#include "spherebench/metrics/signals/tail_fit.hpp"

namespace spherebench::metrics {
namespace {

using std::numbers::pi;
using Phasor = std::complex<double>;

constexpr double cycle_bin = 0.125;     ///< Over 25 bins to the shortest period.
constexpr double longest_swing = 3000;  ///< Bounds the work on a very long record.
/// A settled amplitude changes by under 2% in three periods. Its remaining change may be 50 times the
/// tolerance on a speed, or 5%, because the amplitude itself is only a few hundredths of the speed.
constexpr double settled_growth = 0.02, amplitude_slack = 50;

/// The fundamental's amplitude and phase in windows of two periods, one period apart, from the last
/// backwards. Over two periods the taper removes the mean and every other harmonic exactly.
std::vector<Phasor> demodulate(const Signal& signal, double frequency) {
    const double period = 1 / frequency;
    const double end = signal.time.back();
    std::vector<Phasor> phasors;
    for (int k = 0; end - (k + 1.95) * period > signal.time.front(); ++k) {
        const Window window{end - (k + 2) * period, end - k * period};
        Phasor sum;
        std::size_t i =
            std::lower_bound(signal.time.begin(), signal.time.end(), window.start) - signal.time.begin();
        for (; i < signal.size() && signal.time[i] < window.end; ++i) {
            sum += hann(window, signal.time[i]) * signal.value[i] *
                   std::polar(1.0, 2 * pi * frequency * (end - signal.time[i]));
        }
        phasors.push_back(2 * signal.step() * frequency * sum);
    }
    return phasors;
}

/// Corrects a frequency by the drift of the phase over the last `count` windows: the mean time between the
/// fundamental's zero crossings.
double refine_frequency(const Signal& signal, double frequency, std::size_t count) {
    for (int round = 0; round < 2; ++round) {
        const std::vector<Phasor> phasors = demodulate(signal, frequency);
        const std::size_t steps = std::min(count, phasors.size());
        double drift = 0;
        for (std::size_t k = 1; k < steps; ++k) drift += std::arg(phasors[k - 1] * std::conj(phasors[k]));
        if (steps > 1) frequency *= 1 + drift / static_cast<double>(steps - 1) / (2 * pi);
    }
    return frequency;
}

/// How many windows, from the last, keep the phase and change the amplitude smoothly.
std::size_t regular_count(const std::vector<Phasor>& phasors) {
    // From one regular period to the next, the phase slips by under 20 degrees and the amplitude changes by
    // less than a factor of e.
    constexpr double slip = 0.35, surge = 1;
    std::size_t count = std::min<std::size_t>(1, phasors.size());
    for (; count < phasors.size(); ++count) {
        const Phasor change = std::log(phasors[count - 1] / phasors[count]);
        if (!(std::abs(change.imag()) < slip && std::abs(change.real()) < surge)) break;
    }
    return count;
}

/// The amplitude's rate of growth a period, over windows [first, first + count).
double growth_per_period(const std::vector<Phasor>& phasors, std::size_t first, std::size_t count) {
    std::vector<std::vector<double>> columns(2, std::vector<double>(count, 1));
    std::vector<double> logarithms(count);
    for (std::size_t k = 0; k < count; ++k) {
        columns[1][k] = -static_cast<double>(k);
        logarithms[k] = std::log(std::abs(phasors[first + k]));
    }
    return least_squares(columns, logarithms).coefficients[1];
}

/// How a signal departs from periodic within the window, its ripple aside.
Signal departure(const Signal& signal, double frequency) {
    const Harmonics fit(signal, frequency);
    Signal residual = signal;
    for (std::size_t i = 0; i < signal.size(); ++i) residual.value[i] -= fit.at(signal.time[i]);
    return without_ripple(residual);
}

/// The mean over the window's second half, less that over its first.
double drift_in(const Signal& signal, Window window) {
    const double half = window.start + window.length() / 2;
    return tapered_mean(signal, {half, window.end}) - tapered_mean(signal, {window.start, half});
}

/// Whether the fall or the spin is periodic too, given its trend and its residual from a periodic fit.
bool repeats(double drift, const Signal& rest, double speed) {
    constexpr double largest_rest = 0.01;  // Of the speed: as much as the strict limit on an error.
    return std::abs(drift) < threshold::settled * speed &&
           largest_magnitude(rest.value) < largest_rest * speed;
}

/// An oscillation of the signed velocity in the plane of motion.
class Swing {
public:
    Swing(const History& history, Vec3 plane, double frequency) : history_(history), plane_(plane) {
        const History even = resample(history, history.tail(longest_swing), cycle_bin);
        const Signal signal = component(even, even.velocity, plane);
        frequency_ = refine_frequency(signal, frequency, threshold::periods);
        stretch_ =
            std::max<std::size_t>(threshold::periods, regular_count(demodulate(signal, frequency_)) / 4);
        frequency_ = refine_frequency(signal, frequency_, stretch_);
        phasors_ = demodulate(signal, frequency_);
        phasors_.resize(regular_count(phasors_));
        stretch_ = std::min(stretch_, phasors_.size());
    }

    /// Whether the last periods are regular, and are not just a quiet interval of a long chaotic record.
    bool is_regular() const {
        // A quiet interval of chaos fills under a sixth of a record.
        constexpr double lulls = 6, longest_lull = 1000;
        constexpr double widest_gap = 0.25;  // Of a period, since sparser rows lose the amplitude.
        return phasors_.size() >= threshold::periods - 1 && std::abs(phasors_[0]) > threshold::oscillating &&
               window(phasors_.size()).length() > std::min(history_.span().length() / lulls, longest_lull) &&
               longest_gap(history_, window(stretch_)) * frequency_ < widest_gap;
    }

    std::optional<Assessment> assess(double settled) const {
        const double amplitude = std::abs(phasors_[0]);
        const double growth = growth_per_period(phasors_, 0, stretch_);
        const Window judged = window(std::min(stretch_, std::max<std::size_t>(3, stretch_ - 1)));
        const History even = resample(history_, judged, cycle_bin);
        const auto unexplained = [&](Vec3 direction) {
            return departure(component(even, even.velocity, direction), frequency_);
        };
        const double noise = root_mean_square(unexplained(plane_).value) / amplitude;
        const double expected = std::abs(std::expm1(-growth * judged.length() * frequency_));
        const double stray =
            std::hypot(root_mean_square(unexplained(cross(e_z, plane_)).value) / amplitude, noise);
        // The limit on the residual, as a fraction of the amplitude. If the amplitude has a trend, half of
        // its change is added.
        constexpr double periodic = 0.15;
        if (!(stray < periodic + 0.5 * expected)) return std::nullopt;

        // Twice the growth's standard error: each window averages about 4 / (3 f) time units of the noise.
        const auto count = static_cast<double>(stretch_);
        const double doubt =
            2 * noise * std::sqrt(4 * frequency_) * std::sqrt(20 / (count * (count * count - 1)));
        const double certain = std::max(0.0, std::abs(growth) - doubt);
        const double remaining = certain * periods_left(growth);
        if (3 * certain > settled_growth || remaining > amplitude_slack * settled)
            return trend(growth, judged, remaining / (amplitude_slack * settled));

        // A trend that is fitted to many periods hides a change at the very end, so the last period is
        // compared separately. Modulation changes one period by less than this.
        constexpr double last_change = 0.3;
        if (const double change = std::log(swing_in(history_.tail(1 / frequency_)) /
                                           swing_in({judged.start, judged.start + 2 / frequency_}));
            std::abs(change) > last_change) {
            return Assessment{.window = judged,
                              .frequency = frequency_,
                              .trend = change > 0 ? Trend::growing_oscillation : Trend::decaying_oscillation,
                              .rate = change * frequency_,
                              .more_time = judged.length(),
                              .is_guess = true};
        }

        const double speed = std::abs(mean(component(even, even.velocity, e_z).value));
        const Signal turning = departure(component(even, even.spin, cross(e_z, plane_)), frequency_);
        for (const Signal& rest : {unexplained(e_z), turning}) {
            if (!repeats(drift_in(rest, judged), rest, speed))
                return Assessment{
                    .window = judged, .trend = Trend::drift, .more_time = judged.length(), .is_guess = true};
        }
        const bool crosses_over =
            std::abs(mean(component(even, even.velocity, plane_).value)) < amplitude / 2;
        constexpr double modulated = 0.1;  // More modulation hides a trend from so few periods.
        if (crosses_over && noise > modulated) return std::nullopt;
        return Assessment{.regime = crosses_over ? Regime::zigzag : Regime::oscillating_oblique,
                          .window = judged,
                          .frequency = frequency_};
    }

    /// A zigzag that further, smaller oscillations modulate, and that is the same in both halves of a long
    /// stretch.
    std::optional<Assessment> assess_modulated() const {
        constexpr std::size_t count = 19;  // 20 periods, over which the modulation averages out.
        // Limits on the mean, the residual, the motion out of the plane and the change between the halves, as
        // fractions of the amplitude. Chaos exceeds at least one.
        constexpr double drift = 0.25, rest = 0.3, across = 0.05, change = 0.03;
        if (phasors_.size() < count) return std::nullopt;
        const Window judged = window(count);
        const History even = resample(history_, judged, cycle_bin);
        const Signal along = component(even, even.velocity, plane_);
        const double frequency = refine_frequency(along, frequency_, count);
        std::array<double, 2> halves{};
        for (std::size_t k = 0; k + 1 < count; ++k)
            halves.at(k / (count / 2)) += std::abs(phasors_[k]) / (count - 1);
        const double amplitude = halves[0] + halves[1];
        const Signal fall = component(even, even.velocity, e_z);
        const bool holds =
            std::abs(mean(along.value)) < drift * amplitude &&
            root_mean_square(departure(along, frequency).value) < rest * amplitude &&
            root_mean_square(departure(component(even, even.velocity, cross(e_z, plane_)), frequency).value) <
                across * amplitude &&
            std::abs(halves[0] / halves[1] - 1) < change &&
            repeats(drift_in(fall, judged), departure(fall, frequency), std::abs(mean(fall.value)));
        if (!holds) return std::nullopt;
        return Assessment{.regime = Regime::zigzag, .window = judged, .frequency = frequency};
    }

private:
    /// The whole periods that the last `count` windows cover.
    Window window(std::size_t count) const {
        return history_.tail(static_cast<double>(count + 1) / frequency_);
    }

    /// The rms of the swing about its mean.
    double swing_in(Window part) const {
        const History even = resample(history_, part, cycle_bin);
        std::vector<double> values = component(even, even.velocity, plane_).value;
        const double centre = mean(values);
        for (double& value : values) value -= centre;
        return root_mean_square(values);
    }

    /// The growth over the stretch before the last, if the oscillation is that old.
    std::optional<double> earlier_growth() const {
        if (phasors_.size() < 2 * stretch_ - 1) return std::nullopt;
        return growth_per_period(phasors_, stretch_ - 1, stretch_);
    }

    /// The remaining change of the amplitude, as a number of periods at the present rate of growth.
    double periods_left(double growth) const {
        constexpr double longest_growth = 1000;  // Near an onset, an amplitude takes hundreds of time units.
        const double slowing = std::log(std::abs(earlier_growth().value_or(growth) / growth));
        return std::min(longest_growth * frequency_,
                        slowing > 0 ? static_cast<double>(stretch_ - 1) / slowing : HUGE_VAL);
    }

    Assessment trend(double growth, Window judged, double excess) const {
        Assessment result{.window = judged,
                          .frequency = frequency_,
                          .trend = growth > 0 ? Trend::growing_oscillation : Trend::decaying_oscillation,
                          .rate = growth * frequency_,
                          .is_guess = true};
        const double slowing_rate = frequency_ / periods_left(growth);
        result.more_time = time_to_change(std::max(excess, 3 * std::abs(growth) / settled_growth),
                                          std::max(slowing_rate, std::abs(result.rate)));
        const std::optional<double> earlier = earlier_growth();
        // A young oscillation does not yet show how its growth slows, so the estimated time would be far too
        // long.
        if (!earlier) result.more_time = std::min(result.more_time, 2 * history_.span().length());
        if (!earlier || *earlier * growth <= 0) return result;

        // Near its onset an amplitude A grows at the rate s - l A^2 (Landau); only where s > 0 does it last.
        constexpr double lever = 1.2;  // A smaller change of A^2 cannot be extrapolated to zero.
        const double squares_ratio =
            std::norm(phasors_[stretch_ - 1 + stretch_ / 2] / phasors_[stretch_ / 2]);
        const double small_growth = growth - (*earlier - growth) / (squares_ratio - 1);
        if (growth < 0 && squares_ratio > lever && small_growth < growth / 2) {
            result.ruled_out = {Regime::oscillating_oblique, Regime::zigzag, Regime::chaotic};
        }
        if (growth > 0 && squares_ratio < 1 / lever)
            result.ruled_out = {Regime::steady_vertical, Regime::steady_oblique};
        return result;
    }

    const History& history_;
    Vec3 plane_;
    double frequency_ = 0;
    std::vector<Phasor> phasors_;
    /// The number of windows over which the trend is taken: three periods, or a quarter of a long
    /// oscillation.
    std::size_t stretch_ = 0;
};

}  // namespace

Vec3 plane_of_motion(const History& history) {
    Phasor sum;
    for (const Vec3 v : history.velocity) sum += Phasor(v.x, v.y) * Phasor(v.x, v.y);
    return {std::cos(std::arg(sum) / 2), std::sin(std::arg(sum) / 2), 0};
}

std::optional<Assessment> assess_periodicity(const History& history, double settled) {
    constexpr double longest_period = 1 / lowest_frequency;
    // A sine fits a young oscillation with a residual under 20%, and finds its period to 1%.
    constexpr double clean = 0.2, spare = 0.05;
    const History end = resample(history, history.tail(2 * longest_period), 2 * cycle_bin);
    const Vec3 plane = plane_of_motion(resample(history, history.tail(longest_period), 2 * cycle_bin));
    const TailFit fit = fit_tail(component(end, end.velocity, plane));
    if (!(fit.amplitude > threshold::oscillating / 2)) return std::nullopt;

    const double missing = (threshold::periods - spare) / fit.frequency - history.span().length();
    if (missing > 0 && fit.residual < clean * fit.amplitude) {
        return Assessment{.window = history.span(),
                          .frequency = fit.frequency,
                          .trend = Trend::few_periods,
                          .more_time = missing + 1 / fit.frequency,
                          // The amplitude may have yet to settle, too.
                          .is_guess = true};
    }
    const Swing swing(history, plane, fit.frequency);
    if (!swing.is_regular()) return std::nullopt;
    std::optional<Assessment> periodic = swing.assess(settled);
    if (periodic && periodic->regime != Regime::transient) return periodic;
    const std::optional<Assessment> modulated = swing.assess_modulated();
    return modulated ? modulated : periodic;
}

}  // namespace spherebench::metrics
