#include "spherebench/metrics/force.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "spherebench/metrics/paths/outlook.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

Regime wake_for(Regime path) {
    return path == Regime::steady_vertical       ? Regime::axisymmetric
           : path == Regime::steady_oblique      ? Regime::steady_lift
           : path == Regime::oscillating_oblique ? Regime::shedding
                                                 : path;
}

/// A stretch of the force: its mean, and how far it strays from a straight line.
struct Stretch {
    Stretch(const History& history, Window window) {
        constexpr int parts = 12;  // Enough to follow a swing, and each averages out some noise.
        // Wider bins would average shedding out, so of a long stretch they cover only the end.
        constexpr double widest_bin = 1, longest = 100;
        centre = resample(history, window, window.length()).velocity.front();
        const Window end{std::max(window.start, window.end - longest), window.end};
        const std::vector<Vec3> bins =
            resample(history, end, std::min(end.length() / parts, widest_bin)).velocity;
        const auto count = static_cast<double>(bins.size());
        const Vec3 slope = 1 / (count - 1) * (bins.back() - bins.front());
        for (std::size_t i = 0; i < bins.size(); ++i)
            swing = std::max(swing, norm(bins[i] - bins.front() - static_cast<double>(i) * slope));
    }

    Vec3 centre;
    double swing = 0;
};

/// Whether nothing grows within the window, and what decays has less than `settled` of the drag to go.
bool has_converged(const History& history, Window window, double settled) {
    constexpr double swelling = 1.05;       // A smaller growth may be only the scatter between stretches.
    constexpr double slowest_decay = 0.95;  // Keeps the geometric sum of the changes to come finite.
    constexpr double fastest_decay = 10;    // A change that stops more suddenly was no decay.
    const double third = window.length() / 3;
    const auto part = [&](int i) {
        return Stretch(history, {window.start + i * third, window.start + (i + 1) * third});
    };
    const std::array parts{part(0), part(1), part(2)};
    const Vec3 earlier = parts[1].centre - parts[0].centre;
    const Vec3 later = parts[2].centre - parts[1].centre;
    // A lift is growing if its change keeps its direction and exceeds the oscillation. Noise does neither.
    const bool turns_aside = horizontal(parts[2].centre) > threshold::round_off &&
                             horizontal(later) > std::max(horizontal(earlier), 2 * parts[2].swing) &&
                             later.x * earlier.x + later.y * earlier.y > 0;
    const bool swells = parts[2].swing > std::max(threshold::round_off, swelling * parts[1].swing) &&
                        parts[1].swing > swelling * parts[0].swing;
    const bool grows = turns_aside || swells;
    const double ratio = std::fmin(norm(later) / norm(earlier), slowest_decay);
    const double allowed = settled * std::abs(parts[2].centre.z);
    return !grows && norm(later) * ratio / (1 - ratio) + parts[2].swing < allowed &&
           norm(earlier) < fastest_decay * allowed;
}

/// If rows that are too far apart to follow a swing still show a steady force: the times of those rows. They
/// must agree so closely that rows of a swing would hardly do so by chance, and nothing in them may grow.
std::optional<Window> find_agreeing_rows(const History& history, double settled) {
    constexpr std::size_t fewest = 4;       // Three rows of a swing agree too easily.
    constexpr double agreement = 0.2;       // Of `settled`: under a tenth of the least swing that counts.
    constexpr double slowest_decay = 0.95;  // As in has_converged().
    if (history.size() < fewest) return std::nullopt;
    const std::size_t last = history.size() - 1;
    // They cover the later half of the record.
    std::size_t first = history.size() - fewest;
    while (first > 0 && history.time[first] > history.tail(history.span().length() / 2).start) --first;
    const Window window{history.time[first], history.time[last]};
    if (window.length() < threshold::steady_time ||
        longest_gap(slice(history, window), window) > 0.6 * window.length())
        return std::nullopt;
    const std::vector<Vec3>& force = history.velocity;
    const double allowed = settled * std::abs(force[last].z);
    for (std::size_t row = first; row < last; ++row) {
        if (!(norm(force[row] - force[last]) < agreement * allowed)) return std::nullopt;
    }
    const Vec3 earlier = force[last - 1] - force[last - 2], later = force[last] - force[last - 1];
    const bool turns_aside = horizontal(later) > std::max(horizontal(earlier), threshold::round_off) &&
                             later.x * earlier.x + later.y * earlier.y > 0;
    const double ratio = dot(later, earlier) > 0 ? std::min(norm(later) / norm(earlier), slowest_decay) : 0;
    if (turns_aside || !(norm(later) * ratio / (1 - ratio) < allowed)) return std::nullopt;
    return Window{history.time[last - 1], window.end};
}

