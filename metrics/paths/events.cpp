#include "spherebench/metrics/paths/events.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/paths/rows.hpp"
#include "spherebench/metrics/regime.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// Compares one component's change across each bin with the change that the slopes before and after it
/// predict.
class BinChanges {
public:
    /// The bins that a slope needs on either side.
    static constexpr std::size_t before = 3, after = 2;

    BinChanges(const std::vector<RowBin>& bins, int axis) : bins_(bins), axis_(axis) {}

    double across(std::size_t bin, std::size_t reach = 1) const {
        return bins_[std::min(bin + reach, bins_.size() - 1)].mean[axis_] -
               bins_[bin - std::min(bin, reach)].mean[axis_];
    }
    double duration(std::size_t bin) const { return bins_[bin + 1].time - bins_[bin - 1].time; }
    double slope_before(std::size_t bin) const { return slope(bin - before, bin - 1); }

    /// The part of the change that neither slope explains. It is zero at a kink, even if the new slope then
    /// flattens.
    double excess(std::size_t bin) const {
        constexpr double eased = 0.5;  // The fraction by which a slope may flatten within a bin or two.
        const auto [low, high] = std::minmax({slope_before(bin), slope_after(bin)});
        const double explained = std::clamp(across(bin), low * duration(bin), high * duration(bin));
        const double rest = across(bin) - explained;
        return rest * explained > 0 && std::abs(rest) < eased * std::abs(explained) ? 0 : rest;
    }

    /// The median error of that prediction in the nearby bins, which ripple and curvature cause.
    double scatter(std::size_t bin) const {
        constexpr std::size_t nearby = 16;  // Most of a period of the fastest swing, on either side.
        std::vector<double> misses;
        for (std::size_t i = std::max(bin, before + nearby) - nearby;
             i <= bin + nearby && i + after < bins_.size(); ++i) {
            if (i + 2 < bin || i > bin + 2)
                misses.push_back(std::abs(across(i) - duration(i) * (slope_before(i) + slope_after(i)) / 2));
        }
        return median(misses);
    }

private:
    double slope(std::size_t from, std::size_t to) const {
        return (bins_[to].mean[axis_] - bins_[from].mean[axis_]) / (bins_[to].time - bins_[from].time);
    }
    double slope_after(std::size_t bin) const {
        return slope(bin + 1, std::min(bin + before, bins_.size() - 1));
    }

    const std::vector<RowBin>& bins_;
    int axis_;
};

/// The time of the largest step in the bins from `first` to `last`.
double time_of_largest_step(const History& history, const std::vector<Vec3>& column, int axis,
                            const RowBin& first, const RowBin& last) {
    const auto step = [&](std::size_t row) { return std::abs(column[row][axis] - column[row - 1][axis]); };
    std::size_t largest = first.first + 1;
    for (std::size_t row = largest; row < last.end; ++row) {
        if (step(row) > step(largest)) largest = row;
    }
    return history.time[largest];
}

}  // namespace

