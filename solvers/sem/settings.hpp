#pragma once

#include <vector>

#include "spherebench/protocol/request.hpp"
#include "spherebench/sem/flow.hpp"

namespace spherebench::sem {

/// A stretch of a run at one order and time step.
struct Phase {
    int points;
    FlowParameters flow;
    /// A multiple of 0.1, or infinite.
    double end;
};

/// The rules that choose the method and the time step. A run that resumes keeps those that it began with. The
/// `first` rules had no special method for a wake that breaks up, and a needlessly short step for a fixed
/// sphere in a creeping flow.
enum class Rules { first, present };

/// The speed of the sphere's equator under the request's torque, by Stokes's law. The true speed is lower.
double surface_speed(const protocol::Request& request);

/// Whether the boundary layer is thick, and the wake short and far from any instability.
bool is_viscous(const protocol::Request& request);

/// What a request means for this solver.
struct Settings {
    /// Throws InputError for a request that has no mesh. range.hpp says which results can be trusted.
    explicit Settings(const protocol::Request& request, Rules rules = Rules::present);

    Cylinder domain{};
    int modes = 0;
    /// In order. Any before the last carry the request's transient.
    std::vector<Phase> phases;
    /// Between these times the sphere's swing is damped.
    double damped_from = 0;
    double damped_until = 0;
};

}  // namespace spherebench::sem