/// The size of the force at the record's end, or 1 if it has none.
double final_size(const History& path) {
    const Window end = path.tail(std::min(path.span().length() / 4, threshold::steady_time));
    const double size = norm(resample(path, end, end.length()).velocity.front());
    return std::isnormal(size) ? size : 1;
}

/// `history` is the force as a path, in units of its final size.
Assessment assess_as_path(const History& history, double settled) {
    // Try a quick test first, because a steady solver's iterations and a viscous wake settle in less time
    // than the tests of a path need.
    const Window end = history.tail(std::max(shortest_force / 2, history.span().length() / 4));
    const bool is_seen = longest_gap(history, end) <= end.length() / 3;
    if (is_seen && has_converged(history, end, settled)) {
        const Window judged = history.tail(std::min(end.length() / 3, longest_mean));
        const bool lifts = measure_steady(history, judged).u_pH >= threshold::vertical;
        const Assessment steady{.regime = lifts ? Regime::steady_oblique : Regime::steady_vertical,
                                .window = judged};
        return find_unrest(history, settled).value_or(steady);
    }
    if (const std::optional<Window> rows = is_seen ? std::nullopt : find_agreeing_rows(history, settled)) {
        const bool lifts = horizontal(history.velocity.back()) >= threshold::vertical;
        return {.regime = lifts ? Regime::steady_oblique : Regime::steady_vertical, .window = *rows};
    }
    Assessment assessment = assess_record(history, settled, slow_swing_of_drag);
    if (assessment.trend == Trend::irregular) return assess(history, settled);
    if (assessment.trend != Trend::too_short) return assessment;
    // Too short for the tests of a path, and so for an outlook.
    assessment.trend = is_seen ? Trend::drift : Trend::too_sparse;
    assessment.is_guess = true;
    return assessment;
}

}  // namespace

Assessment assess_force(const History& forces, double settled) {
    const Window span = forces.span();
    if (span.length() < shortest_force - 1e-6)
        return {.window = span, .trend = Trend::too_short, .more_time = shortest_force - span.length()};
    History path = as_path(forces);
    const double size = final_size(path);
    for (Vec3& force : path.velocity) force = 1 / size * force;
    Assessment assessment = assess_as_path(path, settled);
    assessment.regime = wake_for(assessment.regime);
    for (Regime& excluded : assessment.ruled_out) excluded = wake_for(excluded);
    if (std::optional<Outlook>& outlook = assessment.outlook) {
        outlook->regime = wake_for(outlook->regime);
        for (SteadyValues* values : {&outlook->end, &outlook->uncertainty})
            *values = {size * values->u_pV, size * values->u_pH};
    }
    return assessment;
}

History as_path(const History& history) {
    History path{history.time, history.force};
    for (Vec3& force : path.velocity) force = -1 * force;
    return path;
}

Vec3 direction_of_lift(const History& history, Window window) {
    if (!(window.length() > 0)) return e_x;
    const Vec3 mean = resample(history, window, window.length()).force.front();
    return horizontal(mean) > threshold::vertical * std::abs(mean.z)
               ? 1 / horizontal(mean) * Vec3{mean.x, mean.y, 0}
               : e_x;
}

}  // namespace spherebench::metrics
