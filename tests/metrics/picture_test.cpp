#include <algorithm>
#include <functional>
#include <numbers>

#include "helpers/catch.hpp"
#include "spherebench/metrics/flows/pressure_map.hpp"
#include "spherebench/metrics/flows/wake_picture.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"

using namespace spherebench::metrics;

namespace {

/// A velocity relative to the sphere, in a box around it, with the pressure of the ideal flow on its wall.
class GivenFlow : public Flow {
public:
    GivenFlow(Vec3 relative, std::function<Vec3(Vec3)> given) : axes(relative), given_(std::move(given)) {
        ambient_velocity = {0.1, -0.2, 1.1};
        particle_velocity = ambient_velocity + relative;
    }

    std::optional<Vec3> velocity(Vec3 offset) const override {
        if (std::abs(offset.z) > height || horizontal(offset) > radius) return std::nullopt;
        return particle_velocity + given_(offset);
    }

    std::optional<double> pressure(Vec3 offset) const override {
        if (!has_pressure || !velocity(offset)) return std::nullopt;
        const double sine = norm(cross(offset, axes.e_parallel)) / norm(offset);
        const double dynamic = std::pow(norm(particle_velocity - ambient_velocity), 2) / 2;
        return 7 + (norm(offset) > 1 ? 0 : dynamic * (1 - 2.25 * sine * sine));
    }

    LocalAxes axes;
    double height = 20, radius = 20;
    bool has_pressure = true;

private:
    std::function<Vec3(Vec3)> given_;
};

/// The silhouettes of a whole surface, or of its part nearer than `depth`.
std::vector<Outline> seen_from(int view, std::vector<Outline> outlines, double depth = 10) {
    std::erase_if(outlines, [&](const Outline& one) {
        return one.view != view || one.part != Outline::Part::contour || one.depth != depth;
    });
    return outlines;
}

Vec3 at_rest(Vec3 /*offset*/) {
    return {};
}

}  // namespace

TEST_CASE("outlines go round a ring and its hole, and end at a missing value") {
    Sheet ring{61, {}, [](double i, double j) { return std::array{i / 10 - 3, j / 10 - 3}; }};
    for (int j = 0; j < 61; ++j) {
        for (int i = 0; i < 61; ++i) ring.values.push_back(std::abs(std::hypot(i - 30, j - 30) / 10 - 1.5));
    }
    std::vector<Curve> curves;
    store_outlines(curves, "ring", trace_outlines(ring, {.view = 1, .level = 0.52}, true));
    const std::vector<Outline> loops = find_outlines(curves, "ring");
    REQUIRE(loops.size() == 2);
    CHECK(loops[0].view == 1);
    CHECK_THAT(signed_area(loops[0]), WithinRel(std::numbers::pi * 2.02 * 2.02, 0.002));
    CHECK_THAT(signed_area(loops[1]), WithinRel(-std::numbers::pi * 0.98 * 0.98, 0.004));
    CHECK_THAT(signed_area(trace_outlines(ring, {.level = 9}, true).at(0)), WithinAbs(36, 1e-9));
    CHECK(trace_outlines(ring, {.level = 9}, false).empty());

    ring.values[30 * 61 + 50] = NAN;
    const std::vector<Outline> lines = trace_outlines(ring, {.level = 0.52}, false);
    REQUIRE(lines.size() == 2);
    CHECK_THAT(std::abs(lines[0].along.front() - lines[0].along.back()), WithinAbs(0.2, 1e-9));
}

TEST_CASE("the map of c_p is that of the ideal flow, with its maxima on the path's axis") {
    for (const Vec3 relative : {Vec3{0, 0, -1.3}, Vec3{0.09, -0.12, -1.3}, Vec3{-0.2, 0, 0.7}}) {
        const GivenFlow flow(relative, at_rest);
        const PressureMap map = pressure_map(flow).value();
        for (const int view : {0, 1}) {
            const double side = (view == 0) == (relative.z > 0) ? 1 : -1;
            double error = 0;
            for (std::size_t i = 0; i < map.nodes.rows(); ++i) {
                const double x = 2 * map.nodes.columns[0][i], y = 2 * map.nodes.columns[1][i];
                const Vec3 normal = x * flow.axes.e_pH + y * flow.axes.e_pHz_perp +
                                    Vec3{0, 0, side * std::sqrt(std::max(0.0, 1 - x * x - y * y))};
                const double cp = 1 - 2.25 * std::pow(norm(cross(normal, flow.axes.e_parallel)), 2);
                error += std::abs(cp - map.nodes.columns[2 + view][i]);
            }
            CHECK(error < 1e-5);
        }
        REQUIRE(map.marks.size() == 4);
        for (const Outline& mark : map.marks) {
            const double expected = (mark.view == 0 ? 0.5 : -0.5) * horizontal(relative) / norm(relative);
            CHECK_THAT(std::hypot(mark.along[0] - expected, mark.across[0]), WithinAbs(0, 1e-4));
            if (mark.part == Outline::Part::peak) CHECK_THAT(mark.level, WithinAbs(1, 1e-4));
        }
    }
}

