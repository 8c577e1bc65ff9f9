#include "spherebench/metrics/force.hpp"

#include <algorithm>
#include <array>

#include "spherebench/metrics/paths/steady.hpp"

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
        const std::vector<Vec3> bins = resample(history, window, window.length() / parts).velocity;
        const auto count = static_cast<double>(bins.size());
        for (const Vec3 bin : bins) centre = centre + 1 / count * bin;
        const Vec3 slope = 1 / (count - 1) * (bins.back() - bins.front());
        for (std::size_t i = 0; i < bins.size(); ++i)
            swing = std::max(swing, norm(bins[i] - bins.front() - static_cast<double>(i) * slope));
    }

    Vec3 centre;
    double swing = 0;
};

/// Whether nothing grows within the window, and what decays has less than `settled` of the drag to go.
bool has_converged(const History& history, Window window, double settled) {
    constexpr double least_swing = 1e-5, swelling = 1.05;  // Less is the residual of a solver's iterations.
    constexpr double slowest_decay = 0.95;  // Keeps the geometric sum of the changes to come finite.
    constexpr double fastest_decay = 10;    // A change that stops more suddenly was no decay.
    const double third = window.length() / 3;
    const auto part = [&](int i) {
        return Stretch(history, {window.start + i * third, window.start + (i + 1) * third});
    };
    const std::array parts{part(0), part(1), part(2)};
    const Vec3 earlier = parts[1].centre - parts[0].centre;
    const Vec3 later = parts[2].centre - parts[1].centre;
    // Noise neither keeps its direction, nor stands clear of the swing.
    const bool turns_aside = horizontal(later) > std::max({1e-9, horizontal(earlier), 2 * parts[2].swing}) &&
                             later.x * earlier.x + later.y * earlier.y > 0;
    const bool swells = parts[2].swing > std::max(least_swing, swelling * parts[1].swing) &&
                        parts[1].swing > swelling * parts[0].swing;
    const bool grows = turns_aside || swells;
    const double ratio = std::fmin(norm(later) / norm(earlier), slowest_decay);
    const double allowed = settled * std::abs(parts[2].centre.z);
    return !grows && norm(later) * ratio / (1 - ratio) + parts[2].swing < allowed &&
           norm(earlier) < fastest_decay * allowed;
}

}  // namespace

Assessment assess_force(const History& forces, double settled) {
    const History history = as_path(forces);
    // A steady solver counts iterations, and a viscous wake is steady long before a path would be.
    constexpr double least_end = 6;  // About a period of shedding. As much must come before it.
    const Window end = history.tail(std::max(least_end, history.span().length() / 4));
    const bool is_seen =
        history.span().length() >= 2 * least_end && longest_gap(history, end) <= end.length() / 3;
    if (is_seen && has_converged(history, end, settled)) {
        const Window judged = history.tail(std::min(end.length() / 3, longest_mean));
        const bool lifts = measure_steady(history, judged).u_pH >= threshold::vertical;
        return {.regime = lifts ? Regime::steady_lift : Regime::axisymmetric, .window = judged};
    }
    Assessment assessment = assess(history, settled);
    assessment.regime = wake_for(assessment.regime);
    for (Regime& excluded : assessment.ruled_out) excluded = wake_for(excluded);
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
    return horizontal(mean) >= threshold::vertical ? 1 / horizontal(mean) * Vec3{mean.x, mean.y, 0} : e_x;
}

}  // namespace spherebench::metrics
