#include "spherebench/harness/judge/drift.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A small quantity gets a tighter limit, but by no more than this factor, to leave room for round-off.
constexpr double most_tightening = 10;
/// A result cannot pass by being vague: its interval counts as at most this many times the baseline's.
constexpr double widest_interval = 2;
/// The baseline's file stores a statistic to this precision.
constexpr double stored_digits = 1e-6;
/// Factors on the limit. A profile is steeper than the motion, and a diffuse wall's pressure jumps at each
/// cell.
constexpr double profile_factor = 5, pressure_factor = 20;
/// A field's edge moves with the sphere's place in its cell, so a curve may lose this share of its rows.
constexpr double most_rows_lost = 0.1;
/// Between rows, a drift must show at most of this many successive times; else it is the rows' scatter.
constexpr long lasting_samples = 5;
/// Scatter of more than this many times the limit could hide a drift.
constexpr double largest_scatter = 5;
/// So could rows too sparse to follow the history at more than this share of the times.
constexpr double most_unresolved = 0.25;

/// The user's limit on a quantity, or on what stands for it in another regime; NaN if there is none.
double own_limit(const Baseline& baseline, metrics::Quantity quantity) {
    return baseline.limits.get(baseline.limits.stand_in(quantity).value_or(quantity));
}

/// `size` is the quantity's own, in the unit of its drift.
double usual_limit(const Baseline& baseline, double size = HUGE_VAL, double factor = 1) {
    return std::clamp(baseline.relative_drift ? *baseline.relative_drift * size : HUGE_VAL,
                      baseline.drift / most_tightening, factor * baseline.drift);
}

void check_values(const Baseline& baseline, const BaselineRun& old, Draft& run) {
    for (const metrics::Quantity quantity : run.kind->all_quantities()) {
        if (!old.values.contains(quantity)) continue;
        Check check{.value = run.measured.get(quantity),
                    .reference = old.values.at(quantity),
                    .tolerance = usual_limit(baseline)};
        const auto drift_of = [&](double change) {
            return benchmark_error(quantity, check.reference + change, old.values);
        };
        const double before = old.uncertainty.get(quantity);
        if (quantity->drift_scale > 0) {
            // Whole turns of an angle are no drift, and nothing else comes near 180.
            check.error =
                std::abs(std::remainder(check.value - check.reference, 360)) / quantity->drift_scale;
        } else if (!std::isnan(before)) {
            // A statistic has drifted when the two confidence intervals part.
            const double now = run.uncertainty.contains(quantity)
                                   ? std::fmin(run.uncertainty.at(quantity), widest_interval * before)
                                   : 0;
            check.error = drift_of(check.value - check.reference);
            check.tolerance = std::max(stored_digits, drift_of(before + now));
        } else {
            // Realizations may drift apart, and keep their mean.
            const double apart =
                old.realizations > 0
                    ? std::fmax(0, run.spread.get(quantity) - std::fmax(0, old.spread.get(quantity)))
                    : 0;
            check.error = drift_of(std::abs(check.value - check.reference) + apart);
            if (drift_of(apart) > baseline.drift) check.note = "the realizations have drifted apart";
            if (!quantity->needs_a_field())
                check.tolerance = usual_limit(baseline, drift_of(check.reference));
        }
        if (const double own = own_limit(baseline, quantity); !std::isnan(own)) check.tolerance = own;
        run.checks.push_back(drift_check(quantity.name(), check));
        if (!(check.error > check.tolerance)) continue;
        const double unit = quantity->drift_scale > 0 ? quantity->drift_scale : 1 / drift_of(1);
        run.drifts.push_back({run.checks.back().name,
                              "",
                              quantity.name(),
                              {0},
                              {check.reference},
                              {check.value},
                              check.tolerance * unit});
    }
}

/// A column of a stored curve, and the run's at the same places.
Drift drift_of_column(const Check& check, double limit, const metrics::Curve& stored,
                      const metrics::Curve& now, const std::string& column) {
    Drift drift{check.name,
                stored.headings.front(),
                column,
                stored.columns.front(),
                *stored.column(column),
                {},
                limit,
                true};
    drift.found.reserve(drift.x.size());
    for (const double x : drift.x)
        drift.found.push_back(metrics::interpolate(now.columns.front(), *now.column(column), x));
    return drift;
}

