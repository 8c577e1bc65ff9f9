#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "spherebench/protocol/request.hpp"
#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/protocol/stage_clock.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::protocol {

/// A time stepper, for run_request() to drive. Its steps must not depend on the duration or the snapshot
/// times: then a run in several legs gives the history of an unbroken one.
class Solver {
public:
    virtual ~Solver() = default;

    virtual void step() = 0;
    virtual double time() const = 0;
    virtual SphereState sphere() const = 0;
    /// The unknowns of one variable, for cost.json.
    virtual std::size_t cells() const = 0;

    virtual void write_snapshot(Hdf5Writer& file) const = 0;
    /// Stores all that later steps depend on. Names that begin with "run_" are taken.
    virtual void save(Hdf5Writer& checkpoint) const = 0;
    virtual void load(const Hdf5Reader& checkpoint) = 0;

    /// Where the steps' time went. A solver that never laps the clock reports no stages.
    const StageClock& stages() const { return stages_; }

protected:
    StageClock stages_;
};

/// A solver program, for solver_main().
struct Program {
    /// Throws InputError for a request that cannot be met. Quick, and allocates nothing large.
    std::function<void(const Request&)> validate;
    /// Sets up the solver. Paths in the request are relative to the run folder, the second argument.
    std::function<std::unique_ptr<Solver>(const Request&, const Path&)> create;
    /// In place of `create`, for a solver that has no checkpoints and writes its run folder by itself.
    std::function<void(const Request&, const Path&)> run = nullptr;
};

/// Steps to the request's duration, and writes the history, the snapshots, cost.json and a checkpoint into
/// `folder`. Rows are written at the first step past each multiple of 0.025, and the run ends on a row.
/// A checkpoint is also written every five minutes, or every $SPHEREBENCH_CHECKPOINT_SECONDS. Returns false
/// if it stopped early, with a checkpoint, because `stop()` said so. Throws if the solution diverges.
bool run_request(Solver& solver, const Request& request, const Path& folder,
                 const std::function<bool()>& stop);

/// The whole of main() for `PROGRAM [--validate] request.json`. SIGTERM and SIGINT stop the run at a
/// checkpoint. Returns 0 when done, 2 for a bad request or too little memory, 3 for a failure, and 128 + the
/// signal when stopped.
int solver_main(int argc, const char* const* argv, const Program& program);

}  // namespace spherebench::protocol
