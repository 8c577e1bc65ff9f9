#include "spherebench/harness/campaign/criteria.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/campaign/own_reference.hpp"
#include "spherebench/harness/campaign/rough_solutions.hpp"
#include "spherebench/harness/campaign/stored_report.hpp"
#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reference/stored_falls.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// No reference is computed for a longer time. A longer record must have a wrong unit of time.
constexpr double longest_fall = 1e5;
/// Two parameters are the same if they agree to the digits that a user types.
constexpr double same_digits = 1e-3;

/// The folder's only run, or its only one of the case and its parameters.
RunResult choose_run(const char* flag, const std::string& folder, const Case& benchmark) {
    if (!exists(Path(folder))) {
        throw InputError(
            "{} is \"{}\". Give {}, paper, box, unbounded, or the folder of an earlier run", flag, folder,
            flag == std::string("--domain")
                ? "box:W,UP,DOWN, cylinder:D,UP,DOWN, tank:W,BELOW,ABOVE or jar:D,BELOW,ABOVE in diameters"
                : "own");
    }
    std::vector<RunResult> runs = read_report(folder);
    std::vector<std::string> names;
    names.reserve(runs.size());
    for (const RunResult& run : runs) names.push_back(run.name);
    if (runs.size() > 1)
        std::erase_if(runs, [&](const RunResult& run) { return run.case_name != benchmark.short_name(); });
    if (runs.size() > 1) {
        std::erase_if(runs, [&](const RunResult& run) {
            return std::abs(run.set_up.inertia().value / benchmark.set_up.inertia().value - 1) > same_digits;
        });
    }
    if (runs.size() != 1) {
        throw InputError("{}: holds the runs {}. Give {} the folder of one", folder, join(names), flag);
    }
    return runs.front();
}

Reference reference_from(const RunResult& run, const std::string& folder) {
    for (const metrics::Quantity fault : run.own_failures) {
        if (fault->group == metrics::Group::accuracy) continue;
        throw InputError(
            "{}: the run {} fails its check of {}, so it is not a right solution and cannot be a reference. "
            "Give "
            "a run that passes its checks of integrity and physics",
            folder, run.name, fault->name);
    }
    if (!run.doubts.empty())
        throw InputError("{}: the run {} cannot be a reference. {}", folder, run.name, join(run.doubts, " "));
    const metrics::Regime regime = metrics::regime_named(run.regime).value_or(metrics::Regime::transient);
    const bool has_values = std::ranges::any_of(run.measured, [&](const auto& entry) {
        return entry.first->has_papers_error() && entry.first->regimes.contains(regime);
    });
    if (run.own_verdict == Verdict::error || run.own_verdict == Verdict::inconclusive || !has_values)
        throw InputError(
            "{}: the run {} did not settle into a regime, so it cannot be a reference. Run it for longer",
            folder, run.name);
    return {fmt::format("the run {} in {}", run.name, folder),
            run.set_up,
            regime,
            run.measured,
            run.curves,
            Reference::Source::run,
            run.uncertainty};
}

/// The stored values or the earlier run that a flag names; without a name, the case's own if it has one.
std::optional<Reference> named_reference(const char* flag, const std::optional<std::string>& name,
                                         const Case& benchmark) {
    if (!name || contains(reference::stored_references, *name)) {
        std::optional<Reference> stored = reference::stored_reference(benchmark, name);
        if (stored || !name) return stored;
        throw InputError("{} {} has no values for the case {}. {}", flag, *name, benchmark.name,
                         benchmark.is_custom() ? "Give the folder of an earlier run" : "Leave it out");
    }
    const RunResult run = choose_run(flag, *name, benchmark);
    if (!is_same_torque(benchmark.set_up.torque(), run.set_up.torque())) {
        throw InputError(
            "{}: the torque of the run {} is {}, and that of the case {} is {}. Give {} a run with the same "
            "one",
            *name, run.name, torque_text(run.set_up.torque()), benchmark.short_name(),
            torque_text(benchmark.set_up.torque()), flag);
    }
    if (reference::case_named(run.case_name, NAN, NAN, run.set_up.torque()).value_or(Case()).kind !=
        benchmark.kind) {
        throw InputError(
            "{}: the run {} is of the case {}, which is another kind of case. Give {} a run like {}", *name,
            run.name, run.case_name, flag, benchmark.short_name());
    }
    return reference_from(run, *name);
}