/// A curve is judged by the largest rms difference of any of its columns. Those of a fall are divided by its
/// greatest speed, as a history's are.
void check_curves(const Baseline& baseline, const BaselineRun& old, Draft& run) {
    const metrics::Curve* const fall = find_curve(old.curves, "fall");
    const double speed = fall != nullptr ? metrics::largest_magnitude(fall->columns.back()) : 0;
    for (const metrics::Quantity quantity : run.kind->all_quantities()) {
        const metrics::Curve* const stored = find_curve(old.curves, std::string(quantity->curve));
        if (stored == nullptr) continue;
        const double factor = quantity->needs == metrics::Data::pressure ? pressure_factor : profile_factor;
        const double own = own_limit(baseline, quantity);
        Check check{.reference = 0, .tolerance = std::isnan(own) ? factor * baseline.drift : own};
        const bool is_scaled = std::isnan(own) && speed > 0 && stored->headings.front() == "t";
        const double scale = is_scaled ? speed : 1;
        if (is_scaled)
            check.tolerance =
                usual_limit(baseline, metrics::largest_magnitude(stored->columns.back()) / scale, factor);
        const metrics::Curve* const now = find_curve(run.curves, stored->name);
        double whole = 0;
        for (const metrics::CurveDifference& all : compare(*stored, *stored)) whole += all.rows;
        double lost = whole;
        std::string worst;
        for (const metrics::CurveDifference& difference :
             compare(*stored, now != nullptr ? *now : metrics::Curve())) {
            check.value = std::fmax(check.value, difference.rms);
            check.error = check.value / scale;
            if (check.value == difference.rms) worst = difference.column;
            lost -= difference.rows;
        }
        if (lost > most_rows_lost * whole && lost < whole && check.error <= check.tolerance)
            check = {.reference = 0, .note = fmt::format("at {:.0f}% of its points", 100 * lost / whole)};
        run.checks.push_back(drift_check(quantity.name(), check));
        if (now == nullptr || !(check.error > check.tolerance)) continue;
        run.drifts.push_back(
            drift_of_column(run.checks.back(), check.tolerance * scale, *stored, *now, worst));
    }
}

/// The check of one column at the time of its largest drift, over `scale`. Rows that were written at other
/// times than the baseline's are interpolated, and that error is no drift. Returns false if it could hide
/// one.
bool check_column(const Traced& now, const std::vector<double>& times, const std::vector<double>& stored,
                  double scale, const FileUnits& units, Check& check) {
    std::vector<Interpolated> found;
    std::vector<double> excess;
    double unresolved = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const Interpolated& one = found.emplace_back(interpolate(now, times[i]));
        const double apart = std::min(std::abs(one.cubic - stored[i]), std::abs(one.linear - stored[i]));
        const bool holds = apart <= check.tolerance * scale;
        excess.push_back((holds ? apart : std::max(0.0, apart - one.uncertainty)) / scale);
        if (!holds && !one.is_row) ++unresolved;
    }
    for (long i = 0; i < std::ssize(times); ++i) {
        const auto first = excess.begin() + std::max(0L, i - lasting_samples / 2);
        const auto last = excess.begin() + std::min(std::ssize(times), i + lasting_samples / 2 + 1);
        const double drift =
            found[i].is_row ? excess[i] : std::min(excess[i], metrics::median({first, last}));
        if (drift <= check.error) continue;
        check.value = found[i].cubic;
        check.reference = stored[i];
        check.error = drift;
        check.note = "at " + time_text(times[i], units);
    }
    return check.error > check.tolerance ||
           (unresolved <= most_unresolved * static_cast<double>(times.size()) &&
            metrics::largest_magnitude(excess) <= largest_scatter * check.tolerance);
}

std::string cannot_tell(const std::vector<std::string>& names) {
    return fmt::format(
        "The rows were written at other times than the baseline's, and lie too far apart to show whether {} "
        "has drifted. Write rows at the baseline's times.",
        join(names));
}

void check_history(const Baseline& baseline, const metrics::Curve& old, Draft& run) {
    const std::vector<double>& times = old.columns.front();
    const std::vector<Traced> all = trace(run.histories, *run.kind);
    const std::vector<double>* const main = old.column(run.kind->traces.at(2).name);
    const double size = main != nullptr ? run.kind->unit_of_drift(*main) : 0;
    const double scale = size > 0 ? size : 1;
    const auto lacking = std::ranges::find_if(times, [&](double time) {
        return std::ranges::any_of(run.histories, [&](const metrics::History& history) {
            const double leeway = leeway_at(history, times.back());
            return time < history.span().start - leeway || time > history.span().end + leeway;
        });
    });
    std::vector<std::string> unsure;
    for (std::size_t c = 1; c < old.columns.size(); ++c) {
        const std::string& name = old.headings[c];
        const auto now = std::ranges::find(all, name, &Traced::name);
        const auto own = baseline.trace_limits.find(split(name, '@').front());
        Check check{.tolerance =
                        own != baseline.trace_limits.end()
                            ? own->second
                            : usual_limit(baseline, metrics::largest_magnitude(old.columns[c]) / scale)};
        if (lacking != times.end()) {
            check.note = "at " + time_text(*lacking, run.units);
        } else if (now != all.end() && !check_column(*now, times, old.columns[c], scale, run.units, check)) {
            unsure.push_back(name);
        }
        run.checks.push_back(drift_check(name, check));
        if (run.checks.back().status != Status::fail || now == all.end()) continue;
        Drift& drift = run.drifts.emplace_back(
            Drift{run.checks.back().name, "t", name, times, old.columns[c], {}, check.tolerance * scale});
        for (const double time : times) {
            const Interpolated one = interpolate(*now, time);
            drift.found.push_back(std::isfinite(one.uncertainty) ? one.cubic : NAN);
        }
    }
    if (!unsure.empty()) run.unmet.push_back(cannot_tell(unsure));
}

