#include "spherebench/reports/results.hpp"

#include <algorithm>
#include <array>

#include "spherebench/support/text.hpp"

namespace spherebench::reports {

std::string_view name_of(Verdict verdict) {
    return std::array{"measured", "pass", "inconclusive", "fail", "error"}.at(
        static_cast<std::size_t>(verdict));
}

std::string_view name_of(Status status) {
    return std::array{"pass", "fail", "skipped"}.at(static_cast<std::size_t>(status));
}

int exit_status(Verdict verdict) {
    return std::array{0, 0, 4, 1, 3}.at(static_cast<std::size_t>(verdict));
}

bool RunResult::has_failed(metrics::Group group) const {
    return std::any_of(checks.begin(), checks.end(), [&](const Check& check) {
        return check.status == Status::fail && check.group == group;
    });
}

void RunResult::conclude(Verdict otherwise) {
    const bool failed = std::any_of(checks.begin(), checks.end(),
                                    [](const Check& check) { return check.status == Status::fail; });
    verdict = failed ? Verdict::fail : unmet.empty() ? otherwise : Verdict::inconclusive;
}

bool RunResult::has_settled() const {
    const metrics::Regime found = metrics::regime_named(regime).value_or(metrics::Regime::transient);
    return verdict != Verdict::error && found != metrics::Regime::transient &&
           found != metrics::Regime::noise;
}

Coverage coverage_of(std::span<const RunResult> runs) {
    Coverage coverage;
    const auto add = [](std::vector<std::string>& names, const std::string& name) {
        if (!contains(names, name)) names.push_back(name);
    };
    for (const RunResult& run : runs) {
        for (const Check& check : run.checks)
            add(check.status == Status::skipped ? coverage.skipped : coverage.made, check.quantity);
        for (const std::string& data : run.missing) add(coverage.missing, data);
    }
    return coverage;
}

Verdict Report::verdict() const {
    Verdict highest = runs.empty() ? Verdict::error : Verdict::measured;
    for (const RunResult& run : runs) highest = std::max(highest, run.verdict);
    return highest;
}

std::vector<ErrorParts> split_errors(const RunResult& run) {
    std::vector<ErrorParts> parts;
    for (const Check& check : run.checks) {
        const auto own = run.own_domain_values.find(check.quantity);
        if (own == run.own_domain_values.end() ||
            !metrics::quantity_named(check.quantity).has_papers_error() || !std::isfinite(check.error) ||
            !run.reference_values.contains(check.quantity))
            continue;
        const auto error = [&](double value) {
            return std::copysign(metrics::benchmark_error(check.quantity, value, run.reference_values),
                                 check.reference < 0 ? check.reference - value : value - check.reference);
        };
        parts.push_back({check.quantity, error(own->second), error(check.value) - error(own->second)});
    }
    return parts;
}

}  // namespace spherebench::reports
