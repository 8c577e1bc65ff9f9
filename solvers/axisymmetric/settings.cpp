#include "spherebench/axisymmetric/settings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spherebench/axisymmetric/tensor.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::axisymmetric {
namespace {

constexpr int fewest_points = 4;

/// Without bounds the wake loses its axis at Re = 212, or at G = 155 for a free sphere.
constexpr double most_reynolds = 200;
constexpr double most_galileo = 150;
constexpr double least_reynolds = 0.01;
/// A free sphere then has Re = 0.009.
constexpr double least_galileo = 0.4;
constexpr double most_density_ratio = 1e5;

/// From the sphere's centre to a boundary. The ring of elements needs some room.
constexpr double nearest_boundary = 0.75;
constexpr double farthest_boundary = 1000;

/// The jar that has a square tank's Stokes drag is this many times as wide.
constexpr double jar_per_tank = 1.106;

/// Schiller and Naumann's drag over Stokes's. It only sizes the mesh and the steps.
double drag_factor(double reynolds) {
    return 1 + 0.15 * std::pow(reynolds, 0.687);
}

double settling_reynolds(double galileo) {
    double reynolds = galileo;
    for (int i = 0; i < 30; ++i) reynolds = galileo * galileo / (18 * drag_factor(reynolds));
    return reynolds;
}

void require_in_range(const protocol::Request& request) {
    if (request.has_torque())
        throw InputError(
            "the solver axisymmetric takes no torque, as its sphere cannot spin. Use --solver sem");
    const char* const name = request.is_fixed() ? "Re" : "G";
    const double value = request.is_fixed() ? request.reynolds : request.galileo;
    const double least = request.is_fixed() ? least_reynolds : least_galileo;
    const double most = request.is_fixed() ? most_reynolds : most_galileo;
    if (!(value >= least && value <= most)) {
        throw InputError(
            "the solver axisymmetric takes {0} from {1} to {2}, and {0} is {3}{4}", name, least, most, value,
            value < least           ? ""
            : request.domain.closed ? ". Above that range the flow may not stay axisymmetric"
                                    : ". Above that range the flow may not stay axisymmetric, so use sem");
    }
    if (!request.is_fixed() && request.density_ratio > most_density_ratio) {
        throw InputError("the solver axisymmetric takes a density ratio from 0 to {}, not {}",
                         most_density_ratio, request.density_ratio);
    }
    if (request.resolution < fewest_points || request.resolution > finest_points ||
        std::fmod(request.resolution, 1) != 0) {
        throw InputError("the solver axisymmetric takes a whole resolution from {} to {}, not {}",
                         fewest_points, finest_points, request.resolution);
    }
    request.options.allow_only({"domain", "width", "upstream", "downstream"});
}

/// The finite domain that stands for an unbounded fluid. Far away the sphere acts as a source whose strength
/// is its drag, so a boundary at the distance L changes the drag in proportion to C_D / L^2. Each further
/// point of resolution makes that change six times smaller.
Vessel cut_off(double reynolds, int points) {
    const double drag_coefficient = 24 / reynolds * drag_factor(reynolds);
    const double reach = 60 * std::sqrt(1 + drag_coefficient) * std::pow(2.5, points - usual_points);
    return {reach, reach, reach, Vessel::Walls::slip};
}

Vessel bounded(const protocol::Request& request, bool rises) {
    const protocol::Domain& domain = request.domain;
    const double per_width = domain.closed ? jar_per_tank / 2 : std::numbers::inv_sqrtpi;
    Vessel vessel{domain.width > 0 ? per_width * domain.width : domain.diameter / 2, domain.upstream,
                  domain.downstream,
                  domain.closed                     ? Vessel::Walls::closed
                  : domain.width > 0 || domain.slip ? Vessel::Walls::slip
                                                    : Vessel::Walls::open};
    for (const double distance : {vessel.radius, vessel.ahead, vessel.behind}) {
        if (distance >= nearest_boundary && distance <= farthest_boundary) continue;
        throw InputError(
            "the solver axisymmetric needs every boundary of the domain {} to {} diameters from the sphere's "
            "centre, and one is at {:.4g}",
            nearest_boundary, farthest_boundary, distance);
    }
    if (!domain.closed) return vessel;
    if (request.is_fixed()) {
        throw InputError(
            "a fixed sphere needs a stream, and a closed vessel has none. Give a box or a cylinder");
    }
    if (rises) std::swap(vessel.ahead, vessel.behind);
    constexpr double least_travel = 0.25;
    if (vessel.longest_travel() < least_travel) {
        throw InputError(
            "the sphere's centre starts {:.4g} diameters from the {}, and the solver axisymmetric needs {} "
            "to {}, "
            "since it ends at a gap of {}",
            vessel.ahead, rises ? "lid" : "floor", 0.5 + last_gap + least_travel, farthest_boundary,
            last_gap);
    }
    return vessel;
}

}  // namespace

Settings::Settings(const protocol::Request& request)
    : fixed(request.is_fixed()),
      steady(request.transient > 0 && !request.domain.closed),
      up(fixed || request.density_ratio > 1 ? 1 : -1),
      viscosity(1 / (fixed ? request.reynolds : request.galileo)),
      density_ratio(request.density_ratio) {
    require_in_range(request);
    if (request.domain.unbounded && request.domain.closed)
        throw InputError("the domain is both unbounded and closed. Give it only one of those keys");
    points = static_cast<int>(request.resolution);
    reynolds = fixed ? request.reynolds : settling_reynolds(request.galileo);
    vessel = request.domain.unbounded ? cut_off(reynolds, points) : bounded(request, up < 0);
    if (fixed) {
        rise_time = std::min(1.0, reynolds);
    } else {
        // Near walls slow the sphere down, in Stokes flow by about this factor.
        const double hindrance = std::pow(1 - 0.5 / vessel.radius, 2.25);
        const double acceleration = 1 / (density_ratio + 0.5);
        speed = std::min(reynolds * viscosity, hindrance * request.galileo / 18);
        if (!steady && request.duration > 0) speed = std::min(speed, acceleration * request.duration);
        if (vessel.closed()) speed = std::min(speed, std::sqrt(2 * acceleration * vessel.longest_travel()));
        rise_time = speed / acceleration;
    }
    // The error of a whole fall then shrinks about fourfold with each point.
    tolerance = 3e-5 * speed * std::pow(6, usual_points - points);
}

}  // namespace spherebench::axisymmetric
