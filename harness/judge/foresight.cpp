#include "spherebench/harness/judge/foresight.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/checks.hpp"

namespace spherebench::harness {
namespace {

using metrics::Assessment;
using metrics::Outlook;
using metrics::Quantity;
namespace threshold = metrics::threshold;

/// An instability that has yet to show changes the speed or the drag by less than this share.
constexpr double change_of_regime = 0.05;
/// A wake is further from its final shape than the speed is from its final value, by up to this factor.
constexpr double lag_of_wake = 5;
/// A settled value is itself uncertain by about twice the usual limit on a drift.
constexpr double most_uncertainty_over_drift = 2;

/// Whether the estimates meet every limit or miss one, wherever the truth lies within `scale` times their
/// uncertainty. Nothing if that depends on where it lies.
std::optional<Status> rule_on(const Outlook& outlook, double scale, const Criteria& criteria) {
    const Kind& kind = *criteria.benchmark.kind;
    const metrics::Quantities values = kind.name_values(outlook.end);
    const metrics::Quantities uncertainty = kind.name_values(outlook.uncertainty);
    const metrics::Quantities& expected = criteria.reference.value().values;
    // The ends of each interval, and its point that is nearest to the reference.
    std::array<Measurement, 3> points;
    for (const auto& [quantity, value] : values) {
        const double reach = scale * std::abs(uncertainty.at(quantity));
        const double low = value >= 0 ? std::max(0.0, value - reach) : value - reach;
        points[0].values[quantity] = low;
        points[1].values[quantity] = value + reach;
        points[2].values[quantity] = std::fmin(std::fmax(expected.get(quantity), low), value + reach);
    }
    const auto fails = [&](Measurement& point) {
        point.regime = outlook.regime;
        // A record without spin has none to be uncertain of.
        std::erase_if(point.values, [&](const auto& entry) {
            return values.at(entry.first) == 0 && uncertainty.at(entry.first) == 0;
        });
        return std::ranges::any_of(check_quantities(point, criteria), [&](const Check& check) {
            return check.status == Status::fail && point.values.contains(check.quantity);
        });
    };
    if (fails(points[2])) return Status::fail;
    return fails(points[0]) || fails(points[1]) ? std::nullopt : std::optional(Status::pass);
}

bool still_drifts(const Outlook& outlook) {
    return outlook.left > threshold::settled;
}

/// Whether more time cannot change the verdict on one realization's estimates, given the run's checks.
bool is_decided(const Outlook& outlook, const std::vector<Check>& checks, const Criteria& criteria) {
    if (!criteria.reference) return !still_drifts(outlook);
    // The instability that leads to the right regime may take the case's usual time to show.
    if (outlook.regime != criteria.reference->regime)
        return !still_drifts(outlook) && outlook.window.end >= criteria.benchmark.duration;
    const std::optional<Status> ruling = rule_on(outlook, 1, criteria);
    if (ruling != Status::pass || !still_drifts(outlook)) return ruling.has_value();
    // The other checks have no estimate of their final value, so they must pass with a margin for the change
    // that is still to come.
    return std::ranges::none_of(checks, [&](const Check& check) {
        if (check.group == metrics::Group::integrity) return false;
        return check.status == Status::fail || (check.quantity->needs_a_field() &&
                                                check.error + lag_of_wake * outlook.left > check.tolerance);
    });
}

}  // namespace

void withdraw_if_undecided(Measurement& measurement, const Criteria& criteria) {
    if (std::ranges::none_of(measurement.each, [](const Measured& one) { return one.transient.has_value(); }))
        return;
    const std::vector<Check> checks = check_quantities(measurement, criteria);
    if (std::ranges::all_of(measurement.each, [&](const Measured& one) {
            return !one.transient || is_decided(one.transient->outlook.value(), checks, criteria);
        }))
        return;
    measurement.regime = metrics::Regime::transient;
    measurement.mixed = false;
    for (Measured& one : measurement.each) one.assessment = one.transient.value_or(one.assessment);
}

std::optional<Check> check_plain_error(const Assessment& assessment, const Criteria& criteria) {
    if (!assessment.outlook || !criteria.reference) return std::nullopt;
    const Kind& kind = *criteria.benchmark.kind;
    const metrics::Quantities& expected = criteria.reference->values;
    const std::optional<Quantity> quantity = expected.stand_in(kind.speed);
    if (!quantity) return std::nullopt;
    const double value = kind.name_values(assessment.outlook->end).at(kind.speed);
    const double uncertainty = std::abs(kind.name_values(assessment.outlook->uncertainty).at(kind.speed));
    const Check check{.name = quantity->name(),
                      .quantity = *quantity,
                      .value = value,
                      .reference = expected.at(*quantity),
                      .error = benchmark_error(*quantity, value, expected),
                      .tolerance = criteria.tolerance.limit(criteria.benchmark.name, *quantity),
                      .note = fmt::format("its final value, estimated to ±{:.2g}", uncertainty),
                      .cause = std::string((*quantity)->cause)};
    const double doubt = uncertainty / std::abs(check.reference) + change_of_regime;
    return check.error - doubt > check.tolerance ? std::optional(check) : std::nullopt;
}

Assessment with_time_to_decide(Assessment assessment, const Criteria& criteria) {
    if (!assessment.outlook || !assessment.is_guess) return assessment;
    const Outlook& outlook = *assessment.outlook;
    if (!outlook.is_calm || !(outlook.rate < 0) || !still_drifts(outlook) ||
        (criteria.reference && criteria.reference->regime != outlook.regime))
        return assessment;
    // The uncertainty falls as the drift does, until the record has settled.
    constexpr double step = 0.8;
    double scale = 1;
    while (scale * outlook.left > threshold::settled &&
           !(criteria.reference && scale * outlook.excess < 1 && rule_on(outlook, scale, criteria)))
        scale *= step;
    assessment.trend = metrics::Trend::drift;
    assessment.rate = outlook.rate;
    // If the drift has to fall by less than this factor, the error of the estimate would be most of the time
    // that is predicted. So no time is given.
    constexpr double too_near = 0.5;
    if (scale > too_near) return assessment;
    assessment.more_time = std::log(scale) / outlook.rate;
    assessment.is_guess = false;
    return assessment;
}

std::optional<Quantity> too_uncertain_for(double drift, const Observation& run) {
    // A statistic of chaos is gated by its interval.
    if (!is_steady(metrics::regime_named(run.regime).value_or(metrics::Regime::transient)))
        return std::nullopt;
    for (const auto& [quantity, uncertainty] : run.uncertainty) {
        const double moved = run.measured.get(quantity) + uncertainty;
        if (benchmark_error(quantity, moved, run.measured) > most_uncertainty_over_drift * drift)
            return quantity;
    }
    return std::nullopt;
}

}  // namespace spherebench::harness
