#include "spherebench/metrics/paths/instability.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <span>

#include "spherebench/metrics/paths/rows.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// Limits on the residual of a cubic fit, as fractions of the usual speed or drag.
struct ShakeLimits {
    /// On the rms residual of the rows, and on that of their bins, in which a grid's ripple has cancelled.
    double rows, bins;
    /// On the residual of any single row.
    double peak;
};

/// waLBerla at 4 cells a diameter, the coarsest that passes, has 0.014, 0.003 and 0.03.
constexpr ShakeLimits shake_of_motion{0.03, 0.015, 0.1};
/// A force gets wider limits, because no inertia smooths it. The drag also carries the sound waves of a
/// lattice Boltzmann code, of about 1%.
constexpr ShakeLimits shake_of_drag{0.05, 0.025, 0.3}, shake_of_lift{0.05, 0.01, 0.3};

/// The least-squares polynomial through one component of a few bins, by the orthogonal polynomials of
/// Forsythe (1957).
class BinCourse {
public:
    BinCourse(std::span<const RowBin> bins, int axis, int degree) : origin_(bins[bins.size() / 2].time) {
        using Powers = std::array<double, 4>;
        Powers now{1}, before{};
        double last_norm = 1;
        for (int k = 0; k <= degree; ++k) {
            double norm = 0, moment = 0, projection = 0;
            for (const RowBin& bin : bins) {
                const double value = evaluate(now, bin.time - origin_);
                norm += value * value;
                moment += value * value * (bin.time - origin_);
                projection += value * bin.mean[axis];
            }
            Powers next{};
            for (std::size_t i = 0; i < next.size(); ++i) {
                powers_[i] += projection / norm * now[i];
                next[i] = (i > 0 ? now[i - 1] : 0) - moment / norm * now[i] - norm / last_norm * before[i];
            }
            before = now, now = next, last_norm = norm;
        }
    }

    double operator()(double time) const { return evaluate(powers_, time - origin_); }

private:
    static double evaluate(const std::array<double, 4>& c, double x) {
        return c[0] + x * (c[1] + x * (c[2] + x * c[3]));
    }

    double origin_;
    std::array<double, 4> powers_{};
};

/// The residual of one component about its fitted polynomial, in a block of about 3 time units.
struct Shake {
    Window during;
    /// The largest ratio of a residual to its limit in ShakeLimits; and the same without the limit on the
    /// bins.
    double excess = 0, excess_of_rows = 0;
    double rms = 0, peak = 0, time_of_peak = 0;
    /// Whether the residual changes sign more often than a single step or pulse would cause.
    bool rings = false;
};

Shake measure_shake(const History& history, const std::vector<Vec3>& column, int axis,
                    std::span<const RowBin> bins, ShakeLimits limits, double size) {
    constexpr std::size_t bins_for_a_cubic = 7;
    constexpr int swings_of_a_ring = 8;
    const BinCourse course(bins, axis, bins.size() >= bins_for_a_cubic ? 3 : 2);
    const std::size_t rows = bins.back().end - bins.front().first;
    Shake shake{{history.time[bins.front().first], history.time[bins.back().end - 1]}};
    double squares = 0;
    double side = 0;
    int swings = 0;
    for (std::size_t row = bins.front().first; row < bins.back().end; ++row) {
        const double off = column[row][axis] - course(history.time[row]);
        squares += off * off;
        if (std::abs(off) > shake.peak) shake.peak = std::abs(off), shake.time_of_peak = history.time[row];
        if (std::abs(off) > limits.bins * size && off * side <= 0) side = off, ++swings;
    }
    double slow = 0;
    for (const RowBin& bin : bins) {
        const double off = bin.mean[axis] - course(bin.time);
        slow += off * off / static_cast<double>(bins.size());
    }
    shake.rms = std::sqrt(squares / static_cast<double>(rows));
    shake.rings = swings >= swings_of_a_ring;
    shake.excess = shake.excess_of_rows = std::max(shake.rms / limits.rows, shake.peak / limits.peak) / size;
    if (rows >= rows_of_a_dense_bin * bins.size())
        shake.excess = std::max(shake.excess, std::sqrt(slow) / limits.bins / size);
    return shake;
}

