#include "spherebench/axisymmetric/march.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace spherebench::axisymmetric {
namespace {

constexpr std::size_t time_order = 3;

}  // namespace

March::March(Equations& equations, Newton& newton, const Settings& settings)
    : equations_(equations),
      newton_(newton),
      settings_(settings),
      states_{{{}, Vector::Zero(equations.unknowns.size)}},
      // Basset's force gives the speed a term in t^(3/2), which is the error of the first steps.
      length_(0.5 * settings.rise_time * std::pow(settings.tolerance / settings.speed, 2.0 / 3)) {
    // The first steps of an impulsive start contain the impulse, so they must not enter any later polynomial.
    for (int step = 0; settings.fixed && step < 3; ++step) {
        advance();
        states_.resize(1);
    }
}

std::vector<double> March::weights_at(double time, std::size_t count) const {
    std::vector<double> weights(count, 1);
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < count; ++j) {
            if (j != i)
                weights[i] *=
                    (time - states_[j].motion.time) / (states_[i].motion.time - states_[j].motion.time);
        }
    }
    return weights;
}

Motion March::motion_at(double time) const {
    const std::vector<double> weights = weights_at(time, states_.size());
    Motion motion{time};
    for (std::size_t i = 0; i < weights.size(); ++i) {
        motion.travel += weights[i] * states_[i].motion.travel;
        motion.value += weights[i] * states_[i].motion.value;
    }
    return motion;
}

Vector March::flow_at(double time) const {
    const std::vector<double> weights = weights_at(time, states_.size());
    Vector flow = Vector::Zero(equations_.unknowns.size);
    for (std::size_t i = 0; i < weights.size(); ++i) flow += weights[i] * states_[i].flow;
    return flow;
}

double March::try_step(double length, double limit) {
    const double time = now().time + length;
    const std::vector<double> weights = weights_at(time, std::min(states_.size(), time_order));
    Problem problem{settings_.viscosity, 0, Vector::Zero(equations_.unknowns.size)};
    double past_travel = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const double age = time - states_[i].motion.time;
        problem.rate += 1 / age;
        problem.past -= weights[i] / age * states_[i].flow;
        past_travel -= weights[i] / age * states_[i].motion.travel;
    }
    const auto travel_with = [&](const Vector& x) {
        return -(x[Unknowns::sphere] + past_travel) / problem.rate;
    };

    Vector predicted = flow_at(time);
    if (settings_.fixed) predicted[Unknowns::sphere] = -1;
    // The predicted speed is as accurate as the method, so it can place the mesh.
    equations_.move(travel_with(predicted));
    Vector x = predicted;
    // The next predictions amplify the error that Newton's method leaves, so it must be well below the step's
    // error.
    constexpr double iteration_share = 0.1;
    if (!newton_.solve(problem, x, iteration_share * settings_.tolerance)) return HUGE_VAL;
    const double error =
        states_.size() > time_order
            ? newton_.size_of(x - predicted) / (1 + problem.rate * (time - states_.back().motion.time))
            : 0;
    if (error > limit) return error;
    const double value =
        settings_.fixed ? -equations_.residual(problem, x)[Unknowns::sphere] : x[Unknowns::sphere];
    states_.push_front({{time, travel_with(x), value}, std::move(x)});
    if (states_.size() > time_order + 1) states_.pop_back();
    return error;
}

void March::advance() {
    // Backward differences of this order are stable while the steps grow by less than about 1.5.
    constexpr double most_growth = 1.4;
    constexpr int most_attempts = 12;
    const double limit = 2 * settings_.tolerance;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        // No step may take more than a part of the room that the elements ahead have left.
        if (settings_.vessel.closed() && now().value < 0)
            length_ = std::min(length_, 0.3 * equations_.mesh.room(now().travel) / -now().value);
        const double error = try_step(length_, limit);
        const double growth = 0.85 * std::pow(settings_.tolerance / error, 1.0 / (time_order + 1));
        length_ *= error == 0 ? 1 : std::clamp(growth, 0.3, most_growth);
        if (error <= limit) return;
    }
    throw std::runtime_error(
        fmt::format("the solution diverged at t = {:.6g}. Raise the resolution", now().time));
}

}  // namespace spherebench::axisymmetric
