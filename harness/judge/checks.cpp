#include "spherebench/harness/judge/checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/causes.hpp"
#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/harness/judge/unit_text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::Group;
using metrics::Quantity;
using metrics::Rule;

/// Sizes below this are noise, and their ratio says nothing.
constexpr double negligible_size = 1e-5;
/// A mean below this is only what is left of a perturbation, so no factor is applied to it.
constexpr double least_mean = 0.002;
/// The sizes of a short part of a chaotic record scatter by this factor more than the whole record's.
constexpr double leeway_of_a_part = 2;

/// One field of a steady flow may err by this factor more than the mean of many: as its sphere crosses the
/// cells, waLBerla's c_p is off by 0.16 to 0.30.
constexpr double leeway_of_a_field = 1.3;

Status status_of(bool holds) {
    return holds ? Status::pass : Status::fail;
}

Check check_of(Quantity quantity) {
    return {.name = quantity.name(),
            .quantity = quantity,
            .group = quantity->group,
            .cause = std::string(quantity->cause)};
}

Check skipped(Check check, std::string reason) {
    check.status = Status::skipped;
    check.note = std::move(reason);
    return check;
}

Check not_measured(Check check) {
    check.note = "not measured";
    return check;
}

/// Sets the error and the status under a limit that no profile changes.
Check judge_law(Check check) {
    const Rule rule = check.quantity->rule;
    const double difference = check.value - check.reference;
    // For a large value, such as the pressure of a slow flow, the limit grows in proportion.
    check.tolerance =
        check.quantity->limit * (rule == Rule::within ? std::max(1.0, std::abs(check.reference)) : 1);
    check.error = rule == Rule::within           ? std::abs(difference)
                  : rule == Rule::within_degrees ? std::abs(std::remainder(difference, 360))
                  : rule == Rule::within_factor  ? std::exp(std::abs(std::log(check.value / check.reference)))
                                                 : check.value;
    check.status =
        status_of(rule == Rule::at_least ? check.error >= check.tolerance : check.error <= check.tolerance);
    return check;
}

class Checker {
public:
    Checker(const Measurement& measurement, const Criteria& criteria)
        : measured_(measurement),
          criteria_(criteria),
          expected_(criteria.reference ? *criteria.reference : none_) {}

    std::optional<Check> check(Quantity quantity) const {
        // Without a reference, the motion may be of any kind.
        if (measured_.findings.contains(quantity) &&
            (quantity->group == Group::integrity || criteria_.reference))
            return check_finding(quantity, measured_.findings.at(quantity));
        Check check = check_of(quantity);
        check.reference = expected_value(quantity);
        if (quantity->group == Group::accuracy)
            check.tolerance = criteria_.tolerance.limit(criteria_.benchmark.name, quantity);
        if (!is_due(check)) return std::nullopt;
        if (measured_.absent.contains(quantity->needs))
            return skipped(check, fmt::format("no {} was offered",
                                              criteria_.benchmark.kind->name_of_data(quantity->needs)));
        if (quantity->rule == Rule::holds) return std::nullopt;
        if (quantity->needs_a_field() && !measured_.field_shortfall.empty())
            return skipped(check, "the field cannot be judged as it is given");
        if (quantity->needs == Data::pressure && !measured_.pressure_shortfall.empty())
            return skipped(check, "the density is unknown");
        if (quantity == "curve:cp" && !criteria_.tolerance.names(criteria_.benchmark.name, quantity) &&
            std::ranges::all_of(measured_.each, [](const Measured& one) { return one.fields_in_mean == 1; }))
            check.tolerance *= leeway_of_a_field;
        std::optional<Check> result = quantity->rule == Rule::curve ? check_curve(check) : check_value(check);
        if (result && result->status != Status::fail) check_each_field(*result);
        return result;
    }

private:
    /// A field that is plainly wrong must not hide in a mean.
    void check_each_field(Check& check) const {
        const Quantity quantity = check.quantity;
        const std::string name(quantity->curve);
        const metrics::Curve* const theirs = find_curve(expected_.curves, name);
        const double limit =
            leeway_of_a_field * (quantity->group == Group::accuracy
                                     ? criteria_.tolerance.limit(criteria_.benchmark.name, quantity)
                                     : judge_law(check).tolerance);
        for (const Measured& one : measured_.each) {
            for (const MeasuredField& field : one.fields) {
                double error = 0;
                if (const metrics::Curve* const ours = find_curve(field.curves, name);
                    ours != nullptr && theirs != nullptr) {
                    for (const metrics::CurveDifference& difference : compare(clear_of_wall(*ours), *theirs))
                        error = std::max(error, difference.largest);
                } else if (field.values.contains(quantity) && !std::isnan(check.reference)) {
                    error = judge(check, field.values.at(quantity), 1).error;
                }
                if (error <= limit) continue;
                check.status = Status::fail;
                check.fails_in_a_part = one.fields.size() > 1;
                check.note = fmt::format("{} alone has an error of {:.3g}", field.name, error);
                return;
            }
        }
    }

