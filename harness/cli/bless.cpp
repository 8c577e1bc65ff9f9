#include <algorithm>

#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/harness/campaign/stored_report.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/judge/foresight.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct BlessOptions {
    std::string folder;
    std::string file;
    std::optional<double> drift;
    bool replace = false;
};

/// Refuses a file that is not a baseline, so that it is not overwritten.
Baseline existing_baseline(const Path& file) {
    if (!exists(file) || (is_regular_file(file) && is_empty(file))) return {};
    Baseline baseline;
    try {
        baseline = read_baseline(file);
    } catch (const InputError& error) {
        throw InputError(
            "{}: exists and is not a baseline, so it is kept. Remove it, or give --to another file.\n{}",
            file.string(), error.what());
    }
    // Split at its quotes, the even parts of JSON lie outside strings. A slash there begins a comment.
    std::string text = read_file(file, file_size(file));
    for (const char* escape : {"\\\\", "\\\""}) replace_all(text, escape, "");
    const std::vector<std::string> parts = split(text, '"');
    for (std::size_t i = 0; i < parts.size(); i += 2) {
        if (parts[i].find('/') != std::string::npos)
            throw InputError(
                "{}: has comments, which blessing would lose. Move their text into \"description\"",
                file.string());
    }
    return baseline;
}

Path run_folder(const Path& given, const std::string& name) {
    if (is_regular_file(given)) return given.parent_path() / name;
    return exists(given / reports::json_report_name) ? given / name : given;
}

void warn_of_failures(const RunResult& run, const BaselineRun& blessed) {
    for (const metrics::Quantity quantity : run.own_failures) {
        const bool is_excused = blessed.has_history() ? quantity->group == metrics::Group::accuracy
                                                      : !blessed.misses.empty() && blessed.holds(quantity);
        fmt::print(stderr, "{}: fails its check of {}. {}\n", printable(run.name), quantity->name,
                   is_excused
                       ? "This baseline takes the place of the reference, so the gate will pass that error."
                       : "A baseline does not excuse that, so the gate will fail too.");
    }
}

int bless(const BlessOptions& options) {
    const Path file = options.file;
    Baseline baseline = existing_baseline(file);
    if (options.replace) baseline.runs.clear();
    std::vector<std::string> kept;
    for (const BaselineRun& run : baseline.runs) kept.push_back(run.name);
    baseline.drift = options.drift.value_or(baseline.drift);
    std::vector<std::string> names;
    for (const RunResult& run : read_report(options.folder)) {
        // A run without a solver is a placeholder for one that the baseline has and the command lacked.
        if (run.solver.empty()) continue;
        const auto old = std::ranges::find(baseline.runs, run.name, &BaselineRun::name);
        BaselineRun& blessed = old != baseline.runs.end() ? *old : baseline.runs.emplace_back();
        blessed = bless_run(run, run_folder(options.folder, run.name));
        if (const auto vague = too_uncertain_for(baseline.drift, run); vague && !blessed.has_history()) {
            throw InputError(
                "{}: its {} is uncertain by {:.2g}, which is too much for a limit of {:g} on its drift. "
                "Run it for longer, give a wider --drift, or run it with --duration to store its history",
                run.name, vague->name(), run.uncertainty.at(*vague), baseline.drift);
        }
        names.push_back(run.name);
        std::erase(kept, run.name);
        warn_of_failures(run, blessed);
    }
    // The runs that are kept keep their limits too.
    if (options.drift || (!baseline.relative_drift && kept.empty()))
        baseline.relative_drift = std::min(1.0, 10 * baseline.drift);
    if (names.empty())
        throw InputError("{}: holds no run that was computed. Give another folder", options.folder);
    if (file.has_parent_path()) {
        std::error_code error;
        create_directories(file.parent_path(), error);
        if (error)
            throw InputError("{}: cannot be created: {}. Give --to another file", file.string(),
                             error.message());
    }
    write_baseline(baseline, file);
    const std::string others = kept.empty() ? "" : ", and kept " + join(kept);
    fmt::print("{}\n", printable(fmt::format("Stored {} in {}{}", join(names), file.string(), others)));
    return 0;
}

}  // namespace

void define_bless(Command& program) {
    Command command =
        program.subcommand("bless", "Store results as a baseline, with which later runs are compared");
    command.example("store a run, and check that a second run gives the same results.",
                    {"run fixed-100 --solver axisymmetric --out demo", "bless demo --to baseline.json",
                     "run fixed-100 --solver axisymmetric --baseline baseline.json"});
    BlessOptions& options = command.on_run(bless);
    command.text("OUT_DIR", options.folder, "",
                 "A folder that `run` or `check` wrote, or the folder of one run in it");
    command.require("OUT_DIR");
    command.text("--to", options.file, "FILE.json", "The baseline to write, or to add the runs to");
    command.flag("--replace", options.replace, "Remove the file's other runs; by default they are kept");
    command.require("--to");
    command.value("--drift", "LIMIT",
                  "How far a later run may differ; by default the file's present limit, or 0.1%",
                  [&options](const std::string& text) { options.drift = read_fraction("--drift", text); });
}

}  // namespace spherebench::harness
