// What the reference's own uncertainty and domain add to a verdict.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/verdict.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

void scale_wake_limits(Criteria& criteria) {
    // The largest speed and c_p in the curves of the stored cases, for which the profiles state their limits.
    constexpr double least_stored_speed = 0.95, largest_stored_pressure = 1.25;
    for (const metrics::Quantity quantity : criteria.benchmark.kind->all_quantities()) {
        const metrics::Curve* const curve =
            find_curve(criteria.reference.value().curves, std::string(quantity->curve));
        if (curve == nullptr || !quantity->needs_a_field() ||
            criteria.tolerance.names(criteria.benchmark.name, quantity))
            continue;
        double size = 0;
        for (std::size_t c = 1; c < curve->columns.size(); ++c) {
            for (const double value : curve->columns[c]) size = std::fmax(size, std::abs(value));
        }
        const double factor = quantity->needs == metrics::Data::pressure
                                  ? std::max(1.0, size / largest_stored_pressure)
                                  : std::min(1.0, size / least_stored_speed);
        criteria.tolerance.cases[criteria.benchmark.name][quantity] =
            factor * criteria.tolerance.limit(criteria.benchmark.name, quantity);
    }
}

void heed_reference(Draft& run) {
    const Reference& expected = run.reference;
    for (Check& check : run.checks) {
        const double uncertainty = expected.uncertainty.get(check.quantity);
        const double margin =
            check.quantity->has_papers_error()
                ? benchmark_error(check.quantity, check.reference + uncertainty, expected.values)
                : uncertainty;
        // A check that failed for another reason has a note that says so.
        if (check.group != metrics::Group::accuracy || check.status == Status::skipped ||
            (check.status == Status::fail && check.error <= check.tolerance) ||
            !(std::abs(check.error - check.tolerance) < margin))
            continue;
        check.status = Status::skipped;
        check.note = "within the reference's uncertainty of its limit";
        run.unmet.push_back(fmt::format(
            "The error of {} is {:.3g} and its limit {:.3g}, but the reference itself is uncertain by "
            "{:.2g}. So it cannot decide whether the check passes. {}",
            check.name, check.error, check.tolerance, margin,
            margin < check.tolerance ? "Refine your run, or widen the tolerance." : "Widen the tolerance."));
        run.undecided[check.name] = run.unmet.back();
    }
    const std::optional<Domain>&ours = run.set_up.domain, &theirs = expected.set_up.domain;
    if (!ours || !theirs || has_same_extent(*ours, *theirs) ||
        (ours->unbounded && expected.source == Reference::Source::own))
        return;
    const auto text_of = [](Domain domain) {
        domain.unbounded = false;
        return to_text(domain);
    };
    run.messages.push_back(fmt::format(
        "The run's domain, {}, is not the reference's, {}, so a part of its errors comes from the domain. To "
        "judge it in its own domain, give --domain {}{}.",
        text_of(*ours), theirs->unbounded ? "which has no bounds" : text_of(*theirs), text_of(*ours),
        run.own_domain.source == Reference::Source::own ? " without --reference" : ""));
}

}  // namespace spherebench::harness
