#include "spherebench/harness/campaign/criteria.hpp"

#include <algorithm>

#include "spherebench/reports/json_report.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The folder's only run, or its only one of the case.
reports::RunResult choose_run(const char* flag, const std::string& folder, const std::string& case_name) {
    if (!exists(Path(folder))) {
        throw InputError("{} is \"{}\". Give paper, box, unbounded, or the folder of an earlier run", flag,
                         folder);
    }
    std::vector<reports::RunResult> runs = reports::read_report(folder).runs;
    std::vector<std::string> names;
    names.reserve(runs.size());
    for (const reports::RunResult& run : runs) names.push_back(run.name);
    if (runs.size() > 1)
        std::erase_if(runs, [&](const reports::RunResult& run) { return run.case_name != case_name; });
    if (runs.size() != 1) {
        throw InputError("{}: holds the runs {}. Give {} the folder of one", folder, join(names), flag);
    }
    return runs.front();
}

reference::Reference reference_from(const reports::RunResult& run, const std::string& folder) {
    using metrics::Regime;
    const Regime regime = metrics::regime_named(run.regime).value_or(Regime::transient);
    const bool finished =
        run.verdict != reports::Verdict::error && run.verdict != reports::Verdict::inconclusive;
    const std::vector<std::string> names = reference::judged_quantities(regime);
    const bool has_values = std::any_of(names.begin(), names.end(),
                                        [&](const std::string& name) { return run.measured.contains(name); });
    if (!finished || !has_values || regime == Regime::transient || regime == Regime::noise) {
        throw InputError(
            "{}: the run {} did not settle into a regime, so it cannot be a reference. Run it for longer",
            folder, run.name);
    }
    return {fmt::format("the run {} in {}", run.name, folder), run.galileo, regime, run.measured, run.curves};
}

void require_fitting_parameters(const reference::Case& benchmark, const JudgingOptions& options) {
    if (benchmark.is_fixed && (options.galileo || options.density_ratio))
        throw InputError(
            "a fixed sphere has no G and no density ratio. Leave them out; its parameter is --reynolds");
    if (!benchmark.is_fixed && options.reynolds)
        throw InputError("--reynolds is for a fixed sphere. Leave it out, or give the case fixed");
    if (options.density_ratio == 1) {
        throw InputError("--density-ratio is 1, at which the sphere does not move. Give any other ratio");
    }
}

std::optional<reference::Reference> stored_reference(const char* flag, const reference::Case& benchmark,
                                                     const std::optional<std::string>& source) {
    if (!source) return benchmark.is_custom() ? std::nullopt : std::optional(usual_reference(benchmark));
    if (benchmark.is_custom())
        throw InputError("{} {} has no values for a custom case. Give the folder of an earlier run", flag,
                         *source);
    if (source == "unbounded" && (benchmark.is_the_papers() || benchmark.reference == source))
        return unbounded_reference(benchmark);
    if (!benchmark.is_the_papers())
        throw InputError("{} {} has no values for the case {}. Leave it out", flag, *source, benchmark.name);
    return source == "box" ? box_reference(benchmark) : paper_reference(benchmark);
}

/// The values that --domain names, which must be of the same physics.
reference::Reference own_domain(const std::string& source, const reference::Case& benchmark) {
    if (contains(stored_references, source)) return stored_reference("--domain", benchmark, source).value();
    const reports::RunResult run = choose_run("--domain", source, benchmark.short_name());
    if (run.is_fixed != benchmark.is_fixed || std::abs(run.galileo / benchmark.galileo - 1) > 1e-3 ||
        (!run.is_fixed && std::abs(run.density_ratio - benchmark.density_ratio) > 1e-3)) {
        throw InputError(
            "{}: the run {} has other parameters than the case {}. Give --domain a run of that case in your "
            "domain",
            source, run.name, benchmark.short_name());
    }
    return reference_from(run, source);
}

Criteria choose_reference(const std::string& case_name, const JudgingOptions& options,
                          const reference::Tolerance& usual) {
    const reference::Case* const published = reference::find_case(case_name);
    if (published == nullptr && !contains({"custom", "fixed"}, lower_case(case_name))) {
        throw InputError("the case \"{}\" is unknown. Give {}", case_name, reference::case_names());
    }
    const auto case_at = [&](double galileo, double density_ratio) {
        return published != nullptr               ? *published
               : lower_case(case_name) == "fixed" ? reference::custom_fixed_case(galileo)
                                                  : reference::custom_case(galileo, density_ratio);
    };
    Criteria criteria{
        .benchmark = case_at(options.inverse_viscosity().value_or(NAN), options.density_ratio.value_or(NAN)),
        .tolerance = usual,
        .required = options.required};
    require_fitting_parameters(criteria.benchmark, options);
    if (options.tolerance) {
        criteria.tolerance =
            reference::parse_tolerance(*options.tolerance, usual.name == "strict" ? "strict" : "paper");
    }
    if (!options.reference || contains(stored_references, *options.reference)) {
        criteria.reference = stored_reference("--reference", criteria.benchmark, options.reference);
        return criteria;
    }
    const reports::RunResult run =
        choose_run("--reference", *options.reference, criteria.benchmark.short_name());
    const reference::Case* const its_case = reference::find_case(run.case_name);
    const std::string its_kind = its_case != nullptr ? its_case->kind : run.is_fixed ? "fixed" : "settling";
    if (its_kind != criteria.benchmark.kind) {
        throw InputError(
            "{}: the run {} is of the case {}, which is another kind. Give --reference a run like {}",
            *options.reference, run.name, run.case_name, criteria.benchmark.short_name());
    }
    criteria.reference = reference_from(run, *options.reference);
    criteria.benchmark = case_at(options.inverse_viscosity().value_or(run.galileo),
                                 options.density_ratio.value_or(run.density_ratio));
    return criteria;
}

}  // namespace

Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options,
                         const reference::Tolerance& usual) {
    Criteria criteria = choose_reference(case_name, options, usual);
    if (options.domain) criteria.own_domain = own_domain(*options.domain, criteria.benchmark);
    return criteria;
}

}  // namespace spherebench::harness
