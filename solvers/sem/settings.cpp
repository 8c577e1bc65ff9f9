#include "spherebench/sem/settings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// The sphere's speed through the fluid; of a free one, a generous estimate.
double speed_for(const protocol::Request& request) {
    return request.is_fixed() ? 1 : std::min(request.galileo / 18, 0.4 * std::pow(request.galileo, 0.25));
}

/// A box becomes the free-slip cylinder of its area.
Cylinder cylinder_for(const protocol::Request& request) {
    const protocol::Domain& domain = request.domain;
    if (domain.closed)
        throw InputError("sem has no tank. Judge your own results with check, or give --solver a manifest");
    const double radius = domain.width > 0 ? domain.width * std::numbers::inv_sqrtpi : domain.diameter / 2;
    const auto [least, most] = std::minmax({radius, domain.upstream, domain.downstream});
    if (!(least >= 1.25 && most <= 200)) {
        throw InputError(
            "sem needs every boundary of the domain 1.25 to 200 diameters from the sphere's centre");
    }
    // Up to this Reynolds number the boundary layer is thick, and the wake far from any instability.
    constexpr double viscous = 120;
    const bool coarse =
        domain.unbounded && request.resolution > 4 && speed_for(request) * request.galileo < viscous;
    return {radius, domain.upstream, domain.downstream, domain.unbounded, coarse ? 8 : 12};
}

/// The matrices hold the time step, so it is fixed beforehand. It divides 0.1, and resolves the Stokes
/// relaxation time of the sphere, or of the fluid that a fixed one displaces.
double time_step(const protocol::Request& request, int sectors, int points, double cfl) {
    const double spacing = std::numbers::pi / 2 / sectors * (1 + lobatto(points).nodes[1]) / 2;
    const double relaxation = (request.density_ratio + 0.5) * (request.galileo / 18);
    // A fixed sphere's viscous flow is steady, so only stability bounds its step. It is stable at 1.3 times
    // the usual one.
    if (request.is_fixed() && sectors < 12) cfl *= 1.125;
    return 0.1 / std::ceil(0.1 / (cfl * std::min({spacing / speed_for(request), relaxation / 10, 0.05})));
}

}  // namespace

Settings::Settings(const protocol::Request& request) : domain(cylinder_for(request)) {
    constexpr double most_galileo = 500;
    if (request.galileo > most_galileo) {
        throw InputError("sem's mesh does not resolve {0} = {1}. Give a {0} of at most {2}",
                         request.is_fixed() ? "Re" : "G", request.galileo, most_galileo);
    }
    if (request.resolution < 4 || request.resolution > most_points || std::fmod(request.resolution, 1) != 0) {
        throw InputError("sem takes a whole resolution from 4 to {}, not {}", most_points,
                         request.resolution);
    }
    const Json& options = request.options;
    options.allow_only({"modes", "cfl", "domain", "kick", "width", "upstream", "downstream"});
    const Json* const given_modes = options.find("modes");
    const Json* const given_cfl = options.find("cfl");
    modes = given_modes != nullptr ? static_cast<int>(given_modes->integer(3, most_blocks * Lanes::size)) : 8;
    const double cfl = given_cfl != nullptr ? given_cfl->number(0.01, 2) : 0.5;
    const auto add_phase = [&](int points, double end) {
        phases.push_back({points,
                          {.viscosity = 1 / request.galileo,
                           .density_ratio = request.density_ratio,
                           .time_step = time_step(request, domain.sectors, points, cfl),
                           .slip_side = request.domain.width > 0 || request.domain.slip,
                           .mirrored = request.symmetry == protocol::Symmetry::plane},
                          std::round(10 * end) / 10});
    };
    const auto points = static_cast<int>(request.resolution);
    if (request.transient > 0) {
        // A time unit costs 1/7 of the usual one with 4 points, and under half with 5.
        add_phase(4, 0.7 * request.transient);
        add_phase(std::min(points, 5), 0.9 * request.transient);
        damped_from = request.transient / 3;
        damped_until = request.transient;
    }
    add_phase(points, HUGE_VAL);
}

}  // namespace spherebench::sem
