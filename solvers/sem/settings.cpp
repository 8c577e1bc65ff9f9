#include "spherebench/sem/settings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// The larger of the sphere's speed through the fluid and the speed of its spinning surface. For a free
/// sphere this is an estimate on the high side.
double speed_for(const protocol::Request& request) {
    return request.is_fixed()
               ? 1
               : std::max(std::min(request.galileo / 18, 0.4 * std::pow(request.galileo, 0.25)),
                          surface_speed(request));
}

/// `per_distance` is `length` divided by the distance from the sphere's centre to that boundary.
void require_room(const char* name, double length, double per_distance) {
    // The ring of elements reaches out to 1, and needs a row of elements around it.
    constexpr double nearest = 1.25;
    constexpr double farthest = 200;
    if (length >= nearest * per_distance && length <= farthest * per_distance) return;
    throw InputError(
        "the domain's {} is {:g}, and sem's mesh needs {:.4g} to {:.4g} diameters. Give a size in that range",
        name, length, nearest * per_distance, farthest * per_distance);
}

/// A box becomes the free-slip cylinder of its area.
Cylinder cylinder_for(const protocol::Request& request) {
    const protocol::Domain& domain = request.domain;
    if (domain.closed)
        throw InputError(
            "sem has no tank, or any other closed vessel. Judge your own results with check, or give "
            "--solver a manifest");
    const double radius = domain.width > 0 ? domain.width * std::numbers::inv_sqrtpi : domain.diameter / 2;
    if (domain.width > 0) {
        require_room("width", domain.width, 1 / std::numbers::inv_sqrtpi);
    } else {
        require_room("diameter", domain.diameter, 2);
    }
    require_room("upstream length", domain.upstream, 1);
    require_room("downstream length", domain.downstream, 1);
    const bool coarse = domain.unbounded && request.resolution > 4 && is_viscous(request);
    return {radius, domain.upstream, domain.downstream, domain.unbounded, coarse ? 8 : 12};
}

/// Whether the wake may break up, or swing far from the axis, on scales that the mesh does not hold.
bool may_break_up(const protocol::Request& request) {
    // Each limit lies just above a stored case, whose long runs show that the usual method is stable:
    // fixed-300, C, and D. A sphere that is lighter than D's swings further, and 4 points are too few for D
    // itself.
    constexpr double calm_reynolds = 305;
    constexpr double calm_galileo = 195;
    constexpr double calm_galileo_if_heavy = 255;
    // Nearer than this, shed vortices are still strong enough to flow back through the outflow.
    constexpr double calm_downstream = 8;
    if (request.domain.downstream < calm_downstream) return request.galileo > calm_galileo;
    if (request.is_fixed()) return request.reynolds > calm_reynolds;
    const bool heavy_and_resolved = request.density_ratio >= 1.5 && request.resolution > 4;
    return request.galileo > (heavy_and_resolved ? calm_galileo_if_heavy : calm_galileo);
}

/// Whether the boundaries are so near that they speed up the flow past the sphere.
bool is_cramped(const Cylinder& domain) {
    constexpr double room = 2.2;  // A box 4 wide has more.
    return std::min(domain.radius, domain.upstream) < room;
}

/// The fraction of the usual time step that is stable with the skew-symmetric form everywhere. The nodes are
/// closest at the axis. When the wake crosses it, only viscosity keeps them stable, so the fraction falls
/// with the viscosity.
double stable_share(const protocol::Request& request) {
    return std::min(0.5, 150 / request.galileo);
}

/// The viscous limit on the time step, before it is multiplied by `cfl`.
double viscous_time(const protocol::Request& request, Rules rules) {
    // A tenth of Stokes's relaxation time.
    if (!request.is_fixed() || rules == Rules::first)
        return (request.density_ratio + 0.5) * (request.galileo / 18) / 10;
    // A fixed sphere has no relaxation time. But a free-slip side leaks in proportion to the viscosity times
    // the step, and this limit keeps the error of the drag under 0.15% in the narrowest box.
    return request.domain.width > 0 || request.domain.slip ? request.reynolds / 60 : HUGE_VAL;
}

/// The time step is part of the factored matrices, so it is chosen beforehand. It divides 0.1.
double time_step(const protocol::Request& request, int sectors, int points, double cfl, Rules rules) {
    const double spacing = std::numbers::pi / 2 / sectors * (1 + lobatto(points).nodes[1]) / 2;
    // A fixed sphere's viscous flow is steady, so only stability bounds its step. It is stable at 1.3 times
    // the usual one.
    if (request.is_fixed() && sectors < 12) cfl *= 1.125;
    return 0.1 / std::ceil(0.1 / (cfl * std::min({spacing / speed_for(request), viscous_time(request, rules),
                                                  0.05})));
}

}  // namespace

double surface_speed(const protocol::Request& request) {
    const auto [x, y, z] = request.torque;
    return std::hypot(x, y, z) * request.galileo / (2 * std::numbers::pi);
}

bool is_viscous(const protocol::Request& request) {
    constexpr double most_reynolds = 120;
    return speed_for(request) * request.galileo < most_reynolds;
}

Settings::Settings(const protocol::Request& request, Rules rules) : domain(cylinder_for(request)) {
    if (request.resolution < 4 || request.resolution > most_points || std::fmod(request.resolution, 1) != 0) {
        throw InputError("sem takes a whole resolution from 4 to {}, not {}", most_points,
                         request.resolution);
    }
    const Json& options = request.options;
    options.allow_only({"modes", "cfl", "domain", "kick", "width", "upstream", "downstream"});
    const Json* const given_modes = options.find("modes");
    const Json* const given_cfl = options.find("cfl");
    modes = given_modes != nullptr ? static_cast<int>(given_modes->integer(3, most_blocks * Lanes::size)) : 8;
    const bool rough =
        rules == Rules::present && (may_break_up(request) || (is_cramped(domain) && !is_viscous(request)));
    const double cfl =
        (given_cfl != nullptr ? given_cfl->number(0.01, 2) : 0.5) * (rough ? stable_share(request) : 1);
    const auto add_phase = [&](int points, double end) {
        phases.push_back({points,
                          {.viscosity = 1 / request.galileo,
                           .density_ratio = request.density_ratio,
                           .time_step = time_step(request, domain.sectors, points, cfl, rules),
                           .slip_side = request.domain.width > 0 || request.domain.slip,
                           .mirrored = request.symmetry == protocol::Symmetry::plane,
                           .skew_form = rough ? SkewForm::everywhere : SkewForm::far_field},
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
