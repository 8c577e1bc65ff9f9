#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/import/results/run_folder.hpp"
#include "spherebench/harness/judge/kinds.hpp"
#include "spherebench/harness/judge/verdict.hpp"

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

    /// Whether the solver writes fields, and the case judges them.
    bool wants_fields() const {
        return solver.provides("field") && !kind_named(criteria.benchmark.kind).judges_start;
    }
};

/// Every case is near enough to the large domain's values, and that has them all.
inline Expectation expectation_of(const reference::Case& benchmark) {
    Expectation expected{benchmark.density_ratio, !benchmark.is_custom(), {}, benchmark.is_fixed};
    expected.needs_speed_alone = benchmark.kind == "tank";
    if (benchmark.is_custom()) return expected;
    expected.typical = reference::usual_reference(*reference::find_case(benchmark.family)).values;
    if (expected.typical.contains("u_pV_peak")) expected.typical["u_pV"] = expected.typical.at("u_pV_peak");
    return expected;
}

struct Campaign {
    std::vector<RunPlan> runs;
    /// How many solvers run side by side.
    int jobs = 1;
    bool on_slurm = false;
};

}  // namespace spherebench::harness