/// Measures consecutive blocks. The last block ends with the record, where an instability is largest.
std::vector<Shake> measure_shakes(const History& history, const std::vector<Vec3>& column, int axis,
                                  std::span<const RowBin> bins, ShakeLimits limits, double size) {
    // The length of a block. A cubic can follow the fastest physical oscillation, of period 6, only for this
    // long.
    constexpr double length = 2.7, longest = 3.6;
    constexpr std::size_t fewest_bins = 4, fewest_rows = 7;
    std::vector<Shake> shakes;
    for (std::size_t first = 0, end = 0; end < bins.size(); first = end) {
        end = first + 1;
        const auto is_short = [&] { return bins[end - 1].time - bins[first].time < length; };
        while (end < bins.size() && is_short()) ++end;
        while (first > 0 && is_short()) --first;
        if (end - first >= fewest_bins && bins[end - 1].end - bins[first].first >= fewest_rows &&
            bins[end - 1].time - bins[first].time <= longest)
            shakes.push_back(
                measure_shake(history, column, axis, bins.subspan(first, end - first), limits, size));
    }
    return shakes;
}

/// Whether an oscillation of the force is a fault. It is none if it dies away after the start, or comes from
/// a single restart.
bool force_shake_counts(const std::vector<Shake>& shakes, std::size_t index, Window span) {
    // Before this time, or this fraction of a short record, it is too early to tell.
    constexpr double young = 15, young_share = 0.6;
    // It is dying away if it is below this fraction of its size at a third to a half of the elapsed time.
    constexpr double dying = 0.9;
    constexpr double gross = 3;  // A restart cannot explain this many times the limit.
    const Shake& shake = shakes[index];
    const double age = shake.during.end - span.start;
    if (age < std::min(young, young_share * span.length())) return false;
    for (std::size_t i = 0; i < index && shakes[i].during.start < span.start + age / 2; ++i) {
        if (shakes[i].during.end > span.start + age / 3 && shake.excess < dying * shakes[i].excess)
            return false;
    }
    return shake.excess > gross || index + 1 == shakes.size() || shakes[index + 1].excess > 1;
}

std::optional<Instability> find_shake(const History& history, const std::vector<Vec3>& column, int axis,
                                      std::span<const RowBin> bins, const StartUp& start, double size) {
    // In this time a light sphere reaches its speed, and the first sound wave of a lattice Boltzmann code
    // passes.
    constexpr double starting = 5;
    constexpr double ending = 0.25;
    const bool is_force = !history.force.empty();
    const bool of_spin = &column == &history.spin;
    const ShakeLimits limits = !is_force ? shake_of_motion : axis == 2 ? shake_of_drag : shake_of_lift;
    const double started = of_spin || axis < 2 ? start.push
                           : is_force          ? start.ramp
                                               : start.first_steps + starting;
    const std::vector<Shake> shakes = measure_shakes(history, column, axis, bins, limits, size);
    for (std::size_t i = 0; i < shakes.size(); ++i) {
        const Shake& shake = shakes[i];
        const bool leaps = shake.peak > limits.peak * size;
        const bool blows_up = leaps && shake.time_of_peak > history.time.back() - ending;
        const bool is_early = shake.during.start < started;
        if ((is_early ? shake.excess_of_rows : shake.excess) <= 1 ||
            (is_early && !shake.rings && !blows_up) ||
            (is_force && !force_shake_counts(shakes, i, history.span())))
            continue;
        // Peak over rms. It is 1.4 for a sine, and far more for a single spike.
        constexpr double crest = 2.5;
        if (shake.peak > crest * shake.rms && (blows_up || !shake.rings)) {
            return Instability{blows_up ? Instability::Form::blow_up : Instability::Form::lurch,
                               shake.time_of_peak, shake.peak, of_spin};
        }
        return Instability{Instability::Form::ringing, shake.during.start, std::numbers::sqrt2 * shake.rms,
                           of_spin};
    }
    return std::nullopt;
}

/// One component's jumps over a block of rows.
struct Jumps {
    static constexpr std::size_t rows = 24;  ///< Noise alternates over so many rows only by rare chance.

