#include "spherebench/metrics/convergence.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

/// An observed order is searched between these.
constexpr double lowest_order = 0.01, highest_order = 20;
/// Eca & Hoekstra trust no order under 0.5. Their upper bound is the scheme's own order, which we do not
/// know; no usual treatment of a moving wall exceeds the fourth.
constexpr double lowest_plausible = 0.5, highest_plausible = 4;
/// The safety factors of the index, where the order is confirmed and where it is not.
constexpr double usual_safety = 1.25, wide_safety = 3;
/// A fit that misses the values by more than this share of their range does not describe them.
constexpr double largest_misfit = 0.05;
/// Scattered values seldom follow a fit as closely as this.
constexpr double smooth_misfit = 0.02;

/// The scatter is estimated from one or two spare grids, so it may be this many times larger than it looks.
constexpr double likely_factor = 3;
/// The same at the utmost: about Student's t of 98% for one and for two degrees of freedom.
constexpr std::array utmost_factor{30.0, 7.0};
/// Three grids always fit, so their scatter is taken as this share of the last step between them.
constexpr double share_of_step = 0.25;
/// At the utmost a grid also scatters by this share of its own error, as sharp walls do.
constexpr double share_of_error = 0.125;

/// The fit of limit + coefficient * (h / finest h)^order.
struct PowerFit {
    double order = 0;
    double limit = 0;
    double coefficient = 0;
    /// The root of the weighted sum of squared residuals.
    double misfit = 0;
    /// By how much a scatter of 1 moves the limit.
    double leverage = 0;
};

/// `values` run from the finest grid. Each weighs as its resolution, and the mean weight is 1.
PowerFit fit_power(const std::vector<GridValue>& values, double order) {
    const auto count = static_cast<double>(values.size());
    std::array<double, most_grids> x{};
    double total = 0, mean_x = 0, mean_y = 0;
    for (const GridValue& one : values) total += one.resolution;
    for (std::size_t i = 0; i < values.size(); ++i) {
        x[i] = std::pow(values[0].resolution / values[i].resolution, order);
        mean_x += values[i].resolution / total * x[i];
        mean_y += values[i].resolution / total * values[i].value;
    }
    const auto weighted_sum = [&](const auto& term) {
        double sum = 0;
        for (std::size_t i = 0; i < values.size(); ++i)
            sum += count * values[i].resolution / total * term(x[i] - mean_x, values[i].value - mean_y);
        return sum;
    };
    const double squares = weighted_sum([](double dx, double) { return dx * dx; });
    const double slope = weighted_sum([](double dx, double dy) { return dx * dy; }) / squares;
    const double misfit = weighted_sum([&](double dx, double dy) { return std::pow(dy - slope * dx, 2); });
    return {order, mean_y - slope * mean_x, slope, std::sqrt(misfit),
            std::sqrt(1 / count + mean_x * mean_x / squares)};
}

PowerFit best_fit(const std::vector<GridValue>& values, double low, double high) {
    constexpr int samples = 80;
    const auto squares = [&](double order) { return std::pow(fit_power(values, order).misfit, 2); };
    return fit_power(values, minimize(squares, low, high, samples));
}

Interval hull(Interval one, Interval other) {
    return {std::min(one.low, other.low), std::max(one.high, other.high)};
}

/// The limits of all power laws with a plausible order that fit as well as `best`, give or take the scatter.
Interval limits_within(const std::vector<GridValue>& values, const PowerFit& best, double highest,
                       double scatter) {
    constexpr int steps = 400;
    // A consistent scheme has at least the first order, so a lower one counts only where it is observed.
    const double lowest = std::min(best.order, 1.0);
    Interval limits{best.limit - best.leverage * scatter, best.limit + best.leverage * scatter};
    for (int i = 0; i <= steps; ++i) {
        const PowerFit fit = fit_power(values, lowest + (highest - lowest) * i / steps);
        const double room = best.misfit * best.misfit + scatter * scatter - fit.misfit * fit.misfit;
        if (room < 0) continue;
        const double reach = fit.leverage * std::sqrt(room);
        limits = hull(limits, {fit.limit - reach, fit.limit + reach});
    }
    return limits;
}

