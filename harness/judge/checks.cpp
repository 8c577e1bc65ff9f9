#include "spherebench/harness/judge/checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/harness/judge/kinds.hpp"

namespace spherebench::harness {
namespace {

using metrics::Group;
using metrics::Quantities;
using metrics::Quantity;
using metrics::Rule;
using reports::Check;
using reports::Status;

Status status_of(bool holds) {
    return holds ? Status::pass : Status::fail;
}

Check check_of(const Quantity& row) {
    return {.quantity = std::string(row.name), .group = row.group, .cause = std::string(row.cause)};
}

/// Sets the error and the status under a limit that no profile changes.
void judge_law(const Quantity& row, Check& check) {
    const double difference = check.value - check.reference;
    check.tolerance = row.limit;
    check.error = row.rule == Rule::within           ? std::abs(difference)
                  : row.rule == Rule::within_degrees ? std::abs(std::remainder(difference, 360))
                  : row.rule == Rule::within_factor
                      ? std::exp(std::abs(std::log(check.value / check.reference)))
                      : check.value;
    check.status =
        status_of(row.rule == Rule::at_least ? check.error >= row.limit : check.error <= row.limit);
}

/// Sets the paper's error and the status, which also needs the value within `factor` of the reference.
void judge_error(const Quantities& expected, double factor, Check& check) {
    check.error = metrics::benchmark_error(check.quantity, check.value, expected);
    check.status = status_of(check.error <= check.tolerance);
    // Sizes below this are noise, and their ratio says nothing.
    constexpr double negligible = 1e-5;
    const double ratio = (check.value + negligible) / (check.reference + negligible);
    if (check.status == Status::pass && (ratio > factor || ratio < 1 / factor)) {
        check.status = Status::fail;
        check.note = fmt::format("{:.2f} times the reference, outside a factor of {}", ratio, factor);
    }
}

class Checker {
public:
    Checker(const Measurement& measurement, const Criteria& criteria)
        : measured_(measurement), criteria_(criteria) {}

    std::optional<Check> check(const Quantity& row) const {
        const std::string name(row.name);
        if (row.rule == Rule::holds && measured_.findings.contains(name))
            return check_finding(name, measured_.findings.at(name));
        if (!applies(row)) return std::nullopt;
        Check check = check_of(row);
        check.reference = expected_value(row);
        if (row.group == Group::accuracy) check.tolerance = limit_on(row).value_or(NAN);
        if (measured_.absent.contains(row.needs))
            return skipped(check, fmt::format("no {} was offered", name_of(row.needs)));
        if (row.rule == Rule::holds) return std::nullopt;
        if (row.needs_a_field() && !measured_.field_shortfall.empty())
            return skipped(check, "the field cannot be judged as it is given");
        if (row.needs == metrics::Data::pressure && !measured_.pressure_shortfall.empty())
            return skipped(check, "the density is unknown");
        return row.rule == Rule::curve ? check_curve(row, check) : check_value(row, check);
    }

private:
    static Check skipped(Check check, std::string reason) {
        check.status = Status::skipped;
        check.note = std::move(reason);
        return check;
    }

    std::optional<double> limit_on(const Quantity& row) const {
        return criteria_.tolerance.limit(criteria_.benchmark.name, std::string(row.name));
    }

    double expected_value(const Quantity& row) const {
        const std::string name(row.name);
        if (row.group == Group::integrity || row.rule == Rule::curve)
            return row.rule == Rule::holds ? NAN : 0;
        if (criteria_.benchmark.physics.contains(name)) return criteria_.benchmark.physics.at(name);
        const Quantities& values = criteria_.reference.value().values;
        return values.contains(name) ? values.at(name) : NAN;
    }

    bool applies(const Quantity& row) const {
        if (row.group == Group::integrity)
            return row.needs_a_field() && !kind_named(criteria_.benchmark.kind).judges_start;
        const auto& reference = criteria_.reference;
        if (!reference || measured_.regime == metrics::Regime::transient || row.rule == Rule::holds ||
            !row.regimes.contains(reference->regime) || std::isnan(expected_value(row)))
            return false;
        if (row.has_papers_error()) return true;
        if (row.rule == Rule::curve) return limit_on(row).has_value();
        // At other parameters, a law that the reference's own run breaks is none.
        Check own{.value = expected_value(row), .reference = expected_value(row)};
        judge_law(row, own);
        return own.status == Status::pass && row.regimes.contains(measured_.regime) && !measured_.mixed;
    }

    void judge(const Quantity& row, double leeway, Check& check) const {
        if (!row.has_papers_error()) return judge_law(row, check);
        const double factor = factor_on(row, criteria_);
        if (std::isfinite(factor)) check.size_factor = factor;
        judge_error(criteria_.reference.value().values, leeway * factor, check);
    }