std::optional<Jump> find_jump(const History& history, bool is_plain_fall) {
    const bool is_force = !history.force.empty();
    const double size = usual_size(history);
    // The smallest jump that counts. It exceeds the effect of crossing a cell on a usable grid, and is a
    // third to a half of the usual tolerance.
    const double least = (is_force ? 0.03 : 0.02) * size;
    // A jump must be this many times the scatter, which is five standard deviations of noise.
    constexpr double clear = 8;
    // Over a longer time than this, the true motion can change as much as a jump.
    constexpr double widest = 2.1;
    constexpr double two_bins = 0.6;
    // A drag that changes at a higher relative rate may be driven by a ramp of the inflow.
    constexpr double ramping = 0.005;
    // A jump in the force must last this many bins, because a force has no inertia and may have short pulses.
    constexpr std::size_t lasting = 5;
    const StartUp start(history);
    std::optional<Jump> first;
    for (const auto* column : {&history.main(), &history.spin}) {
        const std::vector<RowBin> bins = bin_rows(history, *column, start.first_steps);
        const bool of_spin = column == &history.spin;
        for (int axis = 0; axis < 3; ++axis) {
            const BinChanges changes(bins, axis);
            std::optional<double> rounding;
            for (std::size_t i = BinChanges::before; i + BinChanges::after < bins.size(); ++i) {
                const double excess = std::abs(changes.excess(i));
                // Sparse rows alias the ripple and follow the true motion less well, so they get a higher
                // limit.
                const double sparse = std::max(0.0, changes.duration(i) - two_bins);
                if (excess < least * (1 + sparse) || changes.duration(i) > widest) continue;
                if (!is_plain_fall && (of_spin || axis < 2) && bins[i].time < start.push) continue;
                if (is_force &&
                    (std::abs(changes.across(i, lasting)) < least ||
                     (bins[i].time < start.ramp && std::abs(changes.slope_before(i)) > ramping * size)))
                    continue;
                if (!rounding) rounding = rounding_of(*column, axis);
                if (excess < *rounding || !(excess > clear * changes.scatter(i))) continue;
                const double time = time_of_largest_step(history, *column, axis, bins[i - 1], bins[i + 1]);
                const double whole =
                    i + 1 + BinChanges::after < bins.size() ? std::abs(changes.excess(i + 1)) : 0;
                if (!first || time < first->time) first = Jump{time, std::max(excess, whole), of_spin};
                break;
            }
        }
    }
    return first;
}

std::vector<Window> find_gaps(const History& history) {
    constexpr double shortest = 1;     // A shorter gap hides nothing of any case's motion.
    constexpr std::size_t beside = 8;  // A gap must be longer than this many row spacings on both sides.
    const std::vector<double>& time = history.time;
    std::vector<Window> gaps;
    for (std::size_t row = 1; row < time.size(); ++row) {
        const Window gap{time[row - 1], time[row]};
        if (gap.length() <= shortest || time.size() <= 2 * beside) continue;
        // The median spacing, since another gap may be near.
        const auto is_dense = [&](std::size_t from, std::size_t to) {
            std::vector<double> spacings;
            for (std::size_t i = from; i < to; ++i) spacings.push_back(time[i + 1] - time[i]);
            return spacings.empty() || beside * median(spacings) < gap.length();
        };
        if (is_dense(row - 1 - std::min(row - 1, beside), row - 1) &&
            is_dense(row, std::min(row + beside, time.size() - 1)))
            gaps.push_back(gap);
    }
    return gaps;
}

std::optional<Turn> find_turn(const History& history) {
    constexpr double block = 15;  // A period of case C, and two of a shedding wake.
    // The plane is established once the drift has `grown` of its final size, and changes by less than `kept`
    // of that in a block.
    constexpr double grown = 0.8, kept = 0.1;
    // The limits on the turn in degrees: in total, and in one block. A square grid can turn the plane by up
    // to 45 degrees, towards an axis or a diagonal, but only slowly.
    constexpr double furthest = 50, fastest = 20;
    const Window span{history.span().start + block, history.span().end};
    if (span.length() < 3 * block) return std::nullopt;
    const History even = resample(history, span, block);
    const std::vector<Vec3>& drift = even.main();
    const double final = horizontal(drift.back());
    const auto angle = [&](std::size_t a, std::size_t b) {
        const double along = drift[a].x * drift[b].x + drift[a].y * drift[b].y;
        return std::abs(std::atan2(cross(drift[a], drift[b]).z, along)) * 180 / std::numbers::pi;
    };
    if (final < threshold::vertical) return std::nullopt;
    std::size_t found = 1;
    while (found < even.size() && (horizontal(drift[found]) < grown * final ||
                                   horizontal(drift[found] - drift[found - 1]) > kept * final))
        ++found;
    const std::size_t last = even.size() - 1;
    for (std::size_t i = found + 1; i <= last; ++i) {
        const bool is_fast = angle(i - 1, i) > fastest;
        if (!is_fast && angle(found, i) <= furthest) continue;
        const std::size_t from = is_fast ? std::max(found, i - 2) : found;
        const std::size_t to = std::min(i + 1, last);
        return Turn{{even.time[from], even.time[to]}, std::max(angle(from, i), angle(from, to))};
    }
    return std::nullopt;
}

}  // namespace spherebench::metrics
