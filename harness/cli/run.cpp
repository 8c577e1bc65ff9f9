#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/harness/cli/launch_options.hpp"
#include "spherebench/support/data_folder.hpp"

namespace spherebench::harness {
namespace {

struct Options : RunOptions, LaunchOptions {
    std::optional<std::string> suite;
};

/// By the names of the manifests, which are not read for the sake of a line of help.
std::string solver_choices() {
    std::string choices;
    std::error_code missing;
    for (const Path& file : std::filesystem::directory_iterator(data_folder() / "solvers", missing))
        choices += file.stem().string() + "|";
    return choices + "FILE.json";
}

int run(const Options& options) {
    const Suite suite = options.suite ? plan_suite(*options.suite, options) : Suite{plan_runs(options)};
    std::vector<Criteria> criteria;
    criteria.reserve(suite.plans.size());
    for (const RunPlan& plan : suite.plans) criteria.push_back(plan.criteria);
    require_limits_apply(criteria);
    JudgingOptions judging = options;
    if (!suite.baseline.empty())
        judging.baseline = std::make_shared<const Baseline>(read_baseline(suite.baseline));
    return launch(suite.plans, options, judging);
}

}  // namespace

void define_run(Command& program) {
    Command command = program.subcommand("run", "Run a solver and judge it");
    Options& options = command.on_run(run);
    command.list("CASE", options.cases, "", "A to D, or others that `list` shows");
    command.text("--solver", options.solver, solver_choices(),
                 "A manifest, or a bundled solver that `list` shows");
    command.list("--set", options.settings, "KEY=VALUE",
                 "A solver's option, which `list` names; KEY=a,b makes a sweep");
    command.number<double>("--duration", options.duration, 1e-3, 1e6, "Run for this time, and never longer");
    command.number<unsigned>("--seed", options.seed, 0, 4e9, "Seeds the perturbation; by default 1");
    command.number<int>("--realizations", options.realizations, 1, 1000,
                        "Run this many seeds, and pool them");
    command.text("--start-from", options.start_from, "RUN_DIR", "Start from the last field of a coarser run");
    command.text("--suite", options.suite, "NAME|FILE.json",
                 "A set of runs in place of CASE; `list` names them");
    add_judging_flags(command, options);
    add_launch_flags(command, options);
}

}  // namespace spherebench::harness
