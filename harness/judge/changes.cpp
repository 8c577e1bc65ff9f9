// How the quantities of one run change from version to version.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/comparison.hpp"
#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Other threads or vector widths change a result in single precision by up to half of this.
constexpr double same_error = 1e-6;
/// A computed reference is read at the end of each record, and that moves its values by less than this.
constexpr double same_computed_reference = 1e-3;
/// A smaller value is zero but for round-off, so a change has no ratio to it.
constexpr double least_base = 5e-5;
/// Two records that have not settled give values of the same moment if their ends agree to this fraction.
constexpr double same_moment = 0.01;

/// The largest error of one run's reference against the other's; NaN if they have no value in common.
double reference_shift(const RunResult& a, const RunResult& b) {
    double shift = NAN;
    for (const auto& [quantity, value] : a.reference.values) {
        if (quantity->has_papers_error())
            shift = std::fmax(shift, benchmark_error(quantity, value, b.reference.values));
    }
    return shift;
}

/// By their values, since a name may hold a folder, and another release may have other values under it.
bool has_same_reference(const RunResult& a, const RunResult& b) {
    const bool is_computed_alike =
        a.reference.source == Reference::Source::own && a.reference.name == b.reference.name;
    return reference_shift(a, b) <= (is_computed_alike ? same_computed_reference : same_error);
}

bool are_of_same_moment(const RunResult& a, const RunResult& b) {
    if (a.has_settled() || b.has_settled()) return a.has_settled() && b.has_settled();
    return !a.windows.empty() && !b.windows.empty() &&
           std::abs(a.windows[0].end - b.windows[0].end) <= same_moment * a.windows[0].end;
}

ErrorTrend trend_of(double before, double after, double uncertainty) {
    const double growth = std::abs(after) - std::abs(before);
    return std::isnan(growth)                ? ErrorTrend::none
           : std::abs(growth) <= same_error  ? ErrorTrend::same
           : std::abs(growth) <= uncertainty ? ErrorTrend::unclear
           : growth < 0                      ? ErrorTrend::fell
                                             : ErrorTrend::rose;
}

void set_change(const Reading& before, Reading& after) {
    after.change = after.value - before.value;
    if (std::abs(before.value) >= least_base) after.relative_change = after.change / std::abs(before.value);
}

ComparedQuantity compare_values(const SharedRun& shared, metrics::Quantity quantity) {
    ComparedQuantity row{.name = quantity.name(), .decimals = quantity->decimals};
    bool has_one_reference = true;
    const RunResult* judged = nullptr;
    for (std::size_t i = 0; i < shared.runs.size(); ++i) {
        const RunResult& run = *shared.runs[i];
        const metrics::Quantities& right = run.reference.values;
        Reading reading{.value = run.measured.get(quantity)};
        // In another regime than the reference's, a mean is judged by the steady value, and the reverse.
        const metrics::Quantity judge = right.stand_in(quantity).value_or(quantity);
        const double reference = right.get(judge);
        if (quantity->has_papers_error() && run.measured.contains(quantity) && !std::isnan(reference)) {
            reading.error = with_sign(benchmark_error(judge, run.settled_value(quantity), right),
                                      reading.value, reference);
            has_one_reference = has_one_reference && (judged == nullptr || has_same_reference(*judged, run));
            row.reference = has_one_reference ? reference : NAN;
            judged = &run;
        }
        if (i > 0 && are_of_same_moment(*shared.runs[i - 1], run)) {
            const RunResult& before = *shared.runs[i - 1];
            set_change(row.readings.back(), reading);
            const double uncertainty = std::hypot(std::fmax(before.uncertainty.get(quantity), 0),
                                                  std::fmax(run.uncertainty.get(quantity), 0));
            if (has_same_reference(before, run))
                reading.trend = trend_of(
                    row.readings.back().error, reading.error,
                    benchmark_error(judge, reference + uncertainty, right) + reference_shift(before, run));
        }
        // An angle has not changed by a whole turn.
        if (quantity->rule == metrics::Rule::within_degrees) {
            reading.change = std::remainder(reading.change, 360);
            reading.relative_change = NAN;
        }
        row.readings.push_back(reading);
    }
    return row;
}

