#include "spherebench/harness/judge/series_errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/harness/judge/signed_errors.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Convergence;
using metrics::GridValue;
using metrics::Interval;
using metrics::Quantity;

/// A curve is extrapolated in this many parts. The mean over a part removes the ripple of crossing a grid.
constexpr int parts_of_curve = 40;
/// The records of a series end at slightly different places. More than this share is a gap in the evidence.
constexpr double most_uncovered = 0.1;
/// The profile `strict` allows the wake's velocity and the wall's pressure these multiples of its usual
/// limit, as both are interpolated where they are steepest.
constexpr double leeway_of_wake = 6, leeway_of_pressure = 10;
/// Errors that grow by less than this share of the limit are noise.
constexpr double least_growth = 0.1;

/// Pass if all likely limits are allowed, and fail if no possible one is.
Verdict verdict_on(const Convergence& trend, Interval allowed, double uncertainty, double slack) {
    if (trend.likely.low - uncertainty >= allowed.low && trend.likely.high + uncertainty <= allowed.high)
        return Verdict::pass;
    const double margin = uncertainty + slack;
    return trend.possible.low - margin > allowed.high || trend.possible.high + margin < allowed.low
               ? Verdict::fail
               : Verdict::inconclusive;
}

/// An error that is larger on each grid than on the one before, in steps that do not shrink, has no limit.
void check_growth(SeriesCheck& result) {
    const std::vector<GridValue>& errors = result.errors;
    const auto size = [](const GridValue& one) { return std::abs(one.value); };
    const double growth = size(errors.back()) - size(errors.front());
    if (assess_convergence(errors, {rounding, 0}).sequence != metrics::Sequence::diverging ||
        !std::ranges::is_sorted(errors, {}, size) || growth <= least_growth * result.tolerance)
        return;
    // A scatter of up to the limit could make a growth of twice the limit.
    const bool is_plain = errors.size() > metrics::fewest_grids && growth > 2 * result.tolerance;
    result.verdict = std::max(result.verdict, is_plain ? Verdict::fail : Verdict::inconclusive);
    result.note = fmt::format(
        "Its error grows with each finer grid, from {} to {}. Check that the resolutions are in the order of "
        "the files.",
        signed_percent(errors.front().value), signed_percent(errors.back().value));
}

double as_error(Quantity quantity, double difference, const Reference& reference) {
    if (!(difference > 0)) return 0;
    return benchmark_error(quantity, reference.values.get(quantity) + difference, reference.values);
}

void judge_value(const std::vector<const RunResult*>& grids, double slack, SeriesCheck& result) {
    const Quantity quantity = result.quantity;
    const RunResult& finest = *grids.back();
    double noise = rounding;
    for (const RunResult* run : grids) {
        const double scatter = std::fmax(run->uncertainty.get(quantity), run->spread.get(quantity));
        noise = std::max(noise, as_error(quantity, scatter, run->reference));
    }
    result.trend = assess_convergence(result.errors, {noise, 0, finest.spectral});
    result.noise = noise;
    result.reference_uncertainty +=
        as_error(quantity, finest.reference.uncertainty.get(quantity), finest.reference);
    const Interval allowed{-result.tolerance, result.tolerance};
    result.verdict = verdict_on(result.trend, allowed, result.reference_uncertainty, slack);

    // A small motion is within any limit on the paper's error even if it is absent, so its size counts too.
    const Check& last = *accuracy_check(finest, quantity);
    if (std::isnan(last.size_factor) || result.verdict == Verdict::fail) return;
    const double size = as_error(quantity, std::abs(last.reference), finest.reference);
    const Interval sizes{size * (1 / last.size_factor - 1), size * (last.size_factor - 1)};
    if (result.trend.limit >= sizes.low && result.trend.limit <= sizes.high) return;
    result.verdict =
        std::max(verdict_on(result.trend, sizes, result.reference_uncertainty, 0), Verdict::inconclusive);
    result.note = fmt::format("Its limit is {:.2f} times the reference, which is outside a factor of {}.",
                              1 + result.trend.limit / size, last.size_factor);
}

/// One column of one grid's differences, over the curve's size.
struct Parts {
    /// NaN where the part has no row.
    std::vector<double> means;
    /// The largest distance of a row from the line through the means.
    double ripple = 0;
};

