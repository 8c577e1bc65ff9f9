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

/// A checkpoint goes on by the rules that it began with. The first ones gave a wake that breaks up no care,
/// and a fixed sphere in a creeping flow a needlessly short step.
enum class Rules { first, present };

/// Of the sphere's equator under the request's torque, by Stokes's law. The true one is lower.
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
