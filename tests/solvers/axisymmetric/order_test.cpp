#include "solvers/axisymmetric/runs.hpp"
#include "spherebench/axisymmetric/march.hpp"

using namespace spherebench;
using namespace spherebench::axisymmetric;
using namespace spherebench::testing;

namespace {

/// The largest error of the velocity at any node, for a sphere that creeps at unit speed.
double error_in_stokes_flow(int points) {
    protocol::Request request = held(1, no_bounds);
    request.resolution = points;
    Settings settings(request);
    settings.viscosity = 1e8;
    settings.vessel = {2e5, 2e5, 2e5, Vessel::Walls::slip};
    const Equations equations(settings);
    Newton newton(equations);
    const Vector x = steady_flow(equations, newton, settings);
    const std::vector<double> nodes = spectral::lobatto(points).nodes;
    double largest = 0;
    for (std::size_t e = 0; e < equations.mesh.elements.size(); ++e) {
        for (int node = 0; node < points * points; ++node) {
            const auto [z, r] = equations.mesh.elements[e].at(nodes[node % points], nodes[node / points]);
            const double distance = std::hypot(z, r);
            const double s = 0.5 / distance;
            const double outwards = -0.75 * (s - s * s * s) * z / (distance * distance);
            const std::array exact{outwards * z - 0.75 * s - 0.25 * s * s * s, outwards * r};
            for (const int c : {0, 1}) {
                const int unknown = equations.unknowns.of_element[e][c * points * points + node];
                const double error = std::abs((unknown == Unknowns::none ? 0 : x[unknown]) - exact[c]);
                if (!(error <= largest)) largest = error;
            }
        }
    }
    return largest;
}

/// The motion at t = 4, in steps that begin small enough for the square root in Basset's force.
Motion after_steps(const protocol::Domain& domain, int steps) {
    protocol::Request request = fall(20, 2, domain, 4);
    request.resolution = 4;
    Settings settings(request);
    settings.tolerance = 1e-9;
    Equations equations(settings);
    Newton newton(equations);
    March march(equations, newton, settings);
    for (int step = 1; step <= steps; ++step)
        REQUIRE(march.try_step(4 * std::pow(1.0 * step / steps, 3) - march.now().time, 1) < 1);
    return march.now();
}

}  // namespace

TEST_CASE("the error in Stokes's flow falls exponentially with the order") {
    // Odd and even orders converge along lines of their own.
    const int points = GENERATE(4, 5);
    const double finer = error_in_stokes_flow(points + 2);
    CHECK(finer < error_in_stokes_flow(points) / 10);
    CHECK(finer < 2e-4);
}

TEST_CASE("the steps are of third order, also on a mesh that moves") {
    const protocol::Domain domain =
        GENERATE(protocol::Domain{.width = 4, .upstream = 3, .downstream = 4}, jar(4, 2.8, 1.5));
    const Motion coarse = after_steps(domain, 80);
    const Motion middle = after_steps(domain, 160);
    const Motion fine = after_steps(domain, 320);
    for (const auto part : {&Motion::value, &Motion::travel})
        CHECK_THAT(std::log2((coarse.*part - middle.*part) / (middle.*part - fine.*part)),
                   WithinAbs(3, 0.25));
}
