#include "spherebench/harness/cli/launch_options.hpp"

#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reports/xdmf.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

constexpr metrics::SampleBox preview_box{.points_a_diameter = 10, .width = 3, .upstream = 1, .downstream = 7};

struct XdmfOptions {
    std::vector<std::string> paths;
    metrics::SampleBox box{.points_a_diameter = 24, .width = 4, .upstream = 1.5, .downstream = 9};
};

int xdmf(const XdmfOptions& options) {
    const metrics::SampleBox& box = options.box;
    constexpr double most_points = 5e7;
    const double points =
        box.width * box.width * (box.upstream + box.downstream) * std::pow(box.points_a_diameter, 3);
    if (points > most_points) {
        throw InputError(
            "the grid would have {:.2g} points, above the limit of {:.2g}. Lower --resolution, --width or "
            "--length",
            points, most_points);
    }
    for (const Path path : options.paths) {
        const std::vector<Path> snapshots = is_directory(path) ? find_snapshots(path) : std::vector{path};
        if (snapshots.empty())
            throw InputError("{}: holds no snapshot. Give a snapshot, or a run's folder such as OUT_DIR/AL",
                             path.string());
        for (const Path& snapshot : snapshots) {
            if (snapshot.extension() == ".xdmf")
                throw InputError("{}: is not a snapshot. Give the .h5 file", snapshot.string());
            fmt::print("{}\n",
                       printable(reports::write_xdmf(snapshot, *open_snapshot(snapshot), box).string()));
        }
    }
    return 0;
}

}  // namespace

void write_previews(const std::vector<std::string>& run_names, const Path& out) {
    for (const std::string& name : run_names) {
        try {
            const std::vector<Path> snapshots = find_snapshots(RunFolder(out / name).realizations().front());
            if (snapshots.empty()) continue;
            const Path& snapshot = snapshots.back();
            reports::write_preview(snapshot, *open_snapshot(snapshot), preview_box);
        } catch (const std::exception& error) {
            if (is_failed_write(error)) throw;
            fmt::print(stderr, "{}\n",
                       printable(fmt::format("{}: no XDMF was written: {}", name, error.what())));
        }
    }
}

void define_xdmf(Command& program) {
    Command command =
        program.subcommand("xdmf", "Write snapshots for ParaView, with the relative velocity and lambda_2");
    command.example(
        "write the last flow field of a run on a coarse grid.",
        {"run fixed-100 --solver axisymmetric --out demo", "xdmf demo/fixed-100 --resolution 12"});
    XdmfOptions& options = command.on_run(xdmf);
    command.list("PATH", options.paths, "", "Snapshots, or folders of runs");
    command.require("PATH");
    command.number<double>("--resolution", options.box.points_a_diameter, 2, 1000,
                           "Grid points per diameter; by default 24");
    command.number<double>("--width", options.box.width, 1.5, 1000,
                           "The width of the box around the sphere, in diameters; by default 4");
    command.number<double>("--length", options.box.downstream, 1, 1000,
                           "The length of the box behind the sphere's centre, in diameters; by default 9");
}

}  // namespace spherebench::harness
