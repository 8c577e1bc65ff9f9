#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/own_reference.hpp"
#include "spherebench/harness/cli/judging_options.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

struct ReferenceOptions : JudgingOptions {
    std::string case_name;
    std::optional<double> duration;
    /// In the user's own units.
    std::optional<double> diameter, gravity, viscosity, inflow;
};

/// G or Re from the user's own units, where they give any.
JudgingOptions with_scales(const ReferenceOptions& options) {
    JudgingOptions given = options;
    if (!options.diameter && !options.gravity && !options.viscosity && !options.inflow) return given;
    if (!options.diameter || !options.viscosity ||
        options.gravity.has_value() == options.inflow.has_value() || !std::isnan(options.inertia())) {
        throw InputError(
            "these flags do not give exactly one value of G or Re. Give --diameter, --viscosity and "
            "--gravity "
            "(for a fixed sphere, --inflow), or else give --galileo or --reynolds alone");
    }
    if (options.inflow) {
        given.reynolds = {*options.inflow * *options.diameter / *options.viscosity};
        return given;
    }
    const double usual = reference::case_named(options.case_name).value_or(Case()).set_up.density_ratio();
    Scales scales{*options.diameter, options.gravity.value_or(NAN), *options.viscosity, NAN,
                  options.density_ratio.value_or(usual)};
    scales.complete();
    if (std::isnan(scales.galileo))
        throw InputError("G follows from the units only with the density ratio. Give --density-ratio");
    given.galileo = scales.galileo;
    return given;
}

int compute_reference(const ReferenceOptions& options) {
    require_unused(options.out);
    std::vector<Draft> runs;
    for (const JudgingOptions& one : with_scales(options).for_each_reynolds()) {
        const Case benchmark = choose_case(options.case_name, one);
        SetUp set_up = benchmark.set_up.with(one.inertia(), one.density_ratio.value_or(NAN));
        require_whole(set_up, benchmark.name);
        set_up.domain = one.domain || benchmark.is_custom()
                            ? choose_domain(one.domain.value_or("unbounded"), benchmark)
                            : benchmark.cylinder;
        const OwnReference own =
            own_reference(benchmark, set_up, options.duration.value_or(benchmark.duration));
        Draft& run = runs.emplace_back(Draft{{{benchmark.short_name() + one.suffix, benchmark.short_name(),
                                               own.solver, own.resolution, own.set_up},
                                              {.regime = std::string(name_of(own.regime)),
                                               .measured = own.values,
                                               .uncertainty = own.uncertainty,
                                               .curves = own.curves,
                                               .plots = benchmark.kind->plots},
                                              {.verdict = Verdict::measured,
                                               .messages = {"This is " + own.plain_name() + "."},
                                               .own_verdict = Verdict::measured}}});
        run.spectral = true;
    }
    return publish_results(std::move(runs), options, create_out_folder(options.out));
}

}  // namespace

void define_reference(Command& program) {
    Command command =
        program.subcommand("reference", "Compute the right answer for a set-up, with its uncertainty");
    command.example("compute the drag of a sphere at Re = 50 in a box 8 diameters wide.",
                    {"reference fixed --reynolds 50 --domain box:8,5,15"});
    ReferenceOptions& options = command.on_run(compute_reference);
    command.text("CASE", options.case_name, "", "fixed, drop, custom, or another case that `list` shows");
    command.require("CASE");
    add_set_up_flags(command, options);
    command.number<double>("--duration", options.duration, 1e-3, 1e5,
                           "Compute a fall from rest for at least this time");
    command.group("Your own units, in place of --galileo or --reynolds");
    command.number<double>("--diameter", options.diameter, 1e-12, 1e12, "The sphere's diameter");
    command.number<double>("--viscosity", options.viscosity, 1e-20, 1e12,
                           "The kinematic viscosity, in the same units");
    command.number<double>("--gravity", options.gravity, 1e-20, 1e12,
                           "The acceleration of gravity, in the same units");
    command.number<double>("--inflow", options.inflow, 1e-20, 1e12, "For a fixed sphere, the stream's speed");
    add_output_flags(command, options);
}

}  // namespace spherebench::harness
