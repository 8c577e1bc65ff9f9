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

/// What a request means for this solver.
struct Settings {
    /// Throws InputError for a request that the solver cannot meet.
    explicit Settings(const protocol::Request& request);

    Cylinder domain{};
    int modes = 0;
    /// In order. Any before the last carry the request's transient.
    std::vector<Phase> phases;
    /// Between these times the sphere's swing is damped.
    double damped_from = 0;
    double damped_until = 0;
};

}  // namespace spherebench::sem