Parts divide(const metrics::Curve& curve, const std::string& column, Interval span, double scale) {
    Parts parts{std::vector<double>(parts_of_curve, NAN)};
    const std::vector<double>* const values = curve.column(column);
    if (values == nullptr || curve.rows() < 2) return parts;
    // The grids have rows at different places, so each part is sampled at the same even steps.
    constexpr int samples = 16;
    std::vector<double> centres, known;
    const double width = span.width() / parts_of_curve;
    for (int part = 0; part < parts_of_curve; ++part) {
        double sum = 0;
        for (int i = 0; i < samples; ++i)
            sum += metrics::interpolate(curve.columns[0], *values,
                                        span.low + (part + (i + 0.5) / samples) * width);
        if (std::isnan(sum)) continue;
        known.push_back(parts.means[part] = sum / samples / scale);
        centres.push_back(span.low + (part + 0.5) * width);
    }
    for (std::size_t row = 0; row < curve.rows() && known.size() > 1; ++row) {
        const double smooth = metrics::interpolate(
            centres, known, std::clamp(curve.columns[0][row], centres.front(), centres.back()));
        parts.ripple = std::fmax(parts.ripple, std::abs((*values)[row] / scale - smooth));
    }
    return parts;
}

/// The amplitude of what is too fast for a fall's curve, whose points are means of several rows.
double fast_ripple(const RunResult& run, Interval span) {
    const metrics::Curve* const fall = find_curve(run.curves, "fall");
    if (fall == nullptr || run.histories.size() != 1) return 0;
    const metrics::History& history = run.histories.front();
    std::vector<double> residuals;
    for (std::size_t row = 0; row < history.size(); ++row) {
        const double time = history.time[row];
        if (time < span.low || time > span.high) continue;
        residuals.push_back(history.velocity[row].z -
                            metrics::interpolate(fall->columns.front(), fall->columns.back(), time));
    }
    return residuals.empty() ? 0 : std::numbers::sqrt2 * metrics::root_mean_square(residuals);
}

/// From the first to the last row that any grid compares.
Interval span_of(const std::vector<metrics::Curve>& curves, const std::string& column) {
    Interval span{HUGE_VAL, -HUGE_VAL};
    for (const metrics::Curve& curve : curves) {
        const std::vector<double>* const values = curve.column(column);
        for (std::size_t row = 0; values != nullptr && row < curve.rows(); ++row) {
            if (!std::isnan((*values)[row]))
                span = {std::min(span.low, curve.columns[0][row]),
                        std::max(span.high, curve.columns[0][row])};
        }
    }
    return span;
}

/// Judges each part of a curve as a value, and keeps the worst.
class CurveJudge {
public:
    CurveJudge(const std::vector<const RunResult*>& grids, double slack, SeriesCheck& result)
        : grids_(grids),
          slack_(slack),
          result_(result),
          scale_(accuracy_check(*grids.back(), result.quantity)->scale) {
        curves_.reserve(grids.size());
        for (const RunResult* run : grids) curves_.push_back(signed_differences(result.quantity, *run));
        result.reference_uncertainty +=
            std::fmax(grids.back()->reference.uncertainty.get(result.quantity), 0) / scale_;
    }

    void judge() {
        result_.verdict = Verdict::measured;
        const std::vector<std::string>& headings = curves_.back().headings;
        for (std::size_t c = 1; c < headings.size(); ++c) judge_column(headings[c]);
        if (result_.verdict == Verdict::fail) return;
        if (result_.verdict == Verdict::measured || uncovered_ > most_uncovered * offered_) {
            doubt_ =
                fmt::format("Fewer than three grids cover {:.0f}% of it. Give records of the same extent.",
                            offered_ > 0 ? 100.0 * uncovered_ / offered_ : 100);
        }
        if (doubt_.empty()) return;
        result_.verdict = Verdict::inconclusive;
        result_.note = doubt_;
    }

private:
    void judge_column(const std::string& column) {
        const Interval span = span_of(curves_, column);
        if (!(span.width() > 0)) return;
        std::vector<Parts> parts;
        parts.reserve(curves_.size());
        for (const metrics::Curve& curve : curves_) parts.push_back(divide(curve, column, span, scale_));
        for (std::size_t i = 0; i < parts.size() && curves_.back().name == "fall"; ++i)
            parts[i].ripple = std::fmax(parts[i].ripple, fast_ripple(*grids_[i], span) / scale_);
        check_ripple(parts);
        std::vector<std::vector<GridValue>> errors(parts_of_curve);
        std::vector<Convergence> trends;
        trends.reserve(errors.size());
        double squares = 0, fitted = 0;
        int partial = 0;
        for (std::size_t part = 0; part < errors.size(); ++part) {
            for (std::size_t i = 0; i < grids_.size(); ++i) {
                if (!std::isnan(parts[i].means[part]))
                    errors[part].push_back({grids_[i]->resolution, parts[i].means[part]});
            }
            trends.push_back(assess_convergence(errors[part], {rounding, 0, grids_.back()->spectral}));
            if (errors[part].empty()) continue;
            ++offered_;
            partial += errors[part].size() < grids_.size() ? 1 : 0;
            if (errors[part].size() < metrics::fewest_grids) {
                ++uncovered_;
            } else {
                squares += trends.back().scatter * trends.back().scatter, ++fitted;
            }
        }
        for (std::size_t part = 0; part < errors.size(); ++part) {
            // Records start and end at slightly different places, which must not cost a grid there.
            const bool is_at_an_end = part == 0 || part + 1 == errors.size();
            if (errors[part].size() < (is_at_an_end && partial <= 2 ? grids_.size() : metrics::fewest_grids))
                continue;
            // Among many parts some fit well by chance, so a part fails only with the scatter of them all.
            const double noise = rounding + 3 * std::sqrt(squares / fitted);
            trends[part].possible =
                assess_convergence(errors[part], {noise, 0, grids_.back()->spectral}).possible;
            keep_if_worse(
                trends[part],
                fmt::format("{} at {} = {:.3g}", column, curves_.back().headings.front(),
                            span.low + (static_cast<double>(part) + 0.5) * span.width() / parts_of_curve));
        }
    }

