#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/cli/judging_options.hpp"

namespace spherebench::harness {
namespace {

int check(const CheckOptions& options) {
    require_unused(options.out);
    std::vector<Draft> runs = judge_offers(options);
    return publish_results(std::move(runs), options, create_out_folder(options.out));
}

}  // namespace

void define_check(Command& program) {
    Command command = program.subcommand("check", "Judge results that your code has already written");
    command.example("judge a history of forces. Your own file takes the place of the one written here.",
                    {"run fixed-100 --solver axisymmetric --out demo",
                     "check demo/fixed-100/history.csv --case fixed-100 --tolerance 2%"});
    CheckOptions& options = command.on_run(check);
    command.list("PATH", options.paths, "",
                 "Files of histories, folders of runs, or - for the standard input");
    command.require("PATH");
    command.group("What was simulated");
    command.text("--case", options.case_name, "CASE",
                 "A to D, or another case that `list` shows. A folder that `run` wrote needs none");
    add_judging_flags(command, options);
    command.text("--name", options.name, "NAME", "The name of these results in the reports");
    const std::string units = "Units and frame";
    std::string topic = "Reading the history";
    command.group(topic);
    command.flag("--join", options.join,
                 "The files are parts of one history, with other columns or later times");
    command.flag("--steady", options.steady,
                 "The rows are a steady solver's iterations, and the last row is its answer");
    for (std::size_t i = 0; i < import_flags().size(); ++i) {
        const ImportFlag& flag = import_flags()[i];
        // The table lists its flags by topic, and each of these two begins one.
        if (flag.name == std::string_view("up")) topic = units;
        if (flag.name == std::string_view("velocity-array")) {
            topic = "Flow fields";
            command.group(topic);
            command.list("--field", options.fields, "PATH",
                         "A flow field: a snapshot, or VTK, XDMF, HDF5, OpenFOAM or AMReX. May be repeated");
        }
        // The density scales forces as well as fields.
        command.group(flag.name == std::string_view("fluid-density") ? units : topic);
        command.value(std::string("--") + flag.name, flag.kind, flag.help,
                      [&options, i](const std::string& text) { options.import[i] = text; });
    }
}

}  // namespace spherebench::harness