TEST_CASE("lambda_2 of a solid rotation is minus its rate squared, and a shear has no vortex") {
    const Vec3 relative{0.3, -0.2, -1.3}, rate{0.12, -0.09, 0.2};
    const GivenFlow turning(relative, [&](Vec3 at) { return cross(rate, at); });
    CHECK(picture_wake(turning, {-1.001 * dot(rate, rate)}).vortices.empty());
    const std::vector<Outline> all = seen_from(1, picture_wake(turning, {-0.999 * dot(rate, rate)}).vortices);
    REQUIRE(all.size() == 1);
    CHECK_THAT(signed_area(all[0]), WithinRel(3.05 * 9.9, 0.02));
    const GivenFlow shear(relative, [](Vec3 at) { return (at.x + 2 * at.z) * Vec3{2, 1, -1}; });
    CHECK(picture_wake(shear, {-1e-6}).vortices.empty());
}

TEST_CASE("a vortex along an oblique wake has its own place and radius from both sides") {
    // With the angular velocity w(r) = w0 exp(-r^2 / a^2), lambda_2 = -w (w + r w').
    const double core = 0.6, rate = 0.5, radius = 0.33, square = std::pow(radius / core, 2);
    const double level = -rate * rate * std::exp(-2 * square) * (1 - 2 * square);
    for (const double sense : {1, -1}) {
        const Vec3 relative{0.09, -0.12, -1.3 * sense};
        const LocalAxes axes(relative);
        const GivenFlow flow(relative, [&](Vec3 at) {
            const Vec3 swirl = cross(axes.e_parallel, at - 0.2 * axes.e_pH - 0.45 * axes.e_pHz_perp);
            return rate * std::exp(-dot(swirl, swirl) / (core * core)) * swirl;
        });
        const std::vector<Outline> vortices = picture_wake(flow, {level}).vortices;
        for (const int view : {0, 1}) {
            const std::vector<Outline> tube = seen_from(view, vortices);
            REQUIRE(tube.size() == 1);
            int points = 0;
            for (std::size_t i = 0; i < tube[0].along.size(); ++i) {
                const double downstream = sense * tube[0].along[i];
                if (downstream < 1 || downstream > 8) continue;
                const double centre = view == 0 ? 0.2 - 0.15 / 1.3 * downstream : 0.45;
                CHECK_THAT(std::abs(tube[0].across[i] - centre), WithinAbs(radius, 0.015));
                ++points;
            }
            CHECK(points > 40);
        }
        // Seen along e_pHz_perp, all of it lies behind the path; seen along e_pH, a part lies before it.
        CHECK(seen_from(0, vortices, 0).empty());
        CHECK_FALSE(seen_from(1, vortices, 0).empty());
    }
}

TEST_CASE("the surface and the contours of u_parallel lie where the flow has their level") {
    const Vec3 relative{0.15, 0, -1.3}, centre{-0.1, 0.1, 2.2};
    const LocalAxes axes(relative);
    const auto u_parallel = [&](Vec3 at) { return 1.5 * norm(at - centre) - 0.7; };
    const WakePicture picture =
        picture_wake(GivenFlow(relative, [&](Vec3 at) { return -u_parallel(at) * axes.e_parallel; }), {-1});
    int reversed = 0;
    for (const Outline& line : picture.planes) {
        reversed += line.part == Outline::Part::contour && line.level == 0 ? 1 : 0;
        for (std::size_t i = 0; line.part == Outline::Part::contour && i < line.along.size(); ++i) {
            const Vec3 at = line.view == 0
                                ? Vec3{line.across[i], 0, line.along[i]}
                                : line.across[i] * axes.e_pHz_perp + line.along[i] * axes.e_parallel;
            if (norm(at) > 0.7) CHECK_THAT(u_parallel(at), WithinAbs(line.level, 0.025));
        }
    }
    CHECK(reversed == 2);
    const std::vector<Outline> ball = seen_from(1, picture.deficit);
    REQUIRE_FALSE(ball.empty());
    const Outline largest = std::ranges::max(ball, {}, signed_area);
    CHECK(largest.level == 1.2);
    CHECK_THAT(std::ranges::max(largest.across), WithinAbs(0.1 + 1.9 / 1.5, 0.02));
}

TEST_CASE("a field that is too small, or has no pressure, gives no picture of what it lacks") {
    GivenFlow flow({0, 0, -1.3}, [](Vec3 at) { return cross({0, 0, 1}, at); });
    flow.has_pressure = false;
    CHECK_FALSE(pressure_map(flow));
    flow.has_pressure = true, flow.height = 4;
    const std::vector<Outline> cut = seen_from(0, picture_wake(flow, {-0.1}).vortices);
    REQUIRE(cut.size() == 1);
    CHECK_THAT(std::ranges::max(cut[0].along), WithinAbs(3.7, 0.3));
    flow.height = 1.9;
    CHECK(picture_wake(flow, {-0.1}).planes.empty());
    CHECK_FALSE(pressure_map(flow));
    flow.height = 20, flow.radius = 0.9;
    CHECK(picture_wake(flow, {-0.1}).vortices.empty());
    flow.radius = 20, flow.particle_velocity.x = NAN;
    CHECK(picture_wake(flow, {-0.1}).planes.empty());
    CHECK_FALSE(pressure_map(flow));
}
