#include <numbers>

#include "helpers/catch.hpp"
#include "spherebench/metrics/flows/grid_flow.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/metrics/profiles.hpp"
#include "spherebench/metrics/recirculation.hpp"

using namespace spherebench::metrics;

namespace {

/// A sphere on a tilted path. Its reversed flow fills a ball off the axis, and its pressure is the ideal
/// flow's.
class AnalyticFlow : public Flow {
public:
    explicit AnalyticFlow(Vec3 relative) : axes(relative), speed_(norm(relative)) {
        ambient_velocity = {0.1, -0.2, 1.1};
        particle_velocity = ambient_velocity + relative;
        centre = 0.3 * axes.e_perp - 1.1 * axes.e_parallel;
    }

    std::optional<Vec3> velocity(Vec3 offset) const override {
        const double u_parallel = speed_ * std::tanh(std::pow(norm(offset - centre), 2) - radius * radius);
        return particle_velocity - u_parallel * axes.e_parallel +
               0.1 * dot(offset, axes.e_pHz_perp) * axes.e_perp;
    }

    std::optional<double> pressure(Vec3 offset) const override {
        const double distance = std::max(norm(offset), 0.3);
        const double dipole = std::pow(sphere_radius / distance, 3);
        const double along = std::pow(dot(offset, axes.e_parallel) / distance, 2);
        return 7 + speed_ * speed_ / 2 *
                       (1 - along * std::pow(1 - dipole, 2) - (1 - along) * std::pow(1 + dipole / 2, 2));
    }

    double length() const { return norm(centre) + radius - sphere_radius; }

    static constexpr double radius = 0.8;
    LocalAxes axes;
    Vec3 centre;

private:
    double speed_;
};

/// The flow on a staggered, periodic grid, with the sphere beside a corner.
GridFlow on_grid(const AnalyticFlow& flow, double spacing, bool sharp, double width = 6) {
    const Vec3 position{0.21, 5.93, 6.02};
    const auto variable = [&](int staggered) {
        GridVariable result;
        for (int axis = 0; axis < 3; ++axis) {
            for (int i = 0; i < std::round((axis == 2 ? 17 : width) / spacing); ++i) {
                result.coordinates[axis].push_back((i + (axis == staggered ? 0 : 0.5)) * spacing);
            }
        }
        result.value = [=, &flow, nodes = result.coordinates](std::size_t i, std::size_t j, std::size_t k) {
            const Vec3 offset{std::remainder(nodes[0][i] - position.x, width),
                              std::remainder(nodes[1][j] - position.y, width), nodes[2][k] - position.z};
            return staggered < 3 ? flow.velocity(offset).value()[staggered] : flow.pressure(offset).value();
        };
        return result;
    };
    GridFlow grid({{variable(0), variable(1), variable(2)}, variable(3), position, {width, width, 0}, sharp});
    grid.particle_velocity = flow.particle_velocity;
    grid.ambient_velocity = flow.ambient_velocity;
    return grid;
}

/// The rms difference from the ideal flow's 1 - 9/4 sin^2, with the angle from the path.
double pressure_error(const Flow& flow, const LocalAxes& axes) {
    const Curve curve = pressure_coefficient(flow);
    REQUIRE(curve.rows() > 100);
    double squares = 0;
    for (std::size_t row = 0; row < curve.rows(); ++row) {
        for (const int c : {1, 2}) {
            const double theta = curve.columns[0][row];
            const Vec3 direction =
                std::sin(theta) * (c == 1 ? axes.e_pH : axes.e_pHz_perp) + Vec3{0, 0, std::cos(theta)};
            squares += std::pow(
                curve.columns[c][row] - 1 + 2.25 * std::pow(norm(cross(direction, axes.e_parallel)), 2), 2);
        }
    }
    return std::sqrt(squares / static_cast<double>(2 * curve.rows()));
}

}  // namespace

TEST_CASE("the local axes are the paper's") {
    const LocalAxes axes({0, 0.6, -0.8});
    CHECK(norm(axes.e_pH - Vec3{0, 1, 0}) < 1e-15);
    CHECK(norm(axes.e_pHz_perp - Vec3{-1, 0, 0}) < 1e-15);
    CHECK(norm(axes.e_perp - Vec3{0, -0.8, -0.6}) < 1e-15);
    CHECK_THAT(path_angle(-1.363, 0.1270), WithinAbs(5.323, 5e-4));
    CHECK_THAT(reynolds_number(-1.363, 0.1270, 178.46), WithinAbs(244.29, 5e-3));
}

