#include "spherebench/harness/judge/domain.hpp"

#include <fmt/core.h>

#include "spherebench/reference/onsets.hpp"

namespace spherebench::harness {
namespace {

/// Which of the domains with stored values the run had: "box", "unbounded", "large", "small", or none.
std::string stored_domain(const Evidence& evidence, const Criteria& criteria) {
    if (criteria.own_domain) return criteria.own_domain->domain;
    if (!evidence.domain) return "";
    const protocol::Domain& domain = *evidence.domain;
    const auto is = [&](double across, const reference::Extent& extent) {
        return std::hypot(across - extent.across, domain.upstream - extent.upstream,
                          domain.downstream - extent.downstream) < 0.02;
    };
    if (is(domain.diameter, reference::unbounded_cylinder())) return "unbounded";
    if (is(domain.width, reference::find_case("AL")->box)) return "box";
    if (is(domain.diameter, reference::find_case("AL")->cylinder)) return "large";
    return is(domain.diameter, reference::find_case("AS")->cylinder) ? "small" : "";
}

}  // namespace

void find_own_domain(const Evidence& evidence, const Criteria& criteria, reports::RunResult& run) {
    if (!criteria.reference || !run.has_settled()) return;
    std::optional<reference::Reference> own = criteria.own_domain;
    // Another run may be in any domain, so only the user can say that it differs.
    if (!own && criteria.benchmark.is_the_papers() && criteria.reference->source != reference::Source::run)
        own = reference::reference_in(stored_domain(evidence, criteria), criteria.benchmark);
    if (!own || own->name == criteria.reference->name || own->regime != criteria.reference->regime) return;
    run.own_domain = own->name;
    run.own_domain_values = own->values;
}

std::string explain_onset(const Evidence& evidence, const Criteria& criteria, const reports::RunResult& run) {
    using metrics::Regime;
    const Regime expected = criteria.reference.value().regime;
    const bool past_oblique = run.regime != name_of(Regime::steady_vertical);
    const bool past_oscillation =
        past_oblique && run.regime != name_of(Regime::steady_oblique) && run.has_settled();
    const bool oblique =
        expected == Regime::steady_vertical || (expected == Regime::steady_oblique && !past_oblique);
    if (!oblique && expected != Regime::steady_oblique &&
        (expected != Regime::oscillating_oblique || past_oscillation))
        return "";
    const double galileo = criteria.reference.value().galileo;
    const auto onsets =
        reference::onsets_in(stored_domain(evidence, criteria), criteria.benchmark.density_ratio);
    if (!onsets || std::isnan(galileo)) return "";
    const double onset = oblique ? onsets->oblique : onsets->oscillation;
    const double distance = 100 * std::abs(galileo / onset - 1);
    return fmt::format(
        "G = {:g} lies {:.1f}% {} the onset of {}, which is at G = {:.1f} in {}. Too {} viscosity by as "
        "much, true or numerical, changes the regime.",
        galileo, distance, galileo > onset ? "above" : "below", oblique ? "the oblique path" : "oscillation",
        onset, onsets->domain, galileo > onset ? "much" : "little");
}

}  // namespace spherebench::harness