    double expected_value(Quantity quantity) const {
        if (quantity->group == Group::integrity || quantity->rule == Rule::curve)
            return quantity->rule == Rule::holds ? NAN : 0;
        const metrics::Quantities& physics = criteria_.benchmark.physics;
        return physics.contains(quantity) ? physics.at(quantity) : expected_.values.get(quantity);
    }

    bool is_due(const Check& check) const {
        const Quantity quantity = check.quantity;
        if (quantity->needs_a_field() && !criteria_.benchmark.kind->takes_fields()) return false;
        if (quantity->group == Group::integrity) return quantity->needs_a_field();
        if (measured_.regime == metrics::Regime::transient || quantity->rule == Rule::holds ||
            !quantity->regimes.contains(expected_.regime))
            return false;
        // A value that a stored table lacks is never checked. If an earlier run lacks it, the check is shown
        // as skipped, since that run may only have lacked the data.
        if (std::isnan(check.reference))
            return expected_.source == Reference::Source::run && measured_.values.contains(quantity);
        if (quantity->has_papers_error()) return true;
        if (quantity->rule == Rule::curve) return !std::isnan(check.tolerance);
        // A law that the reference itself breaks does not hold at these parameters.
        Check own = check;
        own.value = own.reference;
        return judge_law(own).status == Status::pass && quantity->regimes.contains(measured_.regime) &&
               !measured_.mixed;
    }

    Check judge(Check check, double value, double leeway) const {
        check.value = value;
        if (!check.quantity->has_papers_error()) return judge_law(check);
        const double factor = factor_on(check.quantity, criteria_);
        if (std::isfinite(factor)) check.size_factor = factor;
        check.error = benchmark_error(check.quantity, value, expected_.values);
        check.status = status_of(check.error <= check.tolerance);
        const double ratio = (value + negligible_size) / (check.reference + negligible_size);
        if (check.status == Status::pass && std::max(ratio, 1 / ratio) > leeway * factor) {
            check.status = Status::fail;
            check.note = fmt::format(
                "{} times the reference, outside a factor of {}",
                ratio < 0.1 ? fmt::format("{:.2g}", ratio) : fmt::format("{:.2f}", ratio), factor);
        }
        return check;
    }

    std::optional<Check> check_value(Check check) const {
        const std::optional<Quantity> found = measured_.values.stand_in(check.quantity);
        if (!found) {
            for (const Measured& one : measured_.each) {
                if (one.uncovered.contains(check.quantity))
                    return skipped(check, one.uncovered.at(check.quantity));
            }
            // If the regime is wrong, the check of the regime reports that, and this one would add nothing.
            if (check.quantity->has_papers_error() && expected_.regime != measured_.regime)
                return std::nullopt;
            if (check.quantity->needs_a_field()) return skipped(check, "the field does not cover it");
            return not_measured(check);
        }
        check.value = measured_.values.at(*found);
        if (std::isnan(check.reference)) return skipped(check, "the reference lacks it");
        check = judge(check, check.value, 1);
        if (!std::isfinite(check.value)) check.note = "not finite";
        if (*found != check.quantity && check.note.empty()) check.note = "measured as " + found->name();
        for (std::size_t i = 0; i < measured_.each.size() && check.status != Status::fail; ++i) {
            const Measured& one = measured_.each[i];
            if (one.uncovered.contains(*found))
                check = skipped(check, fmt::format("in realization {}, {}", i + 1, one.uncovered.at(*found)));
            if (!one.values.contains(*found) ||
                judge(check, one.values.at(*found), one.is_short ? leeway_of_a_part : 1).status ==
                    Status::pass)
                continue;
            check.status = Status::fail;
            check.fails_in_a_part = true;
            check.note = fmt::format("realization {} has {:.4g}", i + 1, one.values.at(*found));
        }
        return check;
    }

