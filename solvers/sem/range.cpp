#include "spherebench/sem/range.hpp"

#include "spherebench/sem/settings.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// "G" of a free sphere, or "Re" of a fixed one. The request's `galileo` holds either.
const char* number_name(const protocol::Request& request) {
    return request.is_fixed() ? "Re" : "G";
}

void require_viscosity_in_range(const protocol::Request& request) {
    // G = 1 falls at Re = 0.055. A slower flow is affected by the boundaries even of the `unbounded` domain,
    // and takes many hundred time units to settle.
    const double least = request.is_fixed() ? 0.05 : 1;
    // Beyond this the mesh does not hold the boundary layer.
    constexpr double most = 500;
    if (request.galileo >= least && request.galileo <= most) return;
    throw InputError(
        "{0} = {1:g} is outside the range of sem, which takes a {0} of at least {2:g} and at most {3:g}. {4}",
        number_name(request), request.galileo, least, most,
        request.galileo < least ? "For a slower flow, use --solver axisymmetric"
                                : "Give a lower one, or give --solver a manifest of your own");
}

void require_torque_in_range(const protocol::Request& request) {
    // The spinning surface has a boundary layer too, which the mesh holds up to the same Reynolds number.
    constexpr double most = 500;
    const double reynolds = surface_speed(request) * request.galileo;
    if (reynolds <= most) return;
    throw InputError(
        "the torque would spin the sphere's surface at a Reynolds number of up to {:.4g}, and sem takes "
        "at most {:g}. Give a smaller torque; its unit is rho_f u_g^2 d^3",
        reynolds, most);
}

void require_enough_points(const protocol::Request& request) {
    // Up to here, 4 points give the speed or the drag to about 2%.
    constexpr double most_for_four_points = 305;
    if (request.resolution > 4 || request.galileo <= most_for_four_points) return;
    throw InputError(
        "--resolution 4 is too coarse for {0} = {1:g}, as it is accurate only up to {0} = {2:g}. Give a "
        "resolution of 5 or more",
        number_name(request), request.galileo, most_for_four_points);
}

/// Fluid slips through a side that is free of stress, so a slow sphere meets too little drag. A user who sets
/// the width has chosen that cylinder.
void require_side_out_of_reach(const protocol::Request& request) {
    // Here the paper's large cylinder is 2% faster than a fluid without bounds.
    constexpr double least = 5;
    const protocol::Domain& domain = request.domain;
    const bool is_papers =
        domain.width == 0 && !domain.slip && !domain.unbounded && request.options.find("width") == nullptr;
    if (!is_papers || request.galileo >= least) return;
    throw InputError(
        "at {0} = {1:g} a sphere is over 2% too fast in the paper's cylinder, whose side is free of stress. "
        "That domain is suitable from {0} = {2:g} up. Add --set domain=unbounded",
        number_name(request), request.galileo, least);
}

void require_room_for_wake(const protocol::Request& request, const Cylinder& domain) {
    // The recirculation reaches about 2 diameters from the centre, and the outflow is unstable where fluid
    // enters.
    constexpr double least_downstream = 3;
    if (!is_viscous(request) && domain.downstream < least_downstream) {
        throw InputError(
            "the outflow is {:g} diameters downstream, where it would cut the recirculation at {} = {:g}. "
            "Give a downstream length of {:g} or more",
            domain.downstream, number_name(request), request.galileo, least_downstream);
    }
}

}  // namespace

void require_in_range(const protocol::Request& request) {
    const Settings settings(request);
    require_viscosity_in_range(request);
    require_torque_in_range(request);
    require_enough_points(request);
    require_side_out_of_reach(request);
    require_room_for_wake(request, settings.domain);
}

}  // namespace spherebench::sem
