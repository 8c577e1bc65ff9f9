#include "spherebench/harness/campaign/criteria.hpp"

#include "spherebench/reports/json_report.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The folder's only run, or its only one of the case.
reports::RunResult choose_run(const std::string& folder, const std::string& case_name) {
    if (!exists(Path(folder))) {
        throw InputError("--reference is \"{}\". Give paper, box, or the folder of an earlier run", folder);
    }
    std::vector<reports::RunResult> runs = reports::read_report(folder).runs;
    std::vector<std::string> names;
    names.reserve(runs.size());
    for (const reports::RunResult& run : runs) names.push_back(run.name);
    if (runs.size() > 1)
        std::erase_if(runs, [&](const reports::RunResult& run) { return run.case_name != case_name; });
    if (runs.size() != 1) {
        throw InputError("{}: holds the runs {}. Give --reference the folder of one", folder, join(names));
    }
    return runs.front();
}

reference::Reference reference_from(const reports::RunResult& run, const std::string& folder) {
    using metrics::Regime;
    const Regime regime = metrics::regime_named(run.regime).value_or(Regime::transient);
    const bool finished =
        run.verdict != reports::Verdict::error && run.verdict != reports::Verdict::inconclusive;
    const bool has_speed = run.measured.contains("u_pV") || run.measured.contains("u_pV_mean");
    if (!finished || !has_speed || regime == Regime::transient || regime == Regime::noise) {
        throw InputError(
            "{}: the run {} did not settle into a regime, so it cannot be a reference. Run it for longer",
            folder, run.name);
    }
    return {fmt::format("the run {} in {}", run.name, folder), run.galileo, regime, run.measured, run.curves};
}

}  // namespace

Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options,
                         const reference::Tolerance& usual) {
    const bool custom = lower_case(case_name) == "custom";
    const reference::Case* const published = reference::find_case(case_name);
    if (!custom && published == nullptr) {
        throw InputError("the case \"{}\" is unknown. Give {}", case_name, reference::case_names());
    }
    if (options.density_ratio == 1) {
        throw InputError("--density-ratio is 1, at which the sphere does not move. Give any other ratio");
    }
    Criteria criteria{.tolerance = usual, .required = options.required};
    if (options.tolerance) {
        criteria.tolerance =
            reference::parse_tolerance(*options.tolerance, usual.name == "strict" ? "strict" : "paper");
    }
    if (!custom) criteria.benchmark = *published;
    double galileo = options.galileo.value_or(NAN);
    double density_ratio = options.density_ratio.value_or(NAN);

    const std::string source = options.reference.value_or("paper");
    if (source != "paper" && source != "box") {
        const reports::RunResult run = choose_run(source, custom ? "custom" : published->short_name());
        criteria.reference = reference_from(run, source);
        galileo = options.galileo.value_or(run.galileo);
        density_ratio = options.density_ratio.value_or(run.density_ratio);
    } else if (!custom) {
        criteria.reference =
            source == "box" ? reference::box_reference(*published) : reference::paper_reference(*published);
    } else if (options.reference) {
        throw InputError("--reference {} has no values for a custom case. Give the folder of an earlier run",
                         source);
    }
    if (custom) criteria.benchmark = reference::custom_case(galileo, density_ratio);
    return criteria;
}

}  // namespace spherebench::harness