    /// A curve is judged by the largest difference from the reference in any realization.
    std::optional<Check> check_curve(Check check) const {
        const std::string name(check.quantity->curve);
        const metrics::Curve* const theirs = find_curve(expected_.curves, name);
        if (theirs == nullptr) return skipped(check, "the reference lacks this curve");
        if (find_curve(measured_.curves, name) == nullptr && expected_.regime != measured_.regime)
            return std::nullopt;
        std::string gap;
        const auto add = [&](const std::vector<metrics::Curve>& curves) {
            const metrics::Curve* const ours = find_curve(curves, name);
            if (ours == nullptr) return;
            for (const metrics::CurveDifference& difference : compare(clear_of_wall(*ours), *theirs))
                check.value = check.error = std::fmax(check.error, difference.largest);
            if (gap.empty() && check.quantity->needs_a_field()) gap = describe_gap(*ours);
        };
        add(measured_.curves);
        for (std::size_t i = 0; i + 1 < measured_.each.size(); ++i) add(measured_.each[i].curves);
        if (std::isnan(check.error) && !check.quantity->needs_a_field()) return not_measured(check);
        const char* const remedy =
            check.quantity->needs == Data::field ? "; give --period if the wake crosses a periodic edge" : "";
        if (std::isnan(check.error))
            return skipped(check, fmt::format("the field does not cover it{}", remedy));
        check.status = status_of(check.error <= check.tolerance);
        if (check.status == Status::fail) return check;
        // A curve against time needs a reference as long as the judged window, give or take a row.
        const double end = theirs->columns.front().back();
        if (theirs->headings.front() == "t" && std::ranges::any_of(measured_.each, [&](const Measured& one) {
                return one.assessment.window.end > end + 1;
            })) {
            check.reference = NAN;
            return skipped(check, "the reference ends at " + time_text(end, measured_.each.front().units));
        }
        if (!check.quantity->needs_a_field()) return check;
        if (!gap.empty()) return skipped(check, fmt::format("the field {}{}", gap, remedy));
        gap = describe_gap(*theirs);
        return gap.empty() ? check : skipped(check, "the reference " + gap);
    }

    const Reference none_;
    const Measurement& measured_;
    const Criteria& criteria_;
    const Reference& expected_;
};

}  // namespace

bool Tolerance::names(const std::string& case_name, Quantity quantity) const {
    const auto in = [&](const std::string& key) {
        return named.contains(key) && named.at(key).stand_in(quantity);
    };
    return in("") || in(case_name) || named_factors.stand_in(quantity);
}

double Tolerance::limit(const std::string& case_name, Quantity quantity) const {
    if (cases.contains(case_name) && cases.at(case_name).contains(quantity))
        return cases.at(case_name).at(quantity);
    return quantities.contains(quantity) || quantity->rule == Rule::curve ? quantities.get(quantity) : usual;
}

double factor_on(Quantity quantity, const Criteria& criteria) {
    const Reference& expected = criteria.reference.value();
    const double own = criteria.tolerance.factors.get(quantity);
    if (quantity->rule == Rule::size) return std::isnan(own) ? criteria.tolerance.size_factor : own;
    const bool has_size =
        !quantity->vanishes_in(expected.regime) && std::abs(expected.values.get(quantity)) > least_mean;
    return has_size && !std::isnan(own) ? own : HUGE_VAL;
}

Check check_finding(Quantity quantity, const std::string& fault) {
    Check check = check_of(quantity);
    check.status = status_of(fault.empty());
    check.note = fault;
    return check;
}

Check check_regime(const std::string& found, metrics::Regime expected) {
    Check check = check_of("regime");
    check.value_text = found;
    check.reference_text = name_of(expected);
    check.status = status_of(found == check.reference_text);
    check.error = check.status == Status::pass ? 0 : 1;
    check.tolerance = 0;
    return check;
}

Check check_inertia(const SetUp& found, double expected) {
    Check check = found.is_held() ? check_of("reynolds") : check_of("G");
    check.value = found.inertia().value;
    check.reference = expected;
    check.error = std::abs(check.value / expected - 1);
    check.tolerance = check.quantity->limit;
    check.status = status_of(check.error <= check.tolerance);
    return std::isnan(check.value) ? skipped(check, "it was not stated") : check;
}

std::vector<Check> check_quantities(const Measurement& measurement, const Criteria& criteria) {
    const Checker checker(measurement, criteria);
    std::vector<Check> checks;
    for (const Quantity quantity : criteria.benchmark.kind->all_quantities()) {
        if (std::optional<Check> check = checker.check(quantity)) checks.push_back(std::move(*check));
    }
    narrow_causes(checks);
    return checks;
}

}  // namespace spherebench::harness