/// Throws InputError if `other` is a run whose G, Re or density ratio is not the set-up's, to the fraction
/// `limit`.
void require_same_physics(const char* flag, const std::optional<Reference>& other, const Case& benchmark,
                          double limit) {
    if (!other || other->source != Reference::Source::run) return;
    const std::vector<SetUp::Parameter> all = benchmark.set_up.parameters();
    for (std::size_t i = 0; i < all.size(); ++i) {
        const double theirs = other->set_up.parameters().at(i).value;
        if (std::isnan(theirs))
            throw InputError("{} does not state its {}, so it cannot be a reference. Check it again with {}",
                             other->name, all[i].symbol, all[i].flag);
        if (std::abs(theirs - all[i].value) <= limit * all[i].value) continue;
        throw InputError(
            "{} has other parameters than the case {}: its {} is {:.6g}, and not {:.6g}. Give {} a run with "
            "the same ones",
            other->name, benchmark.short_name(), all[i].symbol, theirs, all[i].value, flag);
    }
}

/// The quantities on which a limit, or a factor, has an effect.
metrics::Quantities limited_in(const Criteria& criteria, bool by_factor) {
    metrics::Quantities limited;
    for (const metrics::Quantity one : criteria.benchmark.kind->all_quantities()) {
        if (!criteria.reference || !one->regimes.contains(criteria.reference->regime)) continue;
        if (one->has_papers_error()
                ? criteria.reference->values.contains(one) &&
                      (!by_factor || std::isfinite(factor_on(one, criteria)))
                : !by_factor && find_curve(criteria.reference->curves, std::string(one->curve)) != nullptr)
            limited[one] = 0;
    }
    return limited;
}

/// The limits of one block of a file must each be the one that holds for some quantity of one of these runs.
void require_used(const metrics::Quantities& limits, bool are_factors,
                  const std::vector<const Criteria*>& runs) {
    std::set<metrics::Quantity> used;
    std::vector<std::string> judged;
    for (const Criteria* run : runs) {
        for (const auto& [quantity, unused] : limited_in(*run, are_factors)) {
            used.insert(limits.stand_in(quantity).value_or(metrics::Quantity()));
            add_once(judged, quantity.name());
        }
    }
    for (const auto& [quantity, limit] : limits) {
        if (used.contains(quantity)) continue;
        throw InputError("{}: its {} on {} cannot be applied to the case {}, which {}. Remove it{}",
                         runs.front()->tolerance.name, are_factors ? "factor" : "limit", quantity->name,
                         runs.front()->benchmark.short_name(),
                         judged.empty() || are_factors ? "has no value of it that is large enough to judge"
                                                       : "is judged by " + join(judged),
                         are_factors ? "" : R"(, or put it under "cases" for a case that has it)");
    }
}

/// `size_factor` must hold for an amplitude or rms of one of these runs, and not be overridden by `factors`.
void require_size_factor_used(const std::vector<const Criteria*>& runs) {
    for (const Criteria* run : runs) {
        for (const auto& [quantity, unused] : limited_in(*run, true)) {
            if (quantity->rule == metrics::Rule::size && !run->tolerance.factors.contains(quantity)) return;
        }
    }
    throw InputError(
        "{}: its size_factor cannot be applied to the case {}, which has no amplitude or rms that it would "
        "limit. Remove it",
        runs.front()->tolerance.name, runs.front()->benchmark.short_name());
}

}  // namespace

std::vector<JudgingOptions> JudgingOptions::for_each_reynolds() const {
    if (reynolds.size() < 2) return {*this};
    std::vector<JudgingOptions> all;
    for (const double number : reynolds) {
        if (std::ranges::count(reynolds, number) > 1)
            throw InputError("--reynolds has {:g} twice. Give each number once", number);
        all.push_back(*this);
        all.back().reynolds = {number};
        all.back().suffix = suffix_of_reynolds(number);
    }
    return all;
}

double read_series_limit(const std::string& text) {
    // Almost any code converges within more. Such a number is a percentage that has lost its sign.
    constexpr double widest = 0.25;
    const double limit = reference::parse_fraction(text).value_or(NAN);
    if (!(limit > 0 && limit <= widest))
        throw InputError("is \"{}\". Give a limit above 0 and at most 25%, written as 1% or as 0.01", text);
    return limit;
}

Case choose_case(const std::string& case_name, const JudgingOptions& options) {
    const double ratio = options.density_ratio.value_or(NAN);
    const std::optional<Case> named = reference::case_named(case_name, options.inertia(), ratio,
                                                            options.torque.value_or(protocol::Vector{}));
    if (!named) throw InputError("the case \"{}\" is unknown. Give {}", case_name, reference::case_names());
    if (named->set_up.is_held() && (options.galileo || options.density_ratio))
        throw InputError(
            "a fixed sphere has no G and no density ratio. Leave them out; its parameter is --reynolds");
    if (!named->set_up.is_held() && !options.reynolds.empty())
        throw InputError("--reynolds is for a fixed sphere. Leave it out, or give the case fixed");
    if (ratio == 1)
        throw InputError("--density-ratio is 1, at which the sphere does not move. Give any other ratio");
    if (options.torque && !is_same_torque(named->set_up.torque(), *options.torque)) {
        throw InputError("--torque is {}, but the case {} has {}. Leave the flag out, or give the case drop",
                         torque_text(*options.torque), named->short_name(),
                         torque_text(named->set_up.torque()));
    }
    return *named;
}