TEST_CASE("L_r, c_p and the profiles of an analytic field are exact, on any path") {
    const AnalyticFlow flow(GENERATE(Vec3{0, 0, -1.3}, Vec3{0.2, -0.3, -1.3}, Vec3{-0.3, 0.1, 1.2}));
    const Recirculation bubble = measure_recirculation(flow);
    CHECK_THAT(bubble.length, WithinAbs(flow.length(), 1e-6));
    CHECK(norm(cross(bubble.x_pH * flow.axes.e_pH + Vec3{0, 0, bubble.z}, flow.centre)) < 1e-3);
    // Five diameters upstream the pressure is still 0.002 of the dynamic one.
    CHECK(pressure_error(flow, flow.axes) < 0.0021);

    const double speed = norm(flow.particle_velocity - flow.ambient_velocity);
    const Curve axis = axis_profile(flow);
    CHECK(axis.columns[0].front() == 2);
    CHECK(axis.columns[0].back() <= -9);
    for (std::size_t row = 0; row < axis.rows(); row += 7) {
        const double x = axis.columns[0][row];
        CHECK(std::abs(x) >= 0.5);
        CHECK_THAT(axis.columns[1][row],
                   WithinAbs(speed * std::tanh(std::pow(x + 1.1, 2) + 0.09 - 0.64), 1e-12));
    }
    const std::vector<Curve> across = cross_profiles(flow);
    const double s = across[0].columns[0][100];
    CHECK_THAT(across[0].column("u_parallel_1")->at(100),
               WithinAbs(speed * std::tanh(0.01 + std::pow(s - 0.3, 2) - 0.64), 1e-12));
    CHECK_THAT(across[1].column("u_perp_5")->at(100), WithinAbs(0.1 * s, 1e-12));
}

TEST_CASE("a grid of 15 cells a diameter gives L_r to 0.01%, across a periodic edge") {
    const AnalyticFlow flow({-0.2, 0.3, -1.3});
    CHECK_THAT(measure_recirculation(on_grid(flow, 1.0 / 15, false)).length, WithinRel(flow.length(), 1e-4));
}

TEST_CASE("the wake of a periodic image does not count in L_r, whatever the path's direction") {
    const double width = GENERATE(4.0, 16.0 / 3);
    const double azimuth = GENERATE(range(0, 8)) * std::numbers::pi / 4;
    const AnalyticFlow flow({0.12 * std::cos(azimuth), 0.12 * std::sin(azimuth), -1.3});
    CHECK_THAT(measure_recirculation(on_grid(flow, 1.0 / 15, false, width)).length,
               WithinRel(flow.length(), 1e-4));
}

TEST_CASE("c_p on a grid is of first order by the paper's rule, and of second at a sharp wall") {
    const AnalyticFlow flow({-0.2, 0.3, -1.3});
    const auto order = [&](bool sharp) {
        return std::log2(pressure_error(on_grid(flow, 1.0 / 30, sharp), flow.axes) /
                         pressure_error(on_grid(flow, 1.0 / 60, sharp), flow.axes));
    };
    CHECK_THAT(order(false), WithinAbs(1, 0.25));
    CHECK(order(true) > 1.8);
}

TEST_CASE("a wake without reversed flow has no length, and a broken one gives no number") {
    class Uniform : public Flow {
    public:
        std::function<std::optional<Vec3>(Vec3)> at;
        std::optional<Vec3> velocity(Vec3 offset) const override { return at(offset); }
        std::optional<double> pressure(Vec3) const override { return std::nullopt; }
    } flow;
    flow.particle_velocity = {0, 0, -1};
    flow.at = [](Vec3) { return Vec3{}; };
    CHECK(measure_recirculation(flow).length == 0);
    CHECK(pressure_coefficient(flow).rows() == 0);
    flow.at = [](Vec3 x) { return Vec3{0, 0, x.z > 3 ? NAN : 0}; };
    CHECK(std::isnan(measure_recirculation(flow).length));
    flow.at = [](Vec3 x) { return x.z < 1.5 ? std::optional(Vec3{0, 0, -2}) : std::nullopt; };
    CHECK(std::isnan(measure_recirculation(flow).length));
}
