#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/harness/cli/commands.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/reports/json_report.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct BlessOptions {
    std::string folder;
    std::string file;
    std::optional<double> drift;
};

/// The limits of the baseline that is replaced stay in force. No other kind of file is overwritten.
Baseline baseline_to_replace(const Path& file) {
    if (!exists(file) || (is_regular_file(file) && is_empty(file))) return {};
    try {
        Baseline baseline = read_baseline(file);
        baseline.runs.clear();
        return baseline;
    } catch (const InputError& error) {
        throw InputError(
            "{}: exists and is not a baseline, so it is kept. Remove it, or give --to another file.\n{}",
            file.string(), error.what());
    }
}

Path run_folder(const Path& given, const std::string& name) {
    if (is_regular_file(given)) return given.parent_path() / name;
    return exists(given / reports::json_report_name) ? given / name : given;
}

int bless(const BlessOptions& options) {
    const Path file = options.file;
    Baseline baseline = baseline_to_replace(file);
    baseline.drift = options.drift.value_or(baseline.drift);
    if (options.drift || !baseline.relative_drift)
        baseline.relative_drift = std::min(1.0, 10 * baseline.drift);
    std::vector<std::string> names;
    for (const reports::RunResult& run : reports::read_report(options.folder).runs) {
        if (run.solver.empty() && !run.baseline.empty()) {
            fmt::print(stderr, "{}: was in the old baseline but did not run, and is left out\n",
                       printable(run.name));
            continue;
        }
        baseline.runs.push_back(bless_run(run, run_folder(options.folder, run.name)));
        names.push_back(run.name);
        for (const reports::Check& check : run.checks) {
            if (check.status != reports::Status::fail || check.is_drift ||
                (run.duration > 0 && (check.group == metrics::Group::accuracy || check.quantity == "G")))
                continue;
            fmt::print(stderr, "{}: fails its check of {}, and a baseline will not excuse that\n",
                       printable(run.name), check.quantity);
        }
    }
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
    fmt::print("{}\n", printable(fmt::format("Stored {} in {}", join(names), file.string())));
    return 0;
}

}  // namespace

void define_bless(Command& program) {
    Command command = program.subcommand("bless", "Store results as a baseline for --baseline");
    BlessOptions& options = command.on_run(bless);
    command.text("OUT_DIR", options.folder, "", "A folder that `run` or `check` wrote, or of one run in it");
    command.require("OUT_DIR");
    command.text("--to", options.file, "FILE.json", "The baseline to write or replace");
    command.require("--to");
    command.value("--drift", "E", "The limit on the drift; by default the file's old one, or 0.001",
                  [&options](const std::string& text) { options.drift = read_fraction("--drift", text); });
}

}  // namespace spherebench::harness
