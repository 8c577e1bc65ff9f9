#include "spherebench/harness/kinds/fall_fit.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::harness {
namespace {

/// A wall of a few cells is at most this much larger or smaller than its sphere.
constexpr double widest_wall = 1.35;

double factor_on(Input input, const FallFit& fit) {
    if (fit.input == Input::size && (input == Input::mass || input == Input::weight))
        return std::pow(fit.factor, 3);
    return fit.input == input ? fit.factor : 1;
}

}  // namespace

Free FallFit::acts_as(const Free& right) const {
    return {right.galileo * std::sqrt(factor_on(Input::weight, *this)) / factor_on(Input::viscosity, *this),
            right.density_ratio * factor_on(Input::mass, *this) / std::pow(diameter(), 3)};
}

double FallFit::pace() const {
    return std::sqrt(factor_on(Input::weight, *this)) / (diameter() * diameter()) /
           factor_on(Input::clock, *this);
}

std::vector<double> FallFit::speeds(const metrics::FallFamily& family, const Free& right,
                                    std::vector<double> times) const {
    const double unit = std::sqrt(factor_on(Input::weight, *this)) / diameter();
    for (double& time : times) time *= pace();
    const Free actual = acts_as(right);
    std::vector<double> found = family.speeds(actual.galileo, actual.density_ratio, times);
    for (double& speed : found) speed *= unit;
    return found;
}

FallFit FallFitter::evaluate(Input input, double factor, double wall) const {
    FallFit fit{input, factor, wall};
    fit.residual = fit.speeds(family, right, record.time);
    for (std::size_t i = 0; i < record.size(); ++i)
        fit.residual[i] = (record.value[i] - fit.residual[i]) / scale;
    fit.rms = std::fmin(metrics::root_mean_square(fit.residual), HUGE_VAL);
    return fit;
}

FallFit FallFitter::alone(Input input) const {
    // A viscosity may be off by a liquid's density in SI units, and the rest by a radius for a diameter,
    // twice.
    const double reach = std::log(input == Input::viscosity                          ? 2000
                                  : input == Input::diameter || input == Input::size ? 4
                                                                                     : 64);
    const auto misfit = [&](double log) { return std::pow(evaluate(input, std::exp(log), 1).rms, 2); };
    return evaluate(input, std::exp(metrics::minimize(misfit, -reach, reach, 24)), 1);
}

FallFit FallFitter::with_wall(const FallFit& start) const {
    // Gauss-Newton steps in the logarithms, each halved until it gains.
    constexpr double nudge = 1e-4, least_step = 1e-5;
    constexpr int most_steps = 30;
    FallFit best = start;
    const auto moved = [&](double factor, double wall) {
        return evaluate(best.input, best.factor * std::exp(factor),
                        std::clamp(best.wall * std::exp(wall), 1 / widest_wall, widest_wall));
    };
    for (int step = 0; step < most_steps && std::isfinite(best.rms); ++step) {
        const double inwards = best.wall > 1 ? -nudge : nudge;
        std::vector<std::vector<double>> slopes{moved(nudge, 0).residual, moved(0, inwards).residual};
        for (std::size_t i = 0; i < record.size(); ++i) {
            slopes[0][i] = (best.residual[i] - slopes[0][i]) / nudge;
            slopes[1][i] = (best.residual[i] - slopes[1][i]) / inwards;
        }
        const std::vector<double> change = metrics::least_squares(slopes, best.residual).coefficients;
        const double length = std::hypot(change[0], change[1]);
        FallFit next;
        for (double part = std::min(1.0, 1 / length); part * length > least_step && !(next.rms < best.rms);
             part /= 2)
            next = moved(part * change[0], part * change[1]);
        if (!(next.rms < best.rms)) break;
        best = std::move(next);
    }
    // A fit that wants a wall beyond the bounds is none.
    return std::abs(std::log(best.wall)) < std::log(widest_wall) - nudge ? best : start;
}

}  // namespace spherebench::harness
