#include <map>

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/labels.hpp"
#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/judge/comparison.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reports/comparison_tables.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

struct CompareOptions {
    std::vector<std::string> folders;
    std::string format = "text";
    std::optional<std::string> out;
};

int compare_folders(const CompareOptions& options) {
    const std::map<std::string, std::string (*)(const Comparison&)> writers{
        {"text", reports::comparison_as_text},
        {"markdown", reports::comparison_as_markdown},
        {"csv", reports::comparison_as_csv},
        {"latex", reports::comparison_as_latex}};
    const auto writer = writers.find(lower_case(options.format));
    if (writer == writers.end())
        throw InputError("--format is \"{}\". Give text, markdown, csv or latex", options.format);
    if (options.folders.size() < 2)
        throw InputError(
            "compare needs two folders or more that `run` or `check` wrote. Give the oldest version first");
    require_unused(options.out);
    const std::vector<Version> versions = read_versions(options.folders);
    const Comparison comparison = compare_versions(versions, reference::all_quantities());
    if (options.out) {
        publish(comparison, create_out_folder(options.out));
        fmt::print(stderr, "The page is {}\n", printable((Path(*options.out) / "report.html").string()));
    }
    fmt::print("{}", writer->second(comparison));
    return 0;
}

}  // namespace

void define_compare(Command& program) {
    Command command = program.subcommand("compare", "Show the same runs of several versions side by side");
    command.example("see what has changed between two versions.",
                    {"run fixed-100 --solver axisymmetric --label v1 --out old",
                     "run fixed-100 --solver axisymmetric --label v2 --out new", "compare old new"});
    CompareOptions& options = command.on_run(compare_folders);
    command.list("DIR", options.folders, "", "Folders that `run` or `check` wrote, the oldest version first");
    command.text("--format", options.format, "text|markdown|csv|latex",
                 "The format of the tables; by default text");
    command.text("--out", options.out, "DIR", "A new or empty folder, for a page with figures");
}

}  // namespace spherebench::harness
