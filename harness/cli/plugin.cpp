#include <algorithm>

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/plugin_trial.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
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
    std::optional<std::string> case_name;
    double duration = 2;
    double timeout = 60;
    std::optional<double> resolution;
    /// Its settings, and the parameters of a case that has none of its own.
    RunOptions run;
    std::optional<std::string> out;
};

/// What `run` would ask for, but short and coarse.
RunPlan plan_trial(const TestOptions& options, const std::string& case_name) {
    const Setting range = find_solver(options.manifest).resolution;
    constexpr double coarse = 8;
    RunOptions run = options.run;
    run.cases = {case_name};
    run.solver = options.manifest;
    run.duration = options.duration;
    run.resolutions = {
        options.resolution.value_or(range.least > 0 ? range.least : std::min(coarse, range.most))};
    RunPlan plan = plan_runs(run).front();
    if (plan.wants_fields()) plan.request.snapshot_times = {options.duration};
    learn_secrets(plan);
    return plan;
}

/// A, and then the others from the cheapest up.
std::vector<std::string> cases_to_try(const TestOptions& options) {
    if (options.case_name) return {*options.case_name};
    const Manifest solver = find_solver(options.manifest);
    // With no `validate` to say otherwise, a steady solver is one for a fixed sphere.
    const Json* const steady = solver.import.find("steady");
    if (solver.validate.empty() && steady != nullptr && steady->dump() == Json(true).dump())
        return {"fixed-100"};
    return {"A", "release", "fixed-100", "tank-4", "fixed-250", "fixed-300", "B", "C", "D"};
}

/// Tries the first case that the solver does not refuse. If it refuses all, the findings are the first one's.
std::vector<Finding> try_cases(const TestOptions& options, std::vector<std::string> cases,
                               const Path& folder) {
    if (cases.size() > 1) cases.push_back(cases.front());
    for (std::size_t i = 0;; ++i) {
        const RunPlan plan = plan_trial(options, cases[i]);
        fmt::print(stderr, "Trying {} on case {} to t = {:g}, at the resolution {:g}\n",
                   printable(plan.solver.name), plan.request.case_name, options.duration,
                   plan.request.resolution);
        std::vector<Finding> findings = try_plugin(plan, folder, options.timeout);
        if (!findings.back().is_refusal || i + 1 == cases.size()) return findings;
        fmt::print(stderr, "It refuses that case: {}\n",
                   printable(command_secrets().mask(std::string(trim(read_tail(folder / log_name, 1))))));
        // The refused trial's files must not be taken for the next one's.
        const RunFolder own(folder);
        const Path attempt = own.attempt(own.attempts() + 1);
        create_directory(attempt);
        own.move_files(attempt);
    }
}

int test(const TestOptions& options) {
    const std::vector<std::string> cases = cases_to_try(options);
    // Bad options are refused before a folder is made.
    plan_trial(options, cases.front());
    const TemporaryFolder scratch;
    const Path folder = options.out ? create_out_folder(options.out) : scratch.path();
    bool follows = true;
    for (const Finding& finding : try_cases(options, cases, folder)) {
        constexpr std::array words{"ok", "note", "missing"};
        fmt::print("{:8}{:10}{}\n", words.at(static_cast<std::size_t>(finding.kind)), finding.part,
                   printable(command_secrets().mask(finding.text)));
        follows = follows && finding.kind != Finding::Kind::missing;
    }
    const std::string log = command_secrets().mask(read_tail(folder / log_name, 20));
    if (!follows && !log.empty()) fmt::print(stderr, "The end of its log:\n{}\n", printable(log));
    fmt::print("{}\n", follows ? "It follows the protocol. Its physics has not been judged yet."
                       : options.out
                           ? "It does not follow the protocol yet."
                           : "It does not follow the protocol yet. To keep its files, give --out DIR.");
    return follows ? 0 : exit_status(Verdict::error);
}

}  // namespace

void define_plugin(Command& program) {
    Command plugin = program.subcommand(
        "plugin", "Write or try the manifest that connects spherebench to your own solver");
    const std::string purpose = "write a manifest with a stand-in solver, and try it.";
    const std::vector<std::string> example{"plugin init mycode", "plugin test mycode/manifest.json"};
    plugin.example(purpose, example);

    Command start = plugin.subcommand("init", "Write a manifest and a stand-in solver to start from");
    start.example(purpose, example);
    start.text("DIR", start.on_run(init).folder, "", "The folder in which to write them");
    start.require("DIR");

    Command trial = plugin.subcommand("test", "Run a solver briefly, and check that it follows the protocol");
    trial.example(purpose, example);
    TestOptions& options = trial.on_run(test);
    trial.text("FILE.json", options.manifest, "", "The solver's manifest");
    trial.require("FILE.json");
    trial.group("What to run");
    trial.text("--case", options.case_name, "CASE",
               "The case; by default A, or the cheapest case that the solver does not refuse");
    trial.number<double>("--galileo", options.run.galileo, 0.1, 10000,
                         "The Galileo number, for the cases drop and custom");
    trial.number<double>("--density-ratio", options.run.density_ratio, 0, 100000,
                         "The density ratio, for the cases drop and custom");
    trial.value("--reynolds", "RE", "The Reynolds number, for the case fixed",
                [&options](const std::string& text) {
                    options.run.reynolds = {Command::to_number("--reynolds", text, 0.01, 10000)};
                });
    trial.number<double>("--duration", options.duration, 1e-3, 1e4, "The time to run to; by default 2");
    trial.number<double>("--resolution", options.resolution, 1, 10000,
                         "The resolution; by default the lowest that the manifest allows, or 8");
    trial.number<double>("--timeout", options.timeout, 0.01, 1e7,
                         "Stop each run after this many seconds; by default 60");
    trial.list("--set", options.run.settings, "KEY=VALUE", "An option of the solver");
    trial.group("Output");
    trial.text("--out", options.out, "DIR", "Keep the files in this new or empty folder");
}

}  // namespace spherebench::harness