/// Of all columns or of one. What the interpolation between other rows could explain is not taken for it.
void find_largest_change(const metrics::Curve& before, const metrics::Curve& after, const std::string& only,
                         Reading& reading) {
    double largest = -HUGE_VAL;
    const std::vector<double>& rows = before.columns.front();
    for (const metrics::CurveDifference& common : compare(after, before)) {
        if (!only.empty() && common.column != only) continue;
        const Traced old{"", rows, *before.column(common.column)};
        const bool is_history = before.headings.front() == "t" && rows.front() < rows.back();
        for (std::size_t row = 0; row < after.rows(); ++row) {
            const double x = after.columns.front()[row];
            const Interpolated was =
                is_history ? interpolate(old, x) : Interpolated{metrics::interpolate(rows, old.value, x)};
            const double change = (*after.column(common.column))[row] - was.cubic;
            if (!(std::abs(change) - was.uncertainty > largest)) continue;
            largest = std::abs(change) - was.uncertainty;
            reading.change = change;
            reading.place = fmt::format("{}at {} = {:.3g}",
                                        only.empty() && after.columns.size() > 2 ? common.column + " " : "",
                                        after.headings.front(), x);
        }
    }
}

ComparedQuantity compare_curves(const SharedRun& shared, const std::string& name, const std::string& curve,
                                const std::string& column = "") {
    ComparedQuantity row{
        .name = name, .type = ComparedQuantity::Type::curve, .curve = curve, .column = column};
    row.readings.resize(shared.runs.size());
    for (std::size_t i = 1; i < shared.runs.size(); ++i) {
        const metrics::Curve* const before = find_curve(shared.runs[i - 1]->curves, curve);
        const metrics::Curve* const after = find_curve(shared.runs[i]->curves, curve);
        if (before != nullptr && after != nullptr && before->rows() > 1 && after->columns.size() > 1)
            find_largest_change(*before, clear_of_wall(*after), column, row.readings[i]);
    }
    return row;
}

/// The largest errors of two curves can be compared only if they have about the same rows.
bool have_like_rows(const RunResult& a, const RunResult& b, const std::string& name) {
    constexpr double same_end = 0.02, same_count = 1.5;
    const metrics::Curve *const one = find_curve(a.curves, name), *const other = find_curve(b.curves, name);
    if (one == nullptr || other == nullptr || one->rows() == 0 || other->rows() == 0) return true;
    const std::vector<double>&x = one->columns.front(), &y = other->columns.front();
    const double ratio = static_cast<double>(x.size()) / static_cast<double>(y.size());
    return std::max(std::abs(x.front() - y.front()), std::abs(x.back() - y.back())) <=
               same_end * std::abs(x.back() - x.front()) &&
           std::max(ratio, 1 / ratio) <= same_count;
}

/// A curve's check leaves out the rows at the wall, and its plain differences do not; so all versions have
/// the one or the other.
void add_curve_errors(const SharedRun& shared, metrics::Quantity quantity, ComparedQuantity& row) {
    // All versions share one scale, which an earlier release did not store.
    double scale = shared.runs.back()->reference.scale_of_curve(quantity);
    std::vector<double> checked(shared.runs.size(), NAN), plain = checked;
    bool all_are_checked = true;
    for (std::size_t i = 0; i < shared.runs.size(); ++i) {
        const RunResult& run = *shared.runs[i];
        const auto check = std::ranges::find(run.checks, row.name, &Check::name);
        if (check != run.checks.end()) checked[i] = check->error;
        if (check != run.checks.end() && !std::isnan(check->signed_error)) scale = check->scale;
        for (const metrics::CurveDifference& one : run.curve_differences) {
            if (one.curve == row.curve) plain[i] = std::fmax(plain[i], one.largest);
        }
        all_are_checked = all_are_checked && (!std::isnan(checked[i]) || std::isnan(plain[i]));
    }
    for (std::size_t i = 0; i < shared.runs.size(); ++i) {
        row.readings[i].error = (all_are_checked ? checked[i] : plain[i]) / scale;
        if (i == 0 || !has_same_reference(*shared.runs[i - 1], *shared.runs[i])) continue;
        const double uncertainty = have_like_rows(*shared.runs[i - 1], *shared.runs[i], row.curve)
                                       ? reference_shift(*shared.runs[i - 1], *shared.runs[i])
                                       : HUGE_VAL;
        row.readings[i].trend = trend_of(row.readings[i - 1].error, row.readings[i].error, uncertainty);
    }
}