/// The ripple of a fall: the range of its second half about a fitted quartic, which follows any smooth fall.
double ripple_of(const Traced& fall) {
    std::vector<std::vector<double>> powers(5);
    const std::vector<double> speeds(fall.value.begin() + std::ssize(fall.value) / 2, fall.value.end());
    if (speeds.size() <= powers.size()) return 0;
    for (std::size_t row = fall.value.size() / 2; row < fall.value.size(); ++row) {
        for (std::size_t i = 0; i < powers.size(); ++i)
            powers[i].push_back(std::pow(fall.time[row] / fall.time.back() - 1, i));
    }
    // A sine's range is this many times its rms.
    return 2 * std::numbers::sqrt2 *
           metrics::root_mean_square(metrics::least_squares(powers, speeds).residual);
}

/// The speeds of a fall are taken from a few rows. Other rows meet a grid's ripple in other phases, so a
/// difference within that ripple shows nothing.
void allow_for_ripple(const metrics::Curve& stored, const metrics::Curve& found, Draft& run) {
    const std::array<Traced, 2> falls{
        {{"", stored.columns[0], stored.columns.back()}, {"", found.columns[0], found.columns.back()}}};
    if (stored.rows() < 2 || found.rows() < 2 ||
        std::ranges::all_of(falls[0].time, [&](double time) { return interpolate(falls[1], time).is_row; }))
        return;
    const double ripple = std::max(ripple_of(falls[0]), ripple_of(falls[1]));
    std::vector<std::string> unsure;
    for (Check& check : run.checks) {
        if (!check.is_drift() || check.group != metrics::Group::accuracy || check.status != Status::fail ||
            !(std::abs(check.value - check.reference) <= ripple))
            continue;
        check.status = Status::skipped;
        check.note = "within the ripple of the rows";
        std::erase_if(run.drifts, [&](const Drift& drift) { return drift.name == check.name; });
        unsure.push_back(check.name.substr(check.name.find(':') + 1));
    }
    if (!unsure.empty()) run.unmet.push_back(cannot_tell(unsure));
}

}  // namespace

Check drift_check(const std::string& name, Check check) {
    check.name = "drift:" + name;
    check.status = check.error <= check.tolerance ? Status::pass : Status::fail;
    if (std::isnan(check.error))
        check.note = "the result lacks it" + (check.note.empty() ? "" : " " + check.note);
    return check;
}

void check_drifts(const Baseline& baseline, const BaselineRun& old, Draft& run) {
    if (old.has_history()) check_history(baseline, old.history, run);
    check_values(baseline, old, run);
    check_curves(baseline, old, run);
    const metrics::Curve* const stored = find_curve(old.curves, "fall");
    const metrics::Curve* const found = find_curve(run.curves, "fall");
    if (stored != nullptr && found != nullptr) allow_for_ripple(*stored, *found, run);
}

std::vector<std::string> unused_limits(const Baseline& baseline) {
    std::vector<std::string> unused;
    for (const auto& entry : baseline.limits) {
        if (std::ranges::none_of(baseline.runs, [&](const BaselineRun& run) {
                return run.values.stand_in(entry.first) ||
                       contains(run.history.headings, entry.first->name) ||
                       find_curve(run.curves, std::string(entry.first->curve)) != nullptr;
            }))
            unused.push_back(entry.first.name());
    }
    for (const auto& entry : baseline.trace_limits) {
        // C_D is a quantity too.
        if (baseline.limits.contains(metrics::Definition{entry.first})) continue;
        if (std::ranges::none_of(baseline.runs, [&](const BaselineRun& run) {
                return contains(run.history.headings, entry.first);
            }))
            unused.push_back(entry.first);
    }
    return unused;
}

}  // namespace spherebench::harness