Domain choose_domain(const std::string& text, const Case& benchmark) {
    if (const std::optional<Domain> domain = parse_domain(text)) return *domain;
    if (text == "unbounded") return reference::named_domain(text);
    if (text == "paper" || text == "box")
        return reference::named_domain("large", text == "box" ? "box" : "cylinder");
    const RunResult run = choose_run("--domain", text, benchmark);
    if (run.set_up.domain) return *run.set_up.domain;
    throw InputError(
        "{}: the run {} does not state its domain. Give --domain its dimensions, as in box:4,4,8", text,
        run.name);
}

void require_whole(const SetUp& set_up, const std::string& case_name) {
    std::vector<std::string> lacking;
    for (const SetUp::Parameter& parameter : set_up.parameters()) {
        if (std::isnan(parameter.value)) lacking.emplace_back(parameter.flag);
    }
    if (!lacking.empty()) throw InputError("the case {} needs {}", case_name, join(lacking, " and "));
}

Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options,
                         const Tolerance& usual) {
    const Case named = choose_case(case_name, options);
    Criteria criteria{
        .benchmark = named, .tolerance = usual, .converge = options.converge, .required = options.required};
    for (const metrics::Data data : named.kind->takes) {
        if (options.requires_all && data != metrics::Data::sideways) criteria.required.insert(data);
    }
    // Nothing needs to be computed if --domain names a domain whose values are stored, or the folder of a
    // run.
    const bool names_other = options.reference && options.reference != "own";
    const bool has_values =
        options.domain && !parse_domain(*options.domain) && options.reference != "own" &&
        (contains(reference::stored_references, *options.domain) ? !named.is_custom() && !named.is_computed
                                                                 : names_other || !named.is_custom());
    if (options.domain && !has_values) criteria.domain = choose_domain(*options.domain, named);
    if (!names_other && (options.reference || criteria.domain || named.is_computed)) {
        criteria.pending = Criteria::Pending::reference;
    } else {
        criteria.reference = named_reference("--reference", options.reference, named);
        if (criteria.domain) criteria.pending = Criteria::Pending::own_domain;
    }
    if (options.tolerance) {
        criteria.tolerance =
            reference::parse_tolerance(*options.tolerance, usual.name == "strict" ? "strict" : "paper");
        criteria.tolerance.is_users = true;
        if (!criteria.reference && criteria.pending == Criteria::Pending::nothing)
            throw InputError(
                "the tolerance {} cannot be applied, as the case {} has no reference. Give --domain, or give "
                "--reference the folder of an earlier run, or leave the tolerance out",
                *options.tolerance, named.name);
    }
    if (criteria.reference) {
        const SetUp whole =
            criteria.reference->set_up.with(options.inertia(), options.density_ratio.value_or(NAN));
        criteria.benchmark = reference::case_named(case_name, whole.inertia().value, whole.density_ratio(),
                                                   named.set_up.torque())
                                 .value_or(named);
    }
    require_same_physics("--reference", criteria.reference, criteria.benchmark,
                         metrics::Quantity("G")->limit);
    if (has_values) criteria.own_domain = named_reference("--domain", options.domain, criteria.benchmark);
    require_same_physics("--domain", criteria.own_domain, criteria.benchmark, same_digits);
    return criteria;
}

void complete(Criteria& criteria, const std::optional<Domain>& domain, double end) {
    const Criteria::Pending pending = std::exchange(criteria.pending, Criteria::Pending::nothing);
    if (pending == Criteria::Pending::nothing) return;
    const Case& benchmark = criteria.benchmark;
    require_whole(benchmark.set_up, benchmark.name);
    if (!criteria.domain && !domain && benchmark.is_custom() && !benchmark.cylinder.unbounded)
        throw InputError(
            "--reference own needs the domain of these results. Give --domain, as in unbounded or box:4,4,8");
    criteria.domain = criteria.domain.value_or(domain.value_or(benchmark.cylinder));
    Reference own = own_reference(benchmark, {benchmark.set_up.sphere, criteria.domain}, end);
    if (benchmark.is_computed)
        own.experiment = reference::stored_reference(benchmark).value_or(Reference()).values;
    (pending == Criteria::Pending::reference ? criteria.reference : criteria.own_domain) = std::move(own);
}

