#pragma once

#include <cstring>

#include "spherebench/ibm/wall.hpp"
#include "spherebench/ibm/window.hpp"

namespace spherebench::ibm {

/// The three-point delta function of Roma, Peskin & Berger (1999) around a point on a line of nodes.
template <class Real>
struct Kernel {
    /// `position` is positive, and counts from node 0.
    explicit Kernel(double position) : first(static_cast<Index>(position - 0.5)) {
        const auto offset = static_cast<Real>(position - static_cast<double>(first + 1));
        const Real root = std::sqrt(1 - 3 * offset * offset);
        const Real sixth = Real{1} / 6;
        weights = {(2 - 3 * offset - root) * sixth, (2 + 2 * root) * sixth, (2 + 3 * offset - root) * sixth};
    }

    Index first;
    std::array<Real, 3> weights;
};

/// The nodes of a window that one marker touches. A row of three is handled as a vector of four.
template <class Real>
class Footprint {
public:
    Footprint(const Window<Real>& window, const Vector& position)
        : x_(position[0]),
          y_(position[1]),
          z_(position[2]),
          size_(window.size()),
          first_(window.index({x_.first, y_.first, z_.first})) {}

    Real interpolate(const Real* values) const {
        Row sum{};
        for_each_row([&](Index start, Real weight) {
            Row row;
            std::memcpy(&row, values + start, sizeof(Row));
            sum += weight * row;
        });
        return sum[0] * x_.weights[0] + sum[1] * x_.weights[1] + sum[2] * x_.weights[2];
    }

    void spread(Real amount, Real* values) const {
        const Row along_x = amount * Row{x_.weights[0], x_.weights[1], x_.weights[2], 0};
        for_each_row([&](Index start, Real weight) {
            Row row;
            std::memcpy(&row, values + start, sizeof(Row));
            row += weight * along_x;
            std::memcpy(values + start, &row, sizeof(Row));
        });
    }

private:
    using Row [[gnu::vector_size(4 * sizeof(Real))]] = Real;

    template <class Visit>
    void for_each_row(const Visit& visit) const {
        for (Index k = 0; k < 3; ++k) {
            for (Index j = 0; j < 3; ++j)
                visit(first_ + (k * size_ + j) * size_, z_.weights[k] * y_.weights[j]);
        }
    }

    Kernel<Real> x_, y_, z_;
    Index size_;
    Index first_;
};

inline double shell_volume(double radius) {
    return std::numbers::pi / 3 * (12 * radius * radius + 1);
}

/// Points spread evenly over a sphere around the origin, one for each cell of volume in a shell one cell
/// thick. They lie on four Fibonacci spirals a quarter turn apart, and so favour no horizontal direction.
inline std::vector<Vector> spread_markers(double radius) {
    constexpr int arms = 4;
    const double golden_angle = std::numbers::pi * (3 - std::sqrt(5));
    const auto levels = static_cast<int>(std::lround(shell_volume(radius) / arms));
    std::vector<Vector> markers;
    for (int level = 0; level < levels; ++level) {
        const double z = radius * ((2 * level + 1.0) / levels - 1);
        const double ring = std::sqrt(radius * radius - z * z);
        for (int arm = 0; arm < arms; ++arm) {
            const double angle = (level * golden_angle + 2 * std::numbers::pi * arm) / arms;
            markers.push_back({ring * std::cos(angle), ring * std::sin(angle), z});
        }
    }
    return markers;
}

/// The direct forcing of Uhlmann (2005): the slip is interpolated to markers on the surface, and the force
/// that would remove it is spread back to the grid. The sphere crosses the grid sideways, as in the paper.
template <class Real>
class MarkerWall final : public Wall<Real> {
public:
    static constexpr Traits traits{.name = "uhlmann", .cfl = 0.3, .stages = wray_stages};

    explicit MarkerWall(const Sphere& sphere)
        : markers_(spread_markers(sphere.radius)),
          marker_volume_(shell_volume(sphere.radius) / static_cast<double>(markers_.size())),
          home_height_(sphere.centre[2]),
          windows_{{{0, sphere}, {1, sphere}, {2, sphere}}} {}

    /// The paper uses no virtual inertia, so it is added only where it is needed: the spin is unstable if the
    /// shell of markers has a greater moment of inertia than the sphere.
    bool needs_virtual_inertia(const Sphere& sphere, double excess_density) const override {
        return excess_density < 0.5 || excess_density * 2 * sphere.radius < 7.5;
    }

    /// Chooses the frame in which the sphere would return to its height in one time unit. Sideways the frame
    /// is that of the ambient fluid, unless the sphere drifts so slowly that the grid's ripple would trap it
    /// in one cell. The frame then moves it to the nearest vertex, where the paper's case A stays by
    /// symmetry.
    Vector steer(const Sphere& sphere, const Vector& inflow) const override {
        constexpr double crossing_speed = 0.02;  // It carries the sphere over the ripple, with a margin.
        const Vector& velocity = sphere.velocity;
        const auto towards = [&](int c, double place) {
            return (place - sphere.centre[c]) / (2 * sphere.radius) - velocity[c];
        };
        Vector change{-inflow[0], -inflow[1], towards(2, home_height_)};
        if (std::hypot(velocity[0] - inflow[0], velocity[1] - inflow[1]) < crossing_speed) {
            for (const int c : {0, 1}) change[c] = towards(c, std::round(sphere.centre[c]));
        }
        return change;
    }

    Vector follow(Sphere& sphere, const Vector& mean_velocity, const Stage& stage) const override {
        for (const int c : {0, 1, 2}) sphere.centre[c] += stage.span * mean_velocity[c];
        return {};
    }

    PlaneRange planes(const Sphere& sphere) const override { return Window<Real>::planes(sphere); }

    Load enforce(Flow<Real>& flow, const Sphere& sphere, const Stage& /*stage*/) override {
        return sum_over_components(flow.threads(), [&](int c) {
            windows_[c].gather(flow, sphere);
            const Load load = force_markers(windows_[c], sphere);
            windows_[c].add_forcing_to(flow);
            return load;
        });
    }

private:
    Load force_markers(Window<Real>& window, const Sphere& sphere) const {
        const int c = window.component();
        const Vector corner = sphere.arm_to(c, window.in_grid({}));
        Load load;
        for (const Vector& arm : markers_) {
            const Footprint<Real> nodes(window, {arm[0] - corner[0], arm[1] - corner[1], arm[2] - corner[2]});
            const double forcing =
                marker_volume_ * (sphere.velocity_at(c, arm) - nodes.interpolate(window.velocity()));
            nodes.spread(static_cast<Real>(forcing), window.forcing());
            load.react(c, arm, forcing);
        }
        return load;
    }

    std::vector<Vector> markers_;
    double marker_volume_;
    double home_height_;
    std::array<Window<Real>, 3> windows_;
};

}  // namespace spherebench::ibm
