#pragma once

#include <stdexcept>

#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/launch/progress.hpp"
#include "spherebench/harness/launch/slurm.hpp"

namespace spherebench::harness {

/// A solver crashed, or did not write what it promised.
class SolverError : public std::runtime_error {
public:
    SolverError(const std::string& message, const Path& folder)
        : std::runtime_error(message), log_tail(read_tail(folder / log_name, 20)) {}

    std::string log_tail;
};

/// What the realizations of a campaign share.
struct Launcher {
    bool on_slurm = false;
    Slurm slurm;
    Progress progress;
};

/// One seed of a run, in its own folder.
class Realization {
public:
    Realization(const RunPlan& plan, int index, const Path& out);

    const Path& folder() const { return folder_; }

    /// Brings the folder to the end of a leg, from wherever an earlier leg or command left it. Throws unless
    /// that ends well.
    void run_leg(protocol::Request request, Launcher& launcher);

    /// Adds what the solver wrote. Throws SolverError if that is less than it promised, or not finite.
    void add_evidence(Evidence& evidence) const;

    /// Adds the solver's cost.json, if it left one.
    void add_cost(metrics::Quantities& cost) const;

private:
    void attach_to_earlier_job(const protocol::Request& request, Launcher& launcher);
    bool has_finished(const protocol::Request& request) const;
    void set_earlier_attempt_aside() const;
    Job write_job(const protocol::Request& request, bool on_slurm) const;
    void require_finished(const JobStatus& status) const;

    const RunPlan& plan_;
    unsigned seed_;
    std::string name_;
    Path folder_;
    /// Whether this command has been through a leg, and the seconds that its solvers have taken.
    bool begun_ = false;
    double seconds_ = 0;
};

}  // namespace spherebench::harness
