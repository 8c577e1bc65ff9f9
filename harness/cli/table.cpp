#include <algorithm>
#include <map>

#include "spherebench/harness/campaign/labels.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reports/study_tables.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct TableOptions {
    std::vector<std::string> folders;
    std::string format = "text";
    std::optional<double> target;
    bool immersed = false;
};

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

    const std::vector<RunResult> runs = read_runs_apart(options.folders);
    const std::vector<Study> studies =
        study_runs(runs, reference::all_quantities(), reference::published_runs(), options.target);
    const auto stored = options.immersed ? reference::own_rows() : std::vector<OwnRow>();
    if (format == "csv") {
        fmt::print("{}", as_csv(options.immersed ? reports::flat_immersed_table(stored)
                                                 : reports::flat_table(studies)));
        return 0;
    }
    std::vector<std::string> parts;
    for (const reports::CaptionedTable& one : reports::immersed_tables(stored))
        parts.push_back(writers.at(format)(one));
    const std::vector<reports::CaptionedTable> sweeps = reports::sweep_tables(studies);
    for (const reports::CaptionedTable& one : sweeps) parts.push_back(writers.at(format)(one));
    for (const Study& study : studies) {
        // A study of one run needs no table of its own if a sweep's table has its row.
        const std::string& name = study.series.front().runs.front()->name;
        if (!options.target && !study.is_sweep() && study.series.size() == 1 &&
            std::ranges::any_of(sweeps, [&](const reports::CaptionedTable& one) {
                return std::ranges::any_of(one.table.rows,
                                           [&](const auto& row) { return row.front() == name; });
            }))
            continue;
        for (const reports::CaptionedTable& one : reports::study_tables(study))
            parts.push_back(writers.at(format)(one));
    }
    fmt::print("{}", join(parts, "\n"));
    return 0;
}

}  // namespace

void define_table(Command& program) {
    Command command =
        program.subcommand("table", "Print the values and errors at each resolution, and their convergence");
    command.example(
        "print a table for a paper.",
        {"run fixed-100 --solver axisymmetric --resolution 4,5 --out sweep", "table sweep --format latex"});
    TableOptions& options = command.on_run(table);
    command.list("OUT_DIR", options.folders, "",
                 "Folders that `run` or `check` wrote, or the folders of single runs in them");
    command.flag("--immersed", options.immersed,
                 "Print the stored results of the solver ibm beside the paper's, in place of a folder's");
    command.text("--format", options.format, "text|markdown|csv|latex",
                 "The format of the tables; by default text");
    command.value(
        "--target-error", "LIMIT", "Name the coarsest resolution whose errors are all within this limit",
        [&options](const std::string& text) { options.target = read_fraction("--target-error", text); });
}

}  // namespace spherebench::harness
