#pragma once

#include <stdexcept>

#include "spherebench/harness/campaign/provenance.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/launch/progress.hpp"
#include "spherebench/harness/launch/slurm.hpp"

namespace spherebench::harness {

/// A solver crashed, or did not write what it promised.
class SolverError : public std::runtime_error {
public:
    SolverError(const std::string& message, const Path& folder, bool unmet = false)
        : std::runtime_error(message), log_tail(read_tail(folder / log_name, 20)), could_not_be_met(unmet) {}

    std::string log_tail;
    /// A bundled solver lacked memory or refused its input, or a file could not be written, which is no
    /// crash.
    bool could_not_be_met;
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
    Realization(const RunPlan& plan, int index, const Path& out, Outputs& outputs);

    const Path& folder() const { return folder_; }

    /// If the run has finished and its solver has changed since, or if it took short cuts that are no longer
    /// wanted, sets its files aside, so that it starts anew. A change that the user vouches for is only
    /// recorded.
    void retire_if_stale(Progress& progress);

    /// Brings the folder to the end of a leg, from wherever an earlier leg or command left it. Throws unless
    /// that ends well.
    void run_leg(protocol::Request request, Launcher& launcher);

    /// Adds what the solver wrote. Throws SolverError if that is less than it was asked for, or not finite.
    void add_evidence(Evidence& evidence) const;

    /// Adds a doubt if the solver changed between the start of the run's first realization and this one's.
    void require_same_solver(const Realization& first, Evidence& evidence) const;

    /// Adds the solver's cost.json, if it left one.
    void add_cost(std::map<std::string, double>& cost) const;

private:
    void attach_to_earlier_job(const protocol::Request& request, Launcher& launcher);
    bool has_finished(const protocol::Request& request) const;
    void record_import() const;
    bool took_unwanted_short_cut() const;
    void retire_under_lock(Progress& progress);
    std::string set_earlier_attempt_aside() const;
    void restore_retired_attempt(Progress& progress) const;
    Job write_job(const protocol::Request& request, bool on_slurm) const;
    void require_finished(const JobStatus& status) const;

    const RunPlan& plan_;
    unsigned seed_;
    std::string name_;
    Path folder_;
    Outputs& outputs_;
    Provenance provenance_;
    /// Whether this command has been through a leg, and the seconds that its solvers have taken.
    bool begun_ = false;
    double seconds_ = 0;
    /// Why this command computed a finished run again, if it did.
    std::string retirement_;
};

}  // namespace spherebench::harness