Expectation expectation_of(const Case& benchmark) {
    Expectation expected{.set_up = benchmark.set_up,
                         .ratio_is_fixed = !benchmark.is_custom(),
                         .needs_speed_alone = benchmark.kind->needs_speed_alone,
                         .is_closed = benchmark.cylinder.closed};
    if (benchmark.is_custom()) return expected;
    // Every case is near enough to the large domain's values, and that has them all.
    const metrics::Quantities usual =
        reference::stored_reference(*reference::find_case(benchmark.family)).value_or(Reference()).values;
    const auto value_of = [&](metrics::Quantity one) { return usual.get(usual.stand_in(one).value_or(one)); };
    expected.speed = value_of(benchmark.kind->speed);
    expected.spin = value_of("omega_pH");
    return expected;
}

Draft judge_run(Run run, Evidence evidence, Criteria criteria) {
    Case& benchmark = criteria.benchmark;
    run.set_up = benchmark.set_up.with(evidence.set_up.inertia().value, evidence.set_up.density_ratio());
    const std::optional<Domain> asked = evidence.set_up.domain;
    // The evidence has a domain only if it has a request, and the request states the torque too.
    if (asked && !is_same_torque(benchmark.set_up.torque(), evidence.set_up.torque())) {
        const std::string torque = torque_text(evidence.set_up.torque());
        throw InputError("the torque of the run {} is {}, and that of the case {} is {}. Give --case drop {}",
                         run.name, torque, benchmark.short_name(), torque_text(benchmark.set_up.torque()),
                         evidence.set_up.has_torque() ? "--torque=" + torque : "without --torque");
    }
    if (benchmark.is_custom()) {
        require_same_physics("--reference", criteria.reference,
                             {.name = benchmark.name, .set_up = run.set_up}, metrics::Quantity("G")->limit);
        // What the flags state stays, so that the check of G sees where a file contradicts them.
        benchmark =
            reference::case_named(benchmark.name,
                                  run.set_up.with(benchmark.set_up.inertia().value, NAN).inertia().value,
                                  run.set_up.density_ratio(), run.set_up.torque())
                .value_or(benchmark);
    }
    if (criteria.pending != Criteria::Pending::nothing) {
        double end = 0;
        for (const metrics::History& history : evidence.histories)
            end = std::fmax(end, std::fmin(history.span().end, longest_fall));
        complete(criteria, asked, end);
        require_limits_apply({criteria});
    }
    run.set_up.domain = evidence.set_up.domain = criteria.domain ? criteria.domain : asked;
    if (criteria.domain && asked && !asked->unbounded && !has_same_extent(*criteria.domain, *asked)) {
        evidence.doubts.push_back(
            fmt::format("--domain is {}, but the run was asked for {}. Correct the flag, or leave it out.",
                        to_text(*criteria.domain), to_text(*asked)));
    }
    // A stored case that has a vessel is always in it.
    if (!evidence.set_up.domain && benchmark.cylinder.closed) evidence.set_up.domain = benchmark.cylinder;
    if (!criteria.reference) evidence.left_out.emplace_back("the accuracy, for which give --domain");
    // Another run may be in any domain, so only the user can say that it differs.
    if (!criteria.own_domain && run.set_up.domain && criteria.reference &&
        criteria.reference->source != Reference::Source::run)
        criteria.own_domain = reference::reference_in(*run.set_up.domain, benchmark);
    criteria.onsets =
        reference::onsets_in({benchmark.set_up.sphere,
                              criteria.own_domain ? criteria.own_domain->set_up.domain : run.set_up.domain});
    criteria.solve = rough_solutions;
    criteria.stored_falls = reference::stored_falls;
    return judge(run, std::move(evidence), std::move(criteria));
}

void require_limits_apply(const std::vector<Criteria>& runs) {
    for (const Criteria& run : runs) {
        if (run.pending == Criteria::Pending::reference) continue;
        const Tolerance& tolerance = run.tolerance;
        if (tolerance.named.contains(run.benchmark.name))
            require_used(tolerance.named.at(run.benchmark.name), false, {&run});
        // A manifest's file serves every case, so it may hold limits for others.
        if (!tolerance.is_users) continue;
        std::vector<const Criteria*> sharing;
        for (const Criteria& other : runs) {
            if (other.tolerance.name == tolerance.name) sharing.push_back(&other);
        }
        if (sharing.front() != &run) continue;
        if (tolerance.named.contains("")) require_used(tolerance.named.at(""), false, sharing);
        require_used(tolerance.named_factors, true, sharing);
        if (tolerance.names_size_factor) require_size_factor_used(sharing);
    }
}

}  // namespace spherebench::harness
