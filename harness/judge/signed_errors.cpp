#include "spherebench/harness/judge/signed_errors.hpp"

#include <algorithm>

#include "spherebench/harness/judge/curve_reach.hpp"

namespace spherebench::harness {
namespace {

/// The value of greatest magnitude in all columns but the abscissa.
double extreme_of(const metrics::Curve& curve) {
    double extreme = 0;
    for (std::size_t c = 1; c < curve.columns.size(); ++c) {
        for (const double value : curve.columns[c]) {
            if (std::abs(value) > std::abs(extreme)) extreme = value;
        }
    }
    return extreme;
}

double size_of_curve(const Check& check, const Criteria& criteria, const RunResult& run) {
    const metrics::Quantity quantity = check.quantity;
    const metrics::Curve* const theirs = find_curve(run.reference.curves, std::string(quantity->curve));
    if (quantity->needs == metrics::Data::pressure && theirs != nullptr)
        return std::max(1.0, std::abs(extreme_of(*theirs)));
    // The kind has set the limit on a curve against time as the usual share of that curve's size.
    if (theirs != nullptr && theirs->headings.front() == "t" &&
        !criteria.tolerance.names(criteria.benchmark.name, quantity))
        return check.tolerance / criteria.tolerance.usual;
    return run.reference.scale_of_curve(quantity);
}

}  // namespace

metrics::Curve signed_differences(metrics::Quantity quantity, const RunResult& run) {
    const std::string name(quantity->curve);
    const metrics::Curve* const ours = find_curve(run.curves, name);
    const metrics::Curve* const theirs = find_curve(run.reference.curves, name);
    if (ours == nullptr || theirs == nullptr || ours->rows() == 0 || theirs->rows() < 2) return {};
    metrics::Curve differences = clear_of_wall(*ours);
    for (std::size_t c = 1; c < differences.columns.size(); ++c) {
        const std::vector<double>* const expected = theirs->column(differences.headings[c]);
        for (std::size_t row = 0; row < differences.rows(); ++row) {
            const double right =
                expected != nullptr
                    ? metrics::interpolate(theirs->columns.front(), *expected, differences.columns[0][row])
                    : NAN;
            double& value = differences.columns[c][row];
            value = right < 0 ? right - value : value - right;
        }
    }
    return differences;
}

void sign_errors(const Criteria& criteria, RunResult& run) {
    for (Check& check : run.checks) {
        if (check.quantity->has_papers_error())
            check.signed_error = with_sign(check.error, check.value, check.reference);
        if (check.quantity->rule != metrics::Rule::curve || std::isnan(check.error)) continue;
        check.signed_error = std::copysign(check.error, extreme_of(signed_differences(check.quantity, run)));
        check.scale = size_of_curve(check, criteria, run);
    }
}

}  // namespace spherebench::harness
