#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/harness/campaign/manifest.hpp"

namespace spherebench::harness {

/// One run: a solver on a case at a resolution.
struct RunPlan {
    std::string name;
    Manifest solver;
    Criteria criteria;
    /// For the first leg of the first realization; the others take the next seeds.
    protocol::Request request;
    int realizations = 1;
    /// The user gave the duration, so it is never extended.
    bool fixed_duration = false;
    /// A snapshot to start from, if not empty.
    Path start_field;
    /// The run of the campaign whose last field this one starts from, if that one settles.
    std::optional<std::size_t> coarser_run;
    /// The user says that no change of the solver since the run began alters its results.
    bool vouched = false;
    /// What tells it from the runs with other values of the swept options, as in "-cfl-0.3".
    std::string variant;

    /// Whether the solver writes fields, and the case judges them.
    bool wants_fields() const { return solver.provides("field") && criteria.benchmark.kind->takes_fields(); }
};

struct Campaign {
    std::vector<RunPlan> runs;
    /// How many solvers run side by side.
    int jobs = 1;
    bool on_slurm = false;
    /// No progress is shown.
    bool is_quiet = false;
};

}  // namespace spherebench::harness