    std::optional<Check> check_value(const Quantity& row, Check check) const {
        const std::string name = metrics::stand_in(check.quantity, measured_.values);
        if (name.empty()) {
            if (measured_.uncovered.contains(check.quantity))
                return skipped(check, measured_.uncovered.at(check.quantity));
            // In another regime, the check of the regime has said all.
            if (row.has_papers_error() && criteria_.reference.value().regime != measured_.regime)
                return std::nullopt;
            if (row.needs_a_field()) return skipped(check, "the field does not cover it");
            check.note = "not measured";
            return check;
        }
        check.value = measured_.values.at(name);
        judge(row, 1, check);
        if (!std::isfinite(check.value)) check.note = "not finite";
        if (name != check.quantity && check.note.empty()) check.note = "its " + name;
        for (std::size_t i = 0; i < measured_.each.size() && check.status == Status::pass; ++i) {
            if (!measured_.each[i].values.contains(name)) continue;
            Check own = check;
            own.value = measured_.each[i].values.at(name);
            judge(row, measured_.each[i].is_short ? 2 : 1, own);
            if (own.status == Status::pass) continue;
            check.status = Status::fail;
            check.note = fmt::format("realization {} has {:.4g}", i + 1, own.value);
        }
        return check;
    }

    std::optional<Check> check_curve(const Quantity& row, Check check) const {
        const metrics::Curve* const ours = find_curve(measured_.curves, std::string(row.curve));
        const metrics::Curve* const theirs =
            find_curve(criteria_.reference.value().curves, std::string(row.curve));
        if (theirs == nullptr) return skipped(check, "the reference lacks this curve");
        if (ours == nullptr && criteria_.reference.value().regime != measured_.regime) return std::nullopt;
        for (const metrics::CurveDifference& difference :
             compare(clear_of_wall(ours != nullptr ? *ours : metrics::Curve()), *theirs))
            check.value = check.error = std::fmax(check.error, difference.largest);
        const char* const remedy =
            row.needs == metrics::Data::field ? "; give --period if the wake crosses a periodic edge" : "";
        if (std::isnan(check.error))
            return skipped(check, fmt::format("the field does not cover it{}", remedy));
        check.status = status_of(check.error <= check.tolerance);
        if (check.status == Status::fail || ours == nullptr || !row.needs_a_field()) return check;
        if (const std::string gap = describe_gap(*ours); !gap.empty())
            return skipped(check, fmt::format("the field {}{}", gap, remedy));
        if (const std::string gap = describe_gap(*theirs); !gap.empty())
            return skipped(check, "the reference " + gap);
        return check;
    }

    const Measurement& measured_;
    const Criteria& criteria_;
};

}  // namespace

double factor_on(const Quantity& row, const Criteria& criteria) {
    const reference::Reference& expected = criteria.reference.value();
    const std::string name(row.name);
    const auto factor = criteria.tolerance.factors.find(name);
    const bool has_own = factor != criteria.tolerance.factors.end();
    if (row.rule == Rule::size) return has_own ? factor->second : criteria.tolerance.size_factor;
    // On a vertical path the small means are only what is left of the kick.
    constexpr double least_mean = 0.002;
    const bool is_residue = expected.regime == metrics::Regime::steady_vertical &&
                            (row.needs == metrics::Data::sideways || row.needs == metrics::Data::spin);
    return has_own && !is_residue && std::abs(expected.values.at(name)) > least_mean ? factor->second
                                                                                     : HUGE_VAL;
}

Check check_finding(const std::string& quantity, const std::string& fault) {
    Check check = check_of(metrics::quantity_named(quantity));
    check.status = status_of(fault.empty());
    check.note = fault;
    return check;
}

Check check_regime(const std::string& found, metrics::Regime expected) {
    Check check = check_of(metrics::quantity_named("regime"));
    check.value_text = found;
    check.reference_text = name_of(expected);
    check.status = status_of(found == check.reference_text);
    check.error = check.status == Status::pass ? 0 : 1;
    check.tolerance = 0;
    return check;
}

Check check_galileo(double galileo, double expected, bool is_reynolds) {
    const Quantity& row = metrics::quantity_named(is_reynolds ? "reynolds" : "G");
    Check check = check_of(row);
    check.value = galileo;
    check.reference = expected;
    check.error = std::abs(galileo / expected - 1);
    check.tolerance = row.limit;
    check.status = std::isnan(galileo) ? Status::skipped : status_of(check.error <= row.limit);
    if (std::isnan(galileo)) check.note = "it was not stated";
    return check;
}

std::vector<Check> check_quantities(const Measurement& measurement, const Criteria& criteria) {
    const Checker checker(measurement, criteria);
    std::vector<Check> checks;
    for (const Quantity& row : metrics::quantity_table()) {
        if (std::optional<Check> check = checker.check(row)) checks.push_back(std::move(*check));
    }
    return checks;
}

}  // namespace spherebench::harness
