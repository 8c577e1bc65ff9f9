#include "spherebench/axisymmetric/newton.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace spherebench::axisymmetric {
namespace {

/// A factorization costs about as much as so many iterations.
constexpr int factorization_cost = 20;

}  // namespace

double Newton::size_of(const Vector& change) const {
    // Most errors in the fluid are carried away or die out before the sphere feels them.
    constexpr double fluid_share = 0.5;
    const int count = equations_.unknowns.velocities;
    return std::hypot(change[Unknowns::sphere], fluid_share * change.head(count).norm() / std::sqrt(count));
}

/// Iterates with the present factorization. It stops before a step that is no smaller than the last.
bool Newton::iterate(const Problem& problem, Vector& x, double tolerance) {
    const auto dot = [count = equations_.unknowns.velocities](const Vector& a, const Vector& b) {
        return a.head(count).dot(b.head(count));
    };
    std::vector<Vector> steps;
    double last = HUGE_VAL;
    while (std::ssize(steps) < factorization_cost / 2) {
        ++iterations;
        Vector step = fronts_.solve(-equations_.residual(problem, x));
        for (std::size_t j = 0; j < steps.size(); ++j) {
            const double along = dot(steps[j], step) / dot(steps[j], steps[j]);
            if (j + 1 < steps.size()) {
                step += along * steps[j + 1];
            } else {
                step /= 1 - along;
            }
        }
        const double size = size_of(step);
        if (!(size < last)) return false;
        x += step;
        // The error that is left is about the next step, which shrinks as this one did.
        if (size * (steps.empty() ? 1 : std::max(size / last, 0.1)) <= tolerance) return true;
        last = size;
        steps.push_back(std::move(step));
    }
    return false;
}

bool Newton::solve(const Problem& problem, Vector& x, double tolerance) {
    constexpr int most_attempts = 6;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        if (stale_) {
            fronts_.factor(problem, x);
            ++factorizations;
            problems_ = 0;
            spent_ = factorization_cost;
        }
        const int before = iterations;
        const bool converged = iterate(problem, x, tolerance);
        // A new factorization pays off once a problem costs more than the average problem since the last one.
        const int cost = iterations - before;
        spent_ += cost;
        stale_ = !converged || cost * ++problems_ > spent_;
        if (converged) return true;
    }
    return false;
}

Vector steady_flow(const Equations& equations, Newton& newton, const Settings& settings) {
    // Newton's method converges from still fluid up to this Re or G, and usually from one stage to the next.
    constexpr double easy = 10;
    double stride = 3;
    constexpr double least_stride = 1.05;
    Problem problem{std::max(settings.viscosity, 1 / easy), 0, Vector::Zero(equations.unknowns.size)};
    Vector found = problem.past;
    // With the sphere already moving, the first iterate is Oseen's flow. Stokes's flow would decay too slowly
    // with the distance.
    found[Unknowns::sphere] = settings.fixed ? -1 : -std::min(settings.speed, 1 / (18 * problem.viscosity));
    double reached = stride * problem.viscosity;
    while (stride > least_stride) {
        problem.viscosity = std::max(settings.viscosity, reached / stride);
        const bool last = problem.viscosity < (1 + 1e-9) * settings.viscosity;
        Vector x = found;
        if (!newton.solve(problem, x, last ? 1e-3 * settings.tolerance : 1e-3 * settings.speed)) {
            stride = std::sqrt(stride);
            continue;
        }
        if (last) return x;
        found = std::move(x);
        reached = problem.viscosity;
    }
    throw std::runtime_error(
        fmt::format("Newton's method found no steady flow at {} = {:.4g}. The boundaries may be too near, so "
                    "widen the domain",
                    settings.fixed ? "Re" : "G", 1 / problem.viscosity));
}

}  // namespace spherebench::axisymmetric