ComparedQuantity compare_costs(const SharedRun& shared, const std::string& key) {
    ComparedQuantity row{
        .name = key, .type = ComparedQuantity::Type::cost, .decimals = key.ends_with("seconds") ? 2 : 0};
    for (const RunResult* run : shared.runs) {
        Reading reading{.value = run->cost.contains(key) ? run->cost.at(key) : NAN};
        if (!row.readings.empty()) set_change(row.readings.back(), reading);
        row.readings.push_back(reading);
    }
    return row;
}

void note_gaps(SharedRun& shared) {
    for (std::size_t i = 0; i < shared.runs.size(); ++i) {
        const RunResult& run = *shared.runs[i];
        const std::string& label = shared.labels[i];
        if (run.regime.empty()) {
            shared.notes.push_back(
                fmt::format("In {} the run has no history that could be measured.", label));
        } else if (!run.has_settled()) {
            shared.notes.push_back(
                fmt::format("In {} the run has not settled, so its errors are not known.", label));
        } else if (run.reference.name.empty() && !run.baseline.empty()) {
            shared.notes.push_back(
                fmt::format("In {} only a baseline judged the run, so its errors are not known.", label));
        }
        if (!run.doubts.empty())
            shared.notes.push_back(
                fmt::format("In {} the run rests on a guess. {}", label, join(run.doubts, " ")));
        if (i == 0 || run.regime.empty() || shared.runs[i - 1]->regime.empty()) continue;
        const RunResult& before = *shared.runs[i - 1];
        if (!are_of_same_moment(before, run)) {
            shared.notes.push_back(
                fmt::format("The values of {} and {} are from different times of the motion, so their change "
                            "is not shown.",
                            shared.labels[i - 1], label));
        } else if (!before.reference.name.empty() && !run.reference.name.empty() &&
                   !has_same_reference(before, run)) {
            shared.notes.push_back(
                fmt::format("The errors of {} and {} are not compared, as their references have different "
                            "values: {} and {}.",
                            shared.labels[i - 1], label, before.reference.name, run.reference.name));
        }
    }
}

}  // namespace

void compare_quantities(SharedRun& shared, const std::vector<metrics::Quantity>& quantities) {
    const auto add = [&](ComparedQuantity row) {
        if (std::ranges::any_of(row.readings, [](const Reading& one) {
                return !std::isnan(one.value) || !std::isnan(one.change) || !std::isnan(one.error);
            }))
            shared.quantities.push_back(std::move(row));
    };
    const auto add_values = [&](bool with_error) {
        for (const metrics::Quantity quantity : quantities) {
            if (quantity->curve.empty() && quantity->decimals > 0 &&
                quantity->has_papers_error() == with_error)
                add(compare_values(shared, quantity));
        }
    };
    add_values(true);
    for (const metrics::Quantity quantity : quantities) {
        if (quantity->curve.empty()) continue;
        ComparedQuantity row = compare_curves(shared, quantity.name(), std::string(quantity->curve));
        row.is_of_flow = quantity->needs_a_field();
        add_curve_errors(shared, quantity, row);
        add(std::move(row));
    }
    std::vector<std::string> columns;
    for (const RunResult* run : shared.runs) {
        const metrics::Curve* const samples = find_curve(run->curves, samples_name);
        for (std::size_t c = 1; samples != nullptr && c < samples->headings.size(); ++c)
            add_once(columns, samples->headings[c]);
    }
    for (const std::string& column : columns)
        add(compare_curves(shared, "history:" + column, samples_name, column));
    add_values(false);
    for (const char* key : {"seconds", "processor_seconds", "steps", "cells"})
        add(compare_costs(shared, key));
    note_gaps(shared);
}

}  // namespace spherebench::harness