    /// What the means leave out must be within the limit, or shrink toward a size that is.
    void check_ripple(const std::vector<Parts>& parts) {
        std::vector<GridValue> ripples;
        ripples.reserve(parts.size());
        for (std::size_t i = 0; i < parts.size(); ++i)
            ripples.push_back({grids_[i]->resolution, parts[i].ripple});
        const double coarse = parts.front().ripple, fine = parts.back().ripple;
        if (fine <= result_.tolerance ||
            (fine < coarse && assess_convergence(ripples).limit <= result_.tolerance))
            return;
        doubt_ = fmt::format(
            "Its ripple or its narrow peaks do not shrink enough: they are {} on the coarsest grid and {} on "
            "the finest.",
            percent(coarse), percent(fine));
    }

    void keep_if_worse(const Convergence& trend, const std::string& place) {
        const Verdict verdict =
            verdict_on(trend, {-result_.tolerance, result_.tolerance}, result_.reference_uncertainty, slack_);
        const auto reach = [&](const Convergence& one) {
            return verdict == Verdict::fail ? std::abs(one.limit)
                                            : std::max(-one.likely.low, one.likely.high);
        };
        if (verdict < result_.verdict || (verdict == result_.verdict && reach(trend) <= reach(result_.trend)))
            return;
        result_.verdict = verdict;
        result_.trend = trend;
        result_.place = place;
    }

    const std::vector<const RunResult*>& grids_;
    double slack_;
    SeriesCheck& result_;
    double scale_;
    std::vector<metrics::Curve> curves_;
    int offered_ = 0, uncovered_ = 0;
    std::string doubt_;
};

}  // namespace

const Check* accuracy_check(const RunResult& run, Quantity quantity) {
    const auto check = std::ranges::find_if(run.checks, [&](const Check& one) {
        return one.quantity == quantity && !one.is_drift() && std::isfinite(one.signed_error);
    });
    return check != run.checks.end() ? &*check : nullptr;
}

const Check* largest_mismatch(const Series& series) {
    const Check* largest = nullptr;
    for (const RunResult* run : series.grids) {
        if (run->reference.source == Reference::Source::run) continue;
        for (const Check& check : run->checks) {
            if ((check.name == "G" || check.name == "reynolds") &&
                check.error > (largest != nullptr ? largest->error : 0))
                largest = &check;
        }
    }
    return largest;
}

SeriesCheck check_limit(Quantity quantity, const Series& series, double limit, double slack) {
    const bool is_curve = quantity->rule == metrics::Rule::curve;
    const double leeway = !is_curve                                    ? 1
                          : quantity->needs == metrics::Data::pressure ? leeway_of_pressure
                          : quantity->needs == metrics::Data::field    ? leeway_of_wake
                                                                       : 1;
    SeriesCheck result{.quantity = quantity, .tolerance = leeway * limit};
    // In Stokes flow, a speed or a drag changes by the same share as G or Re. At higher Re it changes less.
    if (const Check* const mismatch = largest_mismatch(series))
        result.reference_uncertainty = mismatch->error;
    std::vector<const RunResult*> grids;
    for (const RunResult* run : series.grids) {
        const Check* const check = accuracy_check(*run, quantity);
        if (check == nullptr) continue;
        grids.push_back(run);
        result.errors.push_back({run->resolution, check->signed_share()});
    }
    if (grids.size() < metrics::fewest_grids || grids.back() != series.grids.back()) {
        result.trend = assess_convergence(result.errors);
        if (grids.size() < series.grids.size())
            result.note = fmt::format(
                "Only {} of the {} grids have it. Give its data for at least three grids, with the finest "
                "among them.",
                grids.size(), series.grids.size());
        return result;
    }
    is_curve ? CurveJudge(grids, slack, result).judge() : judge_value(grids, slack, result);
    check_growth(result);
    return result;
}

}  // namespace spherebench::harness
