#include <map>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/cli/commands.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/reports/immersed_tables.hpp"
#include "spherebench/reports/json_report.hpp"
#include "spherebench/reports/study_tables.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct TableOptions {
    std::vector<std::string> folders;
    std::string format = "text";
    std::optional<double> target;
    bool immersed = false;
};

std::vector<reports::RunResult> runs_in(const std::vector<std::string>& folders) {
    std::vector<reports::RunResult> runs;
    for (const std::string& folder : folders) {
        for (reports::RunResult& run : reports::read_report(folder).runs) runs.push_back(std::move(run));
    }
    // The first release stored no traits.
    for (const Manifest& solver : bundled_solvers()) {
        for (reports::RunResult& run : runs) {
            if (run.solver == solver.name) solver.describe(run);
        }
    }
    // Nor did it mask secrets.
    for (reports::RunResult& run : runs) run.options = masked_options(run.options);
    return runs;
}

int table(const TableOptions& options) {
    using Writer = std::string (*)(const reports::CaptionedTable&);
    const std::map<std::string, Writer> writers{
        {"text", reports::as_text}, {"markdown", reports::as_markdown}, {"latex", reports::as_latex}};
    const std::string format = lower_case(options.format);
    if (format != "csv" && !writers.contains(format))
        throw InputError("--format is \"{}\". Give text, markdown, csv or latex", options.format);
    if (options.immersed && (!options.folders.empty() || options.target))
        throw InputError("--immersed prints stored rows. Leave out OUT_DIR and --target-error");
    if (!options.immersed && options.folders.empty())
        throw InputError("OUT_DIR is required. Give a folder that `run` or `check` wrote, or --immersed");

    const std::vector<reports::RunResult> runs = runs_in(options.folders);
    const std::vector<reports::Study> studies = group_studies(runs);
    const auto stored = options.immersed ? reference::own_rows() : std::vector<reference::OwnRow>();
    if (format == "csv") {
        fmt::print("{}", as_csv(options.immersed ? reports::flat_immersed_table(stored)
                                                 : flat_table(studies, options.target)));
        return 0;
    }
    std::vector<std::string> parts;
    for (const reports::CaptionedTable& one : reports::immersed_tables(stored))
        parts.push_back(writers.at(format)(one));
    for (const reports::Study& study : studies) {
        for (const reports::CaptionedTable& one : study_tables(study, options.target))
            parts.push_back(writers.at(format)(one));
    }
    fmt::print("{}", join(parts, "\n"));
    return 0;
}

}  // namespace

void define_table(Command& program) {
    Command command = program.subcommand("table", "Print values, errors and convergence per resolution");
    TableOptions& options = command.on_run(table);
    command.list("OUT_DIR", options.folders, "",
                 "Folders that `run` or `check` wrote, or of single runs in them");
    command.flag("--immersed", options.immersed,
                 "Print the stored rows of ibm beside the paper's, and read no folder");
    command.text("--format", options.format, "text|markdown|csv|latex", "By default text");
    command.value(
        "--target-error", "E", "Name the coarsest resolution whose errors are all at most this",
        [&options](const std::string& text) { options.target = read_fraction("--target-error", text); });
}

}  // namespace spherebench::harness
