#pragma once

#include "spherebench/protocol/solver.hpp"

namespace spherebench::benchmarks {

/// Sets up a solver, warms it up, times its steps for about `seconds`, and prints what they cost.
void report_steps(const protocol::Program& program, const protocol::Request& request, double seconds);

/// The bytes a second that `threads` read plus write, at best, as they update arrays far larger than any
/// cache in place. That is how a time step uses the memory.
double measure_bandwidth(int threads);

}  // namespace spherebench::benchmarks
