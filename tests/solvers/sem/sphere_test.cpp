#include <cmath>
#include <numbers>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/sem/flow.hpp"
#include "spherebench/sem/program.hpp"
#include "spherebench/sem/scheme.hpp"

using namespace spherebench;
using namespace spherebench::sem;
using std::numbers::pi;

namespace {

/// The motion after a load that sets in at t = 0.
Freedoms motion_under(const Discretization& grid, const FlowParameters& parameters, const Freedoms& load,
                      int steps) {
    Flow flow(grid, parameters);
    protocol::StageClock clock;
    for (int step = 0; step < steps; ++step) {
        Freedoms applied = load;
        for (double& value : applied) value *= scheme::onset(step);
        flow.advance(applied, clock);
    }
    return flow.state.motion;
}

protocol::Request small_request(double galileo, double density_ratio) {
    return {.galileo = galileo,
            .density_ratio = density_ratio,
            .resolution = 4,
            .seed = 3,
            .domain = {4, 0, 2, 3},
            .options = Json::object({{"kick", 0.2}})};
}

protocol::SphereState state_at(const protocol::Request& request, double time) {
    const auto solver = program().create(request, ".");
    while (solver->time() < time - 1e-9) solver->step();
    return solver->sphere();
}

}  // namespace

TEST_CASE("a slowly rotating sphere feels the Stokes torque, about any axis") {
    const Discretization grid({8, 8, 8}, 6, 3, 1);
    constexpr double viscosity = 2;
    const Freedoms torque{0, 0, 0, 1e-4, -2e-4, 3e-4};
    const Freedoms motion = motion_under(grid, {viscosity, 0.1, 0.1}, torque, 200);
    for (int i = 3; i < 6; ++i) CHECK_THAT(pi * viscosity * motion[i], WithinRel(torque[i], 1e-3));
}

TEST_CASE("a sphere starts with the added mass of 1/2 and Basset's force, however light it is") {
    const Discretization grid({10, 10, 10}, 8, 3, 1);
    const double density_ratio = GENERATE(0.0, 2.0);
    constexpr double viscosity = 1e-3;
    constexpr double time = 0.1;
    const Freedoms force{1e-3, -2e-3, 3e-3};
    const Freedoms motion = motion_under(grid, {viscosity, density_ratio, time / 40}, force, 40);

    // The series in sqrt(nu t) of the Basset-Boussinesq-Oseen equation's solution.
    const double mass = density_ratio + 0.5;
    const double history = 9 * std::sqrt(viscosity * time) / mass;
    const double drag = 18 * viscosity * time / mass;
    const double slowing = 1 - history / std::tgamma(2.5) + (history * history - drag) / 2 -
                           (std::pow(history, 3) - 2 * history * drag) / std::tgamma(3.5);
    for (int i = 0; i < 3; ++i)
        CHECK_THAT(motion[i], WithinRel(force[i] / (pi / 6 * mass) * time * slowing, 2e-3));
}

TEST_CASE("the free sphere's path has the order 3/2 of a rotational scheme's pressure, or better") {
    std::vector<double> speeds;
    for (const double cfl : {0.4, 0.2, 0.1}) {
        protocol::Request request = small_request(10, 1.5);
        request.options.set("cfl", cfl);
        speeds.push_back(state_at(request, 3).velocity[0]);
    }
    CHECK(std::log2(std::abs((speeds[0] - speeds[1]) / (speeds[1] - speeds[2]))) > 1.4);
}

TEST_CASE("a steady fall does not depend on the time step") {
    protocol::Request request = small_request(15, 0.5);
    request.options = Json::object({{"kick", 0}, {"cfl", 0.8}});
    const double coarse = state_at(request, 20).velocity[2];
    request.options.set("cfl", 0.4);
    CHECK_THAT(state_at(request, 20).velocity[2], WithinRel(coarse, 1e-5));
}

TEST_CASE("case BS falls obliquely, as an independent code finds") {
    const protocol::Request request{.galileo = 178.46,
                                    .density_ratio = 1.5,
                                    .resolution = 5,
                                    .seed = 1,
                                    .domain = {.diameter = 5.34, .upstream = 5, .downstream = 10},
                                    .options = Json::object({{"kick", 0.5}})};
    const auto solver = program().create(request, ".");
    while (solver->time() < 30) solver->step();

    // The path still swings about its limit, so this is the mean over one swing.
    double fall = 0;
    double drift = 0;
    double spin = 0;
    int steps = 0;
    for (; solver->time() < 45; ++steps) {
        solver->step();
        const protocol::SphereState state = solver->sphere();
        fall += state.velocity[2];
        drift += std::hypot(state.velocity[0], state.velocity[1]);
        spin += std::hypot(state.spin[0], state.spin[1]);
    }
    // Taylor-Hood elements and an unsplit solve gave these: see docs/sem.md.
    CHECK_THAT(fall / steps, WithinRel(-1.3656, 0.002));
    CHECK_THAT(drift / steps, WithinRel(0.1275, 0.03));
    CHECK_THAT(spin / steps, WithinRel(0.0139, 0.08));
}

