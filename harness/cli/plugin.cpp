#include <algorithm>

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/plugin_trial.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct InitOptions {
    std::string folder;
};

int init(const InitOptions& options) {
    const Path folder = options.folder;
    const Path example = data_folder() / "plugin-start";
    const Path manifest = folder / "manifest.json";
    for (const Path& file : {manifest, folder / "solver.py"}) {
        if (exists(symlink_status(file)))
            throw InputError("{}: exists, and is never overwritten. Give another folder", file.string());
    }
    std::error_code error;
    create_directories(folder, error);
    if (error)
        throw InputError("{}: cannot be created: {}. Give another folder", folder.string(), error.message());

    write_file(folder / "solver.py", read_file(example / "solver.py", 1 << 20));
    Json json = Json::read(example / "manifest.json");
    json.set("name", canonical(folder).filename().string());
    json.write(manifest);
    fmt::print("{}",
               printable(fmt::format(
                   "Wrote {0} and solver.py, whose physics is only a stand-in. Try them, then put your own "
                   "code in the manifest's command:\n  spherebench plugin test {0}\n  spherebench run A "
                   "--solver {0}\n",
                   manifest.string())));
    return 0;
}

struct TestOptions {
    std::string manifest;
    double duration = 2;
    double timeout = 60;
    std::optional<double> resolution;
    std::vector<std::string> settings;
    std::optional<std::string> out;
};

/// What `run A` would ask for, but short and coarse.
RunPlan plan_trial(const TestOptions& options) {
    const Setting range = find_solver(options.manifest).resolution;
    constexpr double coarse = 8;
    RunOptions run;
    run.cases = {"A"};
    run.solver = options.manifest;
    run.settings = options.settings;
    run.duration = options.duration;
    run.resolutions = {
        options.resolution.value_or(range.least > 0 ? range.least : std::min(coarse, range.most))};
    RunPlan plan = plan_runs(run).front();
    if (plan.solver.provides("field")) plan.request.snapshot_times = {options.duration};
    return plan;
}

int test(const TestOptions& options) {
    const RunPlan plan = plan_trial(options);
    learn_secrets(plan);
    const TemporaryFolder scratch;
    const Path folder = options.out ? create_out_folder(options.out) : scratch.path();
    fmt::print(stderr, "Trying {} on case A to t = {:g}, at the resolution {:g}\n",
               printable(plan.solver.name), options.duration, plan.request.resolution);
    bool follows = true;
    for (const Finding& finding : try_plugin(plan.solver, plan.request, folder, options.timeout)) {
        constexpr std::array words{"ok", "note", "missing"};
        fmt::print("{:8}{:10}{}\n", words.at(static_cast<std::size_t>(finding.kind)), finding.part,
                   printable(command_secrets().mask(finding.text)));
        follows = follows && finding.kind != Finding::Kind::missing;
    }
    const std::string log = command_secrets().mask(read_tail(folder / log_name, 20));
    if (!follows && !log.empty()) fmt::print(stderr, "The end of its log:\n{}\n", printable(log));
    fmt::print("{}\n", follows ? "It follows the protocol. This says nothing yet of its physics."
                       : options.out
                           ? "It does not follow the protocol yet."
                           : "It does not follow the protocol yet. To keep its files, give --out DIR.");
    return follows ? 0 : exit_status(Verdict::error);
}

}  // namespace

void define_plugin(Command& program) {
    Command plugin = program.subcommand("plugin", "Start or try a manifest for your own solver");

    Command start = plugin.subcommand("init", "Write a manifest and a stand-in solver to start from");
    start.text("DIR", start.on_run(init).folder, "", "The folder for them");
    start.require("DIR");

    Command trial = plugin.subcommand("test", "Run a solver briefly, and say what it lacks of the protocol");
    TestOptions& options = trial.on_run(test);
    trial.text("FILE.json", options.manifest, "", "The solver's manifest");
    trial.require("FILE.json");
    trial.number<double>("--duration", options.duration, 1e-3, 1e4, "The time to run to; by default 2");
    trial.number<double>("--resolution", options.resolution, 1, 10000,
                         "By default the manifest's least, or 8");
    trial.number<double>("--timeout", options.timeout, 0.01, 1e7, "Seconds for each run; by default 60");
    trial.list("--set", options.settings, "KEY=VALUE", "An option of the solver");
    trial.text("--out", options.out, "DIR", "Keep the files in this new or empty folder");
}

}  // namespace spherebench::harness
