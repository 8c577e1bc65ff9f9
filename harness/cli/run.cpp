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

/// The bundled solvers, by the names of their manifests' files. The help need not read those.
std::string solver_choices() {
    std::string choices;
    std::error_code missing;
    for (const Path& file : std::filesystem::directory_iterator(data_folder() / "solvers", missing))
        choices += file.stem().string() + "|";
    return choices + "FILE.json";
}

/// An option that is not declared may take a list, so its commas make no sweep.
void warn_of_lists(const Options& options, const Manifest& solver) {
    for (const std::string& assignment : options.settings) {
        if (!solver.settings.empty() || assignment.find(',') == assignment.npos) continue;
        fmt::print(stderr,
                   "Warning: --set {} is given to the solver as one value, with its commas. For one run with "
                   "each value, declare the option under \"options\" in the manifest.\n",
                   printable(assignment.substr(0, assignment.find('='))));
    }
}

int run(const Options& options) {
    const Suite suite = options.suite ? plan_suite(*options.suite, options) : Suite{plan_runs(options)};
    std::vector<Criteria> criteria;
    criteria.reserve(suite.plans.size());
    for (const RunPlan& plan : suite.plans) criteria.push_back(plan.criteria);
    require_limits_apply(criteria);
    if (!suite.plans.empty()) warn_of_lists(options, suite.plans.front().solver);
    JudgingOptions judging = options;
    if (!suite.baseline.empty())
        judging.baseline = std::make_shared<const Baseline>(read_baseline(suite.baseline));
    return launch(suite.plans, options, judging);
}

}  // namespace

void define_run(Command& program) {
    Command command = program.subcommand("run", "Run a solver, and judge its results");
    command.example("hold a sphere in a stream at Re = 100, and judge its drag and its wake.",
                    {"run fixed-100 --solver axisymmetric --out demo"});
    Options& options = command.on_run(run);
    command.list("CASE", options.cases, "", "A to D, or other cases that `list` shows");
    command.group("What to run");
    command.text("--solver", options.solver, solver_choices(),
                 "A bundled solver, or your own solver's manifest");
    command.list("--set", options.settings, "KEY=VALUE",
                 "An option of the solver, which `list` shows. KEY=a,b gives one run for each value");
    command.number<double>("--duration", options.duration, 1e-3, 1e6,
                           "Run for this time, even if the motion has not settled by then");
    command.number<unsigned>("--seed", options.seed, 0, 4e9,
                             "The seed of the initial perturbation; by default 1");
    command.number<int>("--realizations", options.realizations, 1, 1000,
                        "Run this many seeds, and pool their statistics");
    command.text("--start-from", options.start_from, "RUN_DIR",
                 "Start from the last flow field of another run");
    command.text("--suite", options.suite, "NAME|FILE.json",
                 "Run a list of runs in place of CASE; `list` shows the bundled ones");
    add_judging_flags(command, options);
    add_launch_flags(command, options);
}

}  // namespace spherebench::harness