TEST_CASE("threads, and modes that carry nothing, do not change the path") {
    protocol::Request request = small_request(30, 1.5);
    const protocol::SphereState usual = state_at(request, 2.5);
    REQUIRE(std::abs(usual.velocity[0]) > 1e-3);
    SECTION("three threads") {
        request.threads = 3;
    }
    SECTION("two blocks of modes") {
        request.options.set("modes", 11);
    }
    const protocol::SphereState other = state_at(request, 2.5);
    for (int i = 0; i < 3; ++i) {
        CHECK_THAT(other.velocity[i], WithinAbs(usual.velocity[i], 2e-6));
        CHECK_THAT(other.spin[i], WithinAbs(usual.spin[i], 2e-6));
    }
}

TEST_CASE("a rising sphere is the mirror image of a falling one of the same mass") {
    const protocol::SphereState falling = state_at(small_request(30, 1 + 1e-9), 2.5);
    const protocol::SphereState rising = state_at(small_request(30, 1 - 1e-9), 2.5);
    CHECK(falling.velocity[2] < -0.5);
    for (int i = 0; i < 3; ++i) {
        const double mirror = i == 2 ? -1 : 1;
        CHECK_THAT(rising.velocity[i], WithinAbs(mirror * falling.velocity[i], 1e-7));
        CHECK_THAT(rising.spin[i], WithinAbs(-mirror * falling.spin[i], 1e-7));
    }
}

TEST_CASE("a checkpoint continues a run exactly, and on another number of threads to round-off") {
    const testing::Scratch scratch;
    protocol::Request request = small_request(30, 1.5);
    const auto first = program().create(request, ".");
    while (first->time() < 2) first->step();
    Hdf5Writer checkpoint(scratch / "checkpoint.h5");
    first->save(checkpoint);
    checkpoint.commit();

    request.threads = GENERATE(1, 2);
    const auto second = program().create(request, ".");
    second->load(Hdf5Reader(scratch / "checkpoint.h5"));
    for (int step = 0; step < 10; ++step) {
        first->step();
        second->step();
    }
    const double margin = request.threads == 1 ? 0 : 1e-7;
    for (int i = 0; i < 3; ++i)
        CHECK_THAT(second->sphere().velocity[i], WithinAbs(first->sphere().velocity[i], margin));
}

TEST_CASE("rounding does not hold a flow short of its steady state, however short the step") {
    // The last approach is exponential, so equal intervals shrink the change by equal factors.
    protocol::Request request = small_request(15, 0.5);
    request.options = Json::object({{"kick", 0}, {"cfl", 0.1}});
    const auto solver = program().create(request, ".");
    std::vector<double> speeds;
    for (const double time : {24, 26, 28, 30}) {
        while (solver->time() < time - 1e-9) solver->step();
        speeds.push_back(solver->sphere().velocity[2]);
    }
    CAPTURE(speeds[1] - speeds[0], speeds[2] - speeds[1], speeds[3] - speeds[2]);
    REQUIRE(std::abs(speeds[3] - speeds[2]) < 1e-5);
    CHECK_THAT((speeds[3] - speeds[2]) / (speeds[2] - speeds[1]),
               WithinRel((speeds[2] - speeds[1]) / (speeds[1] - speeds[0]), 0.1));
}

TEST_CASE("short cuts end in the same steady state, and resume exactly from any phase") {
    const testing::Scratch scratch;
    protocol::Request request = small_request(15, 0.5);
    request.resolution = 6;
    request.options.set("cfl", 0.8);
    const protocol::SphereState plain = state_at(request, 22);
    request.transient = 12;
    const protocol::SphereState unbroken = state_at(request, 22);
    CHECK_THAT(unbroken.velocity[2], WithinRel(plain.velocity[2], 1e-5));

    auto solver = program().create(request, ".");
    for (const double time : {5, 9, 10, 12, 13, 22}) {
        while (solver->time() < time - 1e-9) solver->step();
        Hdf5Writer checkpoint(scratch / "checkpoint.h5");
        solver->save(checkpoint);
        checkpoint.commit();
        solver = program().create(request, ".");
        solver->load(Hdf5Reader(scratch / "checkpoint.h5"));
    }
    CHECK(solver->sphere().velocity == unbroken.velocity);
}
