#include "spherebench/metrics/paths/steady.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/signals/tail_fit.hpp"

namespace spherebench::metrics {
namespace {

constexpr double steady_bin = 0.25;  ///< Over ten bins to the shortest period.

/// The slow ripple that u_pV may keep. It arises when an inflow nearly holds the sphere, which then crosses
/// cells slowly. A physical oscillation of this size would come with a far larger one sideways.
constexpr double vertical_ripple = 0.007;

/// u_pV, u_pH, omega_pH and omega_pV. Horizontal parts are taken along their mean direction: a ripple would
/// bias a magnitude.
std::array<Signal, 4> steady_signals(const History& history, Window window) {
    const History even = resample(history, window, steady_bin);
    const auto magnitude = [&](const std::vector<Vec3>& column) {
        const Signal x = component(even, column, e_x);
        const Signal y = component(even, column, e_y);
        const Vec3 centre{tapered_mean(x, window), tapered_mean(y, window), 0};
        return component(even, column, norm(centre) > 0 ? 1 / norm(centre) * centre : e_x);
    };
    return {component(even, even.velocity, e_z), magnitude(even.velocity), magnitude(even.spin),
            component(even, even.spin, e_z)};
}

/// Whether the motion keeps near one velocity: the rows do not scatter widely, and the path does not wind.
bool keeps_its_course(const History& history, Window window) {
    constexpr double widest_scatter = 0.05;  // Several times a usable grid's ripple.
    const History rows = slice(history, window);
    for (const auto* column : {&rows.velocity, &rows.spin}) {
        const Vec3 sum = std::accumulate(column->begin(), column->end(), Vec3{});
        double squares = 0;
        const auto count = static_cast<double>(rows.size());
        for (const Vec3 value : *column) squares += std::pow(norm(value - 1 / count * sum), 2);
        if (!(std::sqrt(squares / count) < widest_scatter)) return false;
    }
    const History even = resample(history, window, steady_bin);
    const Vec3 sum = std::accumulate(even.velocity.begin(), even.velocity.end(), Vec3{});
    const Vec3 sideways = horizontal(sum) > 0 ? 1 / horizontal(sum) * cross(e_z, sum) : e_y;
    const Signal across = without_ripple(component(even, even.velocity, sideways));
    return root_mean_square(across.value) < threshold::oscillating;
}

/// The rate at which a small horizontal speed grows, clear of the noise and without slowing; else zero.
double sideways_growth(const History& history, Window window) {
    const History even = resample(history, window, steady_bin);
    const Signal x = component(even, even.velocity, e_x);
    const Signal y = component(even, even.velocity, e_y);
    const double quarter = window.length() / 4;
    std::array<double, 4> speeds{};
    for (int i = 0; i < 4; ++i) {
        const Window part{window.start + i * quarter, window.start + (i + 1) * quarter};
        speeds[i] = std::hypot(tapered_mean(x, part), tapered_mean(y, part));
    }
    const double noise = std::hypot(fit_tail(x).residual, fit_tail(y).residual);
    const double last = speeds[3] - speeds[2];
    const double before = speeds[2] - speeds[1];
    // The last quarter's gain must exceed three standard deviations of the noise and 0.5% of the horizontal
    // speed, and must not level off.
    constexpr double clear = 3, least_gain = 0.005, unslowed = 0.9;
    const bool grows = last > std::max(clear * noise, least_gain * speeds[3]) && before > -noise &&
                       last > unslowed * before && speeds[3] > speeds[0];
    // Round-off may jump to ten times its usual size, but does not grow exponentially at a constant rate.
    constexpr double jumps = 10, one_rate = 0.2;
    const double round_off = threshold::round_off * std::abs(mean(component(even, even.velocity, e_z).value));
    const double gain = std::log(speeds[3] / speeds[2]);
    const bool is_exponential = std::abs(std::log(speeds[2] / speeds[1]) / gain - 1) < one_rate &&
                                std::abs(std::log(speeds[1] / speeds[0]) / gain - 1) < one_rate;
    const bool is_physical = speeds[3] > (is_exponential ? 1 : jumps) * round_off;
    return grows && is_physical ? std::log(speeds[3] / std::max(speeds[2], 1e-3 * speeds[3])) / quarter : 0;
}

Assessment transient(Window window, Trend trend, double rate, double factor) {
    return {.window = window,
            .trend = trend,
            .rate = rate,
            .more_time = time_to_change(factor, rate),
            .is_guess = true};
}

/// What keeps one signal from being settled, if anything. An oscillation under `beat` is no sign of growth,
/// and one under `slow_ripple` may last.
std::optional<Assessment> find_trend(const TailFit& fit, Window window, double tolerance, double beat,
                                     double slow_ripple) {
    constexpr double clear = 5;  // A fit finds false oscillations of up to this multiple of the noise.
    constexpr double marked = 0.1,
                     periods = 1.9;  // A growth must be 10% over two periods to show.
    constexpr double grown = 0.03;   // The amplitude of case C, at which a growth ends.
    const double growth = fit.oscillation_rate * window.length();
    const bool distinct = fit.amplitude > std::max({clear * fit.residual, beat, threshold::round_off});
    if (distinct && growth > marked && fit.frequency * window.length() > periods) {
        return transient(window, Trend::growing_oscillation, fit.oscillation_rate, grown / fit.amplitude);
    }
    // A small oscillation that neither grows nor decays is a slow ripple.
    const bool ripple = fit.amplitude < slow_ripple && (std::abs(growth) < marked || !distinct);
    const double swing = ripple ? 0 : fit.amplitude;
    const double excess = (swing + fit.drift_left) / tolerance;
    if (excess < 1 && swing < threshold::oscillating) return std::nullopt;
    if (!(swing > fit.drift_left)) return transient(window, Trend::drift, fit.drift_rate, excess);
    return transient(window, growth < 0 ? Trend::decaying_oscillation : Trend::growing_oscillation,
                     fit.oscillation_rate, excess);
}

Assessment assess_window(const History& history, Window window, double settled) {
    const std::array<Signal, 4> signals = steady_signals(history, window);
    const double tolerance = settled * std::abs(tapered_mean(signals[0], window));
    std::optional<Assessment> worst;
    bool calm = keeps_its_course(history, window);
    Window tail = window;
    std::array<TailFit, 4> fits;
    std::transform(signals.begin(), signals.end(), fits.begin(), fit_tail);
    // On a path near the grid's diagonal, the ripples of x and y beat slowly, at about their own size.
    constexpr double beat_height = 3;  // Two equal sines peak at 2.8 times the rms of one.
    double beat = std::min(ripple_of_rows(history, window), tolerance / 2);
    for (const TailFit& fit : fits) beat = std::max(beat, std::min(beat_height * fit.ripple, tolerance / 2));
    for (const TailFit& fit : fits) {
        calm = calm && fit.residual < threshold::oscillating / 2 &&
               fit.largest_residual < 2 * threshold::oscillating;
        const std::optional<Assessment> trend = find_trend(
            fit, window, tolerance, beat, &fit == fits.data() ? vertical_ripple : threshold::oscillating);
        if (trend && (!worst || trend->more_time > worst->more_time)) worst = trend;
        if (fit.drift_passed > tolerance / 4) tail.start = window.end - window.length() / 4;
    }
    if (!calm) return {.window = window, .trend = Trend::irregular};
    if (worst) return *worst;
    const bool vertical = measure_steady(history, tail).u_pH < threshold::vertical;
    return {.regime = vertical ? Regime::steady_vertical : Regime::steady_oblique, .window = tail};
}

}  // namespace

Assessment assess_steadiness(const History& history, double settled) {
    // Long enough for two periods of the path's oscillation, and for 20 rows.
    const double rows_time = history.time.back() - history.time[history.size() - least_rows];
    const Window usual = history.tail(std::max(2 * threshold::steady_time, rows_time));
    const SteadyValues now = measure_steady(history, history.tail(usual.length() / 4));

    constexpr double young = 0.1, grown = 0.2;  // An oblique path drifts at a speed between these.
    constexpr double start_up = 0.05;           // A fall that changes more has not yet formed its wake.
    if (const double rate = sideways_growth(history, usual); rate > 0 && now.u_pH < young) {
        Assessment growing = transient(usual, Trend::sideways_growth, rate, grown / now.u_pH);
        const Signal u_pV = steady_signals(history, usual)[0];
        const bool falls_steadily = fit_tail(u_pV).drift_passed < start_up * std::abs(now.u_pV);
        if (falls_steadily && usual.length() >= 2 * threshold::steady_time - 1e-6) {
            growing.ruled_out = {Regime::steady_vertical};
        }
        return growing;
    }

    Assessment first = assess_window(history, usual, settled);
    if (is_steady(first.regime) || first.trend == Trend::growing_oscillation) return first;
    // A shorter window leaves out the start-up, and a longer one sees through a slow ripple.
    for (const double factor : {0.5, 2.0, 4.0}) {
        const double length = factor * usual.length();
        if (length < std::max(threshold::steady_time, rows_time) || length > history.span().length())
            continue;
        if (factor > 1 && first.trend == Trend::irregular) break;
        Assessment other = assess_window(history, history.tail(length), settled);
        if (is_steady(other.regime)) return other;
        if (first.trend == Trend::irregular) first = other;
    }
    return first;
}

bool has_aliased_ripple(const History& history) {
    // Only the record's end is examined. Rows closer than `dense` resolve the ripple.
    constexpr double longest = 80, dense = 0.03;
    // The range of the ripple's rms. A smaller one does not hinder the fit, and a usable grid causes no
    // larger one.
    constexpr double least = 7e-4, most = 0.015;
    // Ripple keeps its energy within a factor of `lasting`, and a true drift is `clear` times as large.
    constexpr double lasting = 2, clear = 5;
    // Ripple is rough from row to row, or has at least these fractions of its energy in every direction.
    constexpr double share = 0.1, sideways_share = 0.3;
    const Window window = history.tail(std::min(history.span().length() / 2, longest));
    const History rows = slice(history, window);
    if (rows.size() < 2 * least_rows || window.length() < dense * static_cast<double>(rows.size()))
        return false;
    const Vec3 sum = std::accumulate(rows.velocity.begin(), rows.velocity.end(), Vec3{});
    const Vec3 along = horizontal(sum) > 0 ? 1 / horizontal(sum) * Vec3{sum.x, sum.y, 0} : e_x;
    // The mean squares of the fluctuation about a straight line: by direction, by half, and from row to row.
    std::vector<double> by_direction;
    std::array<double, 2> by_half{};
    double roughness = 0;
    for (const Vec3 direction : {along, cross(e_z, along), e_z}) {
        const std::vector<double> rest = least_squares({std::vector<double>(rows.size(), 1), rows.time},
                                                       component(rows, rows.velocity, direction).value)
                                             .residual;
        by_direction.push_back(std::pow(root_mean_square(rest), 2));
        for (std::size_t i = 1; i + 1 < rest.size(); ++i) {
            by_half.at(2 * i / rest.size()) += rest[i] * rest[i];
            roughness +=
                std::pow(rest[i - 1] - 2 * rest[i] + rest[i + 1], 2) / 6 / static_cast<double>(rest.size());
        }
    }
    const double whole = by_direction[0] + by_direction[1] + by_direction[2];
    const bool small = whole > least * least && whole < most * most;
    const bool lasts = std::abs(std::log(by_half[1] / by_half[0])) < std::log(lasting);
    const double sideways = by_direction[0] + by_direction[1];
    const bool drifts = horizontal(sum) > clear * std::sqrt(whole) * static_cast<double>(rows.size());
    const bool stirs_across =
        drifts && by_direction[1] > share * by_direction[0] && sideways > sideways_share * whole;
    return small && lasts && (roughness > share * whole || (stirs_across && by_direction[2] > share * whole));
}

double ripple_of_rows(const History& history, Window window) {
    const std::vector<Vec3> rows = slice(history, window).velocity;
    std::vector<double> bends{0};
    for (std::size_t i = 2; i < rows.size(); ++i)
        bends.push_back(norm(rows[i] - 2 * rows[i - 1] + rows[i - 2]) / 4);
    return median(bends);
}

SteadyValues measure_steady(const History& history, Window window) {
    const std::array<Signal, 4> signals = steady_signals(history, window);
    return {tapered_mean(signals[0], window), std::abs(tapered_mean(signals[1], window)),
            std::abs(tapered_mean(signals[2], window))};
}

double time_to_change(double factor, double rate) {
    constexpr double slowest = 0.005, least = 20, most = 400;  // A fit cannot tell slower rates apart.
    return std::clamp(std::log(std::max(factor, 1.0)) / std::max(std::abs(rate), slowest), least, most);
}

}  // namespace spherebench::metrics
