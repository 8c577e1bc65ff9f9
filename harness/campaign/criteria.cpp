#include "spherebench/harness/campaign/criteria.hpp"

#include <algorithm>

#include "spherebench/harness/judge/checks.hpp"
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
        run.own_verdict != reports::Verdict::error && run.own_verdict != reports::Verdict::inconclusive;
    std::vector<std::string> faults = run.own_failures;
    std::erase_if(faults, [](const std::string& name) {
        return metrics::quantity_named(name).group == metrics::Group::accuracy;
    });
    if (!faults.empty()) {
        throw InputError(
            "{}: the run {} fails its check of {}, so it is no right solution and cannot be a reference. "
            "Give "
            "a run that passes its checks of integrity and physics",
            folder, run.name, join(faults));
    }
    if (!run.doubts.empty())
        throw InputError("{}: the run {} cannot be a reference. {}", folder, run.name, join(run.doubts, " "));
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

/// The keys on which a limit, or a factor, has an effect.
std::vector<std::string> limited_in(const Criteria& criteria, bool by_factor) {
    std::vector<std::string> keys;
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        const std::string name(row.name);
        if (!criteria.reference || !row.regimes.contains(criteria.reference->regime)) continue;
        if (row.has_papers_error()
                ? criteria.reference->values.contains(name) &&
                      (!by_factor || std::isfinite(factor_on(row, criteria)))
                : find_curve(criteria.reference->curves, std::string(row.curve)) != nullptr && !by_factor)
            keys.push_back(name);
    }
    return keys;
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
        criteria.tolerance.is_users = true;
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
    criteria.reference->density_ratio = run.density_ratio;
    require_same_physics(criteria, criteria.benchmark.galileo, criteria.benchmark.density_ratio);
    return criteria;
}

}  // namespace

Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options,
                         const reference::Tolerance& usual) {
    Criteria criteria = choose_reference(case_name, options, usual);
    if (options.domain) criteria.own_domain = own_domain(*options.domain, criteria.benchmark);
    if (criteria.tolerance.is_users && !criteria.reference) {
        throw InputError(
            "the tolerance {} cannot be applied, as the case {} has no reference. Give --reference the "
            "folder "
            "of an earlier run, or leave the tolerance out",
            criteria.tolerance.name, criteria.benchmark.name);
    }
    return criteria;
}

void require_same_physics(const Criteria& criteria, double galileo, double density_ratio) {
    if (!criteria.reference || criteria.reference->source != reference::Source::run) return;
    const reference::Reference& other = *criteria.reference;
    const auto require = [&](const char* name, const char* flag, double theirs, double ours) {
        if (std::isnan(theirs))
            throw InputError("{} does not state its {}, so it cannot be a reference. Check it again with {}",
                             other.name, name, flag);
        if (std::abs(theirs - ours) <= metrics::quantity_named("G").limit * ours) return;
        throw InputError(
            "{} has {} {:.6g}, but the results to be judged have {:.6g}. Give --reference a run with the "
            "same "
            "parameters",
            other.name, name, theirs, ours);
    };
    if (criteria.benchmark.is_fixed) return require("Re", "--reynolds", other.galileo, galileo);
    require("G", "--galileo", other.galileo, galileo);
    require("density ratio", "--density-ratio", other.density_ratio, density_ratio);
}

void require_limits_apply(const std::vector<Criteria>& runs) {
    for (const Criteria& run : runs) {
        const reference::Tolerance& tolerance = run.tolerance;
        const auto require = [&](const std::string& key, bool is_factor, bool for_any_case) {
            const auto applies = [&](const Criteria& other) {
                const std::vector<std::string> keys = limited_in(other, is_factor);
                return other.tolerance.name == tolerance.name &&
                       (contains(keys, key) || contains(keys, metrics::quantity_named(key).counterpart));
            };
            // A manifest's file serves every case, so it may hold limits for others.
            if (for_any_case ? !tolerance.is_users || std::ranges::any_of(runs, applies) : applies(run))
                return;
            const std::string keys = join(limited_in(run, is_factor));
            throw InputError("{}: its {} on {} cannot be applied to the case {}, which {}. Remove it{}",
                             tolerance.name, is_factor ? "factor" : "limit", key, run.benchmark.short_name(),
                             keys.empty() || is_factor ? "has no value of it that is large enough to judge"
                                                       : "is judged by " + keys,
                             is_factor ? "" : ", or put it under \"cases\" for a case that has it");
        };
        for (const auto& [case_name, key] : tolerance.named) {
            if (case_name.empty() || case_name == run.benchmark.name) require(key, false, case_name.empty());
        }
        for (const std::string& key : tolerance.named_factors) require(key, true, true);
    }
}

}  // namespace spherebench::harness