/// The fit of limit + a h + b h^2, by which Eca & Hoekstra allow for two errors of different orders. With
/// opposite signs, these look like one power law with another limit.
PowerFit fit_two_orders(const std::vector<GridValue>& values) {
    double mean = 0;
    for (const GridValue& one : values) mean += one.resolution / static_cast<double>(values.size());
    std::vector<std::vector<double>> columns(3);
    std::vector<double> weighted;
    weighted.reserve(values.size());
    for (const GridValue& one : values) {
        const double root = std::sqrt(one.resolution / mean), spacing = values[0].resolution / one.resolution;
        for (std::size_t power = 0; power < columns.size(); ++power)
            columns[power].push_back(root * std::pow(spacing, power));
        weighted.push_back(root * one.value);
    }
    const LinearFit fit = least_squares(columns, weighted);
    return {.limit = fit.coefficients.front(),
            .misfit = std::sqrt(
                std::inner_product(fit.residual.begin(), fit.residual.end(), fit.residual.begin(), 0.0))};
}

Interval range_of(const std::vector<GridValue>& values) {
    const auto [least, most] = std::ranges::minmax(values, {}, &GridValue::value);
    return {least.value, most.value};
}

/// Whether the values go both up and down, by more than the noise.
bool turns(const std::vector<GridValue>& values, double noise) {
    bool rises = false, falls = false;
    for (std::size_t i = 1; i < values.size(); ++i) {
        rises = rises || values[i].value - values[i - 1].value > noise;
        falls = falls || values[i - 1].value - values[i].value > noise;
    }
    return rises && falls;
}

/// Fills in the limit and its two intervals.
void bound_limit(const std::vector<GridValue>& values, const PowerFit& best, double highest,
                 const SequenceContext& context, Convergence& result) {
    const std::size_t spare = values.size() - fewest_grids;
    const double finest = values[0].value;
    // The two finest grids may agree by chance, so the step before them counts too.
    const double step = std::max(std::abs(finest - values[1].value), std::abs(finest - values[2].value) / 4);
    const double own = std::isnan(context.exact) ? 0 : share_of_error * std::abs(finest - context.exact);
    const double likely = std::max(likely_factor * result.scatter, spare == 0 ? share_of_step * step : 0);
    double utmost = likely_factor * result.scatter + share_of_step * step + own;
    if (spare > 0) utmost = std::min(utmost, utmost_factor.at(spare - 1) * result.scatter);
    result.limit = best.limit;
    result.likely = limits_within(values, best, highest, likely + context.noise);
    result.possible = limits_within(values, best, highest, utmost + context.noise);
    const PowerFit mixed = fit_two_orders(values);
    // Three grids always fit two orders, so there that fit only guards against a wrong fail.
    const bool has_two_orders = !context.spectral && spare > 0 && mixed.misfit < best.misfit;
    if (has_two_orders) result.likely = hull(result.likely, {mixed.limit, mixed.limit});

    // Values that hardly change tell no order, and their own range bounds the limit better than any fit.
    const Interval range = range_of(values);
    const double reach = wide_safety * range.width() + context.noise;
    // Values that go up and down lie on both sides of their limit, if there are enough of them.
    const double reach_of_turns = (spare == 0 ? 1 : 0.75) * range.width() + context.noise;
    const bool surrounds = turns(values, 0);
    const double centre = surrounds ? (range.low + range.high) / 2 : finest;
    if (const double half = surrounds ? reach_of_turns : reach; 2 * half < result.likely.width()) {
        result.limit = centre;
        result.likely = {centre - half, centre + half};
    }
    // Where two errors cancel, the values turn smoothly, and may do so far from their limit.
    if (has_two_orders && range.width() > context.noise && mixed.misfit < smooth_misfit * range.width()) {
        result.likely = hull(result.likely, {mixed.limit, mixed.limit});
        if (surrounds) result.limit = mixed.limit;
    }
    if (const double half = reach + wide_safety * own; 2 * half < result.possible.width())
        result.possible = {finest - half, finest + half};
    if (!context.spectral && mixed.misfit <= std::hypot(best.misfit, utmost))
        result.possible = hull(result.possible, {mixed.limit, mixed.limit});
    result.possible = hull(result.possible, result.likely);
}