    /// `size` is their median, or zero if all are under `least`.
    Jumps(const std::vector<Vec3>& column, int axis, std::size_t first, double least) {
        std::array<double, rows> values{};
        for (std::size_t i = 0; i < rows; ++i) values[i] = column[first + i][axis];
        std::array<double, rows - 4> sizes{};
        double last = 0;
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            // The fourth difference keeps the full amplitude of a sawtooth, and almost nothing of a smooth
            // motion.
            const double jump =
                (values[i] - 4 * values[i + 1] + 6 * values[i + 2] - 4 * values[i + 3] + values[i + 4]) / 16;
            alternate = alternate && (i == 0 || jump * last < 0);
            sizes[i] = std::abs(last = jump);
        }
        if (std::ranges::max(sizes) < least) return;
        std::ranges::nth_element(sizes, sizes.begin() + sizes.size() / 2);
        size = sizes[sizes.size() / 2];
    }

    double size = 0;
    bool alternate = true;
};

std::optional<Instability> find_sawtooth(const History& history, const std::vector<Vec3>& column, int axis,
                                         const StartUp& start, double size) {
    // Limits on the jumps of a velocity. Crossing cells causes under 0.012. On a very coarse grid it causes
    // 0.022, which rows 0.05 apart can alias into a sawtooth. `uneven` is for jumps that do not alternate,
    // which sparse rows can make of a physical oscillation.
    constexpr double fine_ripple = 0.012, coarse_ripple = 0.022, aliasing = 0.05, uneven = 0.036;
    // The same for a force, as fractions of the drag. The odd-even mode of a lattice Boltzmann code reaches
    // 0.012.
    constexpr double of_force = 0.03, uneven_force = 0.06;
    // A sawtooth of only `young` times the limit counts if it has grown `grown` times, because ripple does
    // not grow.
    constexpr double young = 0.1, grown = 30;
    const bool is_force = !history.force.empty();
    const std::vector<double>& time = history.time;
    const double from = is_force ? history.tail(history.span().length() / 2).start : start.first_steps;
    const auto begin = static_cast<std::size_t>(std::ranges::lower_bound(time, from) - time.begin());
    if (column.size() < begin + Jumps::rows) return std::nullopt;
    const bool of_spin = &column == &history.spin;
    const std::size_t last = column.size() - Jumps::rows;
    const double least = is_force ? of_force * size : fine_ripple;
    for (std::size_t next = begin; next < column.size(); next += Jumps::rows) {
        const std::size_t first = std::min(next, last);
        const Jumps jumps(column, axis, first, least);
        const bool may_alias = time[first + Jumps::rows - 1] - time[first] > aliasing * Jumps::rows;
        const double limit = !jumps.alternate         ? (is_force ? uneven_force * size : uneven)
                             : may_alias && !is_force ? coarse_ripple
                                                      : least;
        if (jumps.size > limit)
            return Instability{Instability::Form::sawtooth, time[first], jumps.size, of_spin};
    }
    const Jumps end(column, axis, last, young * least);
    if (!end.alternate || end.size < young * least) return std::nullopt;
    constexpr std::size_t samples = 20;
    std::vector<double> earlier;
    const std::size_t half = (begin + last) / 2;
    for (std::size_t i = 0; i < samples; ++i)
        earlier.push_back(Jumps(column, axis, half + i * (last - half) / samples, 0).size);
    if (end.size <= grown * median(earlier)) return std::nullopt;
    return Instability{Instability::Form::sawtooth, time[last], end.size, of_spin};
}

}  // namespace

std::optional<Instability> find_instability(const History& history) {
    const double size = usual_size(history);
    const StartUp start(history);
    std::optional<Instability> sawtooth, shake;
    const auto keep_first = [](std::optional<Instability>& first, std::optional<Instability> found) {
        if (found && (!first || found->time < first->time)) first = found;
    };
    for (const auto* column : {&history.main(), &history.spin}) {
        const std::vector<RowBin> bins = bin_rows(history, *column, start.first_steps);
        for (int axis = 0; axis < 3; ++axis) {
            keep_first(sawtooth, find_sawtooth(history, *column, axis, start, size));
            keep_first(shake, find_shake(history, *column, axis, bins, start, size));
        }
    }
    // A sawtooth also shows as ringing, and is the more exact name.
    return sawtooth ? sawtooth : shake;
}

}  // namespace spherebench::metrics
