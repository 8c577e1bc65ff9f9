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
    Command command = program.subcommand("check", "Judge results that exist");
    CheckOptions& options = command.on_run(check);
    command.list("PATH", options.paths, "", "Histories, folders of runs, or - for standard input");
    command.require("PATH");
    command.text("--case", options.case_name, "CASE",
                 "A to D, or another that `list` shows; a folder that `run` made states its own");
    command.list("--field", options.fields, "PATH",
                 "The flow: a snapshot, or VTK, XDMF, HDF5, OpenFOAM or AMReX");
    command.text("--name", options.name, "NAME", "What to call these results");
    command.flag("--join", options.join, "The paths are one history: side by side, or one after another");
    command.flag("--steady", options.steady,
                 "The rows are a steady solver's iterations, and the last is its answer");
    add_judging_flags(command, options);
    for (std::size_t i = 0; i < import_flags().size(); ++i) {
        const ImportFlag& flag = import_flags()[i];
        command.value(std::string("--") + flag.name, flag.kind, flag.help,
                      [&options, i](const std::string& text) { options.import[i] = text; });
    }
}

}  // namespace spherebench::harness
