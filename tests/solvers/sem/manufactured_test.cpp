#include <cmath>
#include <functional>
#include <numbers>

#include "helpers/catch.hpp"
#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/sem/flow.hpp"

using namespace spherebench;
using namespace spherebench::sem;
using protocol::Vector;

namespace {

using VectorFunction = std::function<Vector(Vector)>;

constexpr double viscosity = 0.5;
constexpr double duration = 0.1;

double squared(Vector x) {
    return x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
}

/// g(|x|) x cross grad(phi): free of divergence, zero on the sphere, negligible at the boundaries, and in one
/// mode. phi is z^2 + z, x z + y or x y z + x^2 - y^2.
Vector exact_velocity(int mode, double waviness, Vector point) {
    const auto [x, y, z] = point;
    const Vector slope =
        std::array<Vector, 3>{{{0, 0, 2 * z + 1}, {z, 1, x}, {y * z + 2 * x, x * z - 2 * y, x * y}}}[mode];
    const double g =
        20 * (squared(point) - 0.25) * std::cos(waviness * squared(point)) * std::exp(-3 * squared(point));
    return {g * (y * slope[2] - z * slope[1]), g * (z * slope[0] - x * slope[2]),
            g * (x * slope[1] - y * slope[0])};
}

double exact_pressure(int mode, Vector point) {
    return std::array{point[2], point[0], point[0] * point[1]}[mode] * std::exp(-3 * squared(point));
}

/// The first or second derivative along an axis, by differences of fourth order.
Vector derivative(const VectorFunction& f, Vector point, int axis, int order) {
    constexpr double h = 2e-3;
    const auto weights =
        order == 1 ? std::array{1.0, -8.0, 0.0, 8.0, -1.0} : std::array{-1.0, 16.0, -30.0, 16.0, -1.0};
    Vector sum{};
    for (int k = 0; k < 5; ++k) {
        Vector shifted = point;
        shifted[axis] += (k - 2) * h;
        const Vector value = f(shifted);
        for (int c = 0; c < 3; ++c) sum[c] += weights[k] * value[c] / (12 * std::pow(h, order));
    }
    return sum;
}

VectorField to_modes(const Discretization& grid, const VectorFunction& f) {
    constexpr int angles = 14;
    VectorField field = grid.velocity.make_field<VectorWave>();
    for (int j = 0; j < angles; ++j) {
        const double theta = 2 * std::numbers::pi * j / angles;
        const auto weight = [](int m) { return m == 0 ? 1.0 / angles : m < angles / 2 ? 2.0 / angles : 0.0; };
        const Wave wave{Lanes::from([&](int m) { return weight(m) * std::cos(m * theta); }),
                        Lanes::from([&](int m) { return weight(m) * std::sin(m * theta); })};
        for (int node = 0; node < grid.velocity.size(); ++node) {
            const auto [z, r] = grid.velocity.points[node];
            const Vector value = f({r * std::cos(theta), r * std::sin(theta), z});
            field.block(0)[node] += {value[0] * wave, value[1] * wave, value[2] * wave};
        }
    }
    return field;
}

/// The flow s(t) u, s(t) p with s = (t / duration)^5 around a fixed sphere, and the force that drives it.
class Manufactured {
public:
    Manufactured(int mode, int points, double pressure_size, double waviness = 0)
        : grid_({3, 3, 3}, points, 8, 1),
          exact_(to_modes(grid_, [=](Vector x) { return exact_velocity(mode, waviness, x); })),
          quadratic_(exact_),
          linear_(exact_) {
        const VectorFunction u = [=](Vector x) { return exact_velocity(mode, waviness, x); };
        const VectorFunction p = [=](Vector x) { return Vector{pressure_size * exact_pressure(mode, x)}; };
        quadratic_ = to_modes(grid_, [&](Vector x) {
            Vector sum{};
            for (int axis = 0; axis < 3; ++axis) {
                const Vector slope = derivative(u, x, axis, 1);
                for (int c = 0; c < 3; ++c) sum[c] += u(x)[axis] * slope[c];
            }
            return sum;
        });
        linear_ = to_modes(grid_, [&](Vector x) {
            Vector sum{};
            for (int axis = 0; axis < 3; ++axis) {
                const Vector curvature = derivative(u, x, axis, 2);
                for (int c = 0; c < 3; ++c) sum[c] -= viscosity * curvature[c];
                sum[axis] += derivative(p, x, axis, 1)[0];
            }
            return sum;
        });
    }

    VectorField solve(int steps) const {
        Flow flow(grid_, {viscosity, 1e12, duration / steps});
        protocol::StageClock clock;
        VectorField force = exact_;
        for (int step = 1; step <= steps; ++step) {
            const auto change = [&](int power) {
                return std::pow(static_cast<double>(step) / steps, power) -
                       std::pow((step - 1.0) / steps, power);
            };
            for (int node = 0; node < grid_.velocity.size(); ++node) {
                force.block(0)[node] = 5 * change(4) / duration * exact_.block(0)[node] +
                                       change(10) * quadratic_.block(0)[node] +
                                       change(5) * linear_.block(0)[node];
            }
            flow.advance({}, clock, &force);
        }
        return flow.state.velocity;
    }

    const VectorField& exact() const { return exact_; }

private:
    Discretization grid_;
    VectorField exact_;
    VectorField quadratic_;
    VectorField linear_;
};

double distance(const VectorField& a, const VectorField& b) {
    double squares = 0;
    double size = 0;
    for (std::size_t i = 0; i < a.coefficients().size(); ++i) {
        squares += std::pow(a.coefficients()[i] - b.coefficients()[i], 2);
        size += std::pow(b.coefficients()[i], 2);
    }
    return std::sqrt(squares / size);
}

}  // namespace

TEST_CASE("the error of a manufactured Navier-Stokes solution falls exponentially with the order") {
    const int mode = GENERATE(0, 1, 2);
    std::vector<double> errors;
    for (const int points : {4, 6, 8}) {
        // Wavy enough to keep the error in space above that in time, and above the factors' rounding.
        const Manufactured problem(mode, points, 1, 2);
        errors.push_back(distance(problem.solve(150), problem.exact()));
    }
    CAPTURE(mode, errors);
    CHECK(errors[1] < errors[0] / 10);
    CHECK(errors[2] < errors[1] / 10);
    CHECK(errors[2] < 1e-4);
}

TEST_CASE("advection and diffusion are of third order in time, and the pressure's splitting of second") {
    const auto order = [](double pressure_size) {
        const Manufactured problem(1, 6, pressure_size);
        const VectorField middle = problem.solve(64);
        return std::log2(distance(problem.solve(32), middle) / distance(problem.solve(128), middle));
    };
    CHECK(order(0) > 2.8);
    CHECK(order(1000) > 1.8);
}