Sequence classify(const std::vector<GridValue>& values, const PowerFit& free, double highest,
                  const SequenceContext& context) {
    const double range = range_of(values).width();
    if (range <= context.noise) return Sequence::unchanged;
    const bool fits = free.misfit <= largest_misfit * range + context.noise;
    // The rounding of an order to two decimals must not put it out of bounds.
    const bool is_plausible = free.order > lowest_plausible - 0.005 && free.order < highest + 0.005;
    if (turns(values, context.noise))
        return values.size() > fewest_grids && fits && is_plausible ? Sequence::converging
                                                                    : Sequence::oscillating;
    if (is_plausible) return fits ? Sequence::converging : Sequence::erratic;
    if (free.order > 2 * lowest_order) return fits ? Sequence::implausible : Sequence::erratic;
    const bool nears = std::abs(values[0].value - context.exact) < std::abs(values[1].value - context.exact);
    return nears ? Sequence::erratic : Sequence::diverging;
}

}  // namespace

std::string_view name_of(Sequence sequence) {
    return std::array{"too few grids",     "two grids", "unchanged",   "converging",
                      "implausible order", "erratic",   "oscillating", "diverging"}
        .at(static_cast<std::size_t>(sequence));
}

double Convergence::predict(double resolution) const {
    return extrapolated + coefficient * std::pow(finest.resolution / resolution, order);
}

Convergence assess_convergence(std::vector<GridValue> values, const SequenceContext& context) {
    std::erase_if(values, [](GridValue v) { return !std::isfinite(v.value) || !(v.resolution > 0); });
    std::sort(values.begin(), values.end(),
              [](GridValue a, GridValue b) { return a.resolution > b.resolution; });
    if (values.size() < 2) return {};
    values.resize(std::min(values.size(), most_grids));

    Convergence result{.least_ratio = HUGE_VAL, .finest = values[0]};
    for (std::size_t i = 1; i < values.size(); ++i)
        result.least_ratio = std::min(result.least_ratio, values[i - 1].resolution / values[i].resolution);
    const auto index = [&](double band) {
        return result.finest.value != 0 ? std::abs(band / result.finest.value) : NAN;
    };
    const double last_step = values[0].value - values[1].value;
    const auto unconfirmed_index = [&](double order) {
        return index(wide_safety * last_step /
                     (std::pow(values[0].resolution / values[1].resolution, order) - 1));
    };
    if (values.size() == 2) {
        result.sequence = std::abs(last_step) <= context.noise ? Sequence::unchanged : Sequence::two_grids;
        if (result.sequence == Sequence::two_grids) result.index = unconfirmed_index(1);
        return result;
    }

    const double highest = context.spectral ? highest_order : highest_plausible;
    const PowerFit free = best_fit(values, lowest_order, highest_order);
    const PowerFit best = best_fit(values, lowest_plausible, highest);
    result.scatter =
        best.misfit / std::sqrt(std::max(1.0, static_cast<double>(values.size() - fewest_grids)));
    bound_limit(values, best, highest, context, result);
    result.sequence = classify(values, free, highest, context);
    if (result.sequence == Sequence::converging) {
        result.order = best.order;
        result.extrapolated = result.limit = best.limit;
        result.coefficient = best.coefficient;
        // Close grids differ little, however far they are from their limit.
        result.likely = hull(result.likely, {best.limit, best.limit});
        result.possible = hull(result.possible, result.likely);
        // Eca & Hoekstra add the scatter, and the finest value's distance from the fit.
        result.index = index(usual_safety * std::abs(best.coefficient) + result.scatter +
                             std::abs(values[0].value - result.predict(values[0].resolution)));
    } else if (result.sequence == Sequence::implausible) {
        result.order = free.order;
        result.index = unconfirmed_index(std::clamp(free.order, lowest_plausible, 1.0));
    }
    return result;
}

}  // namespace spherebench::metrics
