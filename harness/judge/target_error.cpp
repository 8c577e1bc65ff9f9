// The answer to --target-error. It rests on each quantity's trend, since a single run may be right by luck.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/series_errors.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Beyond this factor on the finest resolution, an observed order says too little.
constexpr double farthest_extrapolation = 10;
/// A grid lies within this many standard deviations of the fit, 19 times in 20.
constexpr double deviations = 2;

/// The quantities of the reference that a series is measured by, and those for which no run offered data.
struct Judged {
    std::vector<metrics::Quantity> judged;
    std::vector<std::string> skipped;
};

bool is_curve(metrics::Quantity quantity) {
    return quantity->rule == metrics::Rule::curve;
}

Judged judged_in(const Study& study, const Series& series) {
    Judged names;
    for (const metrics::Quantity quantity : study.quantities) {
        if (!study.reference.values.contains(quantity)) continue;
        const bool skipped = std::ranges::all_of(series.grids, [&](const RunResult* run) {
            return std::ranges::any_of(run->checks, [&](const Check& check) {
                return check.quantity == quantity && check.status == Status::skipped &&
                       std::isnan(check.error);
            });
        });
        skipped ? names.skipped.push_back(quantity.name()) : names.judged.push_back(quantity);
    }
    // The values of a fall hardly show its inertia, so its curves against time count too.
    for (const Check& check : series.grids.back()->checks) {
        if (is_curve(check.quantity) && !check.quantity->needs_a_field() &&
            accuracy_check(*series.grids.back(), check.quantity) == &check)
            names.judged.push_back(check.quantity);
    }
    return names;
}

/// A check that fails whatever the limit on the errors; empty if there is none.
std::string disqualified(const RunResult& run) {
    for (const Check& check : run.checks) {
        const double size = check.value / check.reference;
        const bool wrong_size = size > check.size_factor || size < 1 / check.size_factor;
        if (check.status == Status::fail && (check.group != metrics::Group::accuracy || wrong_size))
            return check.name;
    }
    return "";
}

class TargetSearch {
public:
    TargetSearch(const Study& study, const Series& series, double target)
        : study_(study),
          series_(series),
          finest_(*series.grids.back()),
          target_(target),
          names_(judged_in(study, series)),
          trends_(series.trends) {
        for (const metrics::Quantity quantity : names_.judged) {
            if (!is_curve(quantity)) continue;
            std::vector<metrics::GridValue> errors;
            errors.reserve(series.grids.size());
            for (const RunResult* run : series.grids)
                errors.push_back({run->resolution, value_of(quantity, *run)});
            trends_[quantity] = assess_convergence(errors, {rounding, 0, finest_.spectral});
        }
    }

    TargetAnswer answer() const {
        if (const std::string check = disqualified(finest_); !check.empty())
            return none(fmt::format("The finest run fails its check of {}.", check));
        if (names_.judged.empty()) return none("The runs have no value to compare.");
        // The coarsest run that meets the target together with all finer ones.
        auto first = series_.grids.end();
        while (first != series_.grids.begin() && meets(**(first - 1))) --first;
        std::string obstacle;
        for (; first != series_.grids.end(); ++first) {
            obstacle = unconfirmed(**first);
            if (!obstacle.empty()) continue;
            const RunResult& run = **first;
            return {
                run.resolution, false,
                fmt::format("The coarsest resolution that meets {} is {:g}, where the largest error is {}.{}",
                            percent(target_), run.resolution, percent(largest_error(run)), left_out())};
        }
        return extrapolate(obstacle);
    }

private:
    /// The value of a curve is its largest error.
    double value_of(metrics::Quantity quantity, const RunResult& run) const {
        if (!is_curve(quantity)) return study_.comparable_value(run, quantity);
        const Check* const check = accuracy_check(run, quantity);
        return check != nullptr ? check->signed_share() : NAN;
    }

    double signed_error_at(metrics::Quantity quantity, double value) const {
        return is_curve(quantity) ? value : study_.signed_error(quantity, value);
    }

    double error_at(metrics::Quantity quantity, double value) const {
        return std::abs(signed_error_at(quantity, value));
    }

    double error_of(metrics::Quantity quantity, const RunResult& run) const {
        return error_at(quantity, value_of(quantity, run));
    }

    /// NaN if the run lacks a value.
    double largest_error(const RunResult& run) const {
        double largest = 0;
        for (const metrics::Quantity quantity : names_.judged) {
            if (const double error = error_of(quantity, run); std::isnan(error) || error > largest)
                largest = error;
        }
        return largest;
    }

    bool meets(const RunResult& run) const {
        return disqualified(run).empty() && largest_error(run) <= target_;
    }

    /// The largest error that the fit and its scatter allow at a resolution or at any finer one.
    double bound(metrics::Quantity quantity, double resolution) const {
        const metrics::Convergence& trend = trends_.at(quantity);
        double largest = 0;
        for (const double value : {trend.predict(resolution), trend.extrapolated}) {
            for (const double side : {-deviations, deviations})
                largest = std::max(largest, error_at(quantity, value + side * trend.scatter));
        }
        return largest;
    }

    /// Whether the error keeps its sign and is smaller on each grid, by some power of the spacing.
    bool falls_steadily(metrics::Quantity quantity) const {
        double before = NAN;
        for (const RunResult* run : series_.grids) {
            const double error = signed_error_at(quantity, value_of(quantity, *run));
            if (std::isnan(error) || error * before < 0 || std::abs(error) > std::abs(before)) return false;
            before = error;
        }
        return trends_.at(quantity).sequence == metrics::Sequence::implausible;
    }

    /// Whether the last grid has made the error no larger, and has kept its sign.
    bool nears_zero(metrics::Quantity quantity) const {
        if (series_.grids.size() < 2) return true;
        const double now = signed_error_at(quantity, value_of(quantity, finest_));
        const double before = signed_error_at(quantity, value_of(quantity, **(series_.grids.end() - 2)));
        return !(std::abs(now) > std::abs(before) || now * before < 0);
    }

    /// Why a quantity cannot be trusted to meet the target from this resolution on; empty if it can.
    std::string doubt_on(metrics::Quantity quantity, double resolution) const {
        const metrics::Convergence& trend = trends_.at(quantity);
        if (trend.sequence == metrics::Sequence::converging) {
            if (bound(quantity, resolution) <= target_) return "";
            if (const double last = error_at(quantity, trend.extrapolated); last > target_) {
                return fmt::format(
                    "{} tends to {}an error of {}.{}", quantity.name(),
                    is_curve(quantity) ? "" : fixed(trend.extrapolated, 4) + ", which is ", percent(last),
                    study_.reference.source == Reference::Source::paper
                        ? " A code in the paper's box stalls near 2%; judge it with --reference box."
                        : "");
            }
            return fmt::format("The trend of {} and its scatter allow an error of {} at the resolution {:g}.",
                               quantity.name(), percent(bound(quantity, resolution)), resolution);
        }
        // Without a trend, a run needs a finer one that confirms it.
        const double now = error_of(quantity, finest_);
        if (now <= target_ && (resolution < finest_.resolution || falls_steadily(quantity) ||
                               trend.sequence == metrics::Sequence::unchanged)) {
            if (nears_zero(quantity) || !(error_at(quantity, trend.limit) > target_)) return "";
        }
        return std::isnan(now) ? fmt::format("The finest run lacks {}.", quantity.name())
                               : fmt::format(
                                     "{} has an error of {} on the finest grid, and no trend to rely on "
                                     "({}). Add a finer grid.",
                                     quantity.name(), percent(now), name_of(trend.sequence));
    }

    std::string unconfirmed(const RunResult& run) const {
        for (const metrics::Quantity quantity : names_.judged) {
            if (std::string doubt = doubt_on(quantity, run.resolution); !doubt.empty()) return doubt;
        }
        return "";
    }

    TargetAnswer extrapolate(std::string obstacle) const {
        if (finest_.spectral)
            return none(obstacle.empty()
                            ? "A power law does not describe spectral elements, so add a finer run."
                            : obstacle);
        const bool has_a_trend = std::ranges::any_of(names_.judged, [&](metrics::Quantity quantity) {
            return trends_.at(quantity).sequence == metrics::Sequence::converging;
        });
        if (!has_a_trend) return none(unconfirmed(finest_));
        const auto last = static_cast<int>(farthest_extrapolation * finest_.resolution);
        for (int resolution = static_cast<int>(finest_.resolution) + 1; resolution <= last; ++resolution) {
            obstacle.clear();
            for (const metrics::Quantity quantity : names_.judged) {
                // A quantity without a trend must meet the target on the grids that there are.
                const bool has_trend = trends_.at(quantity).sequence == metrics::Sequence::converging;
                if (obstacle.empty())
                    obstacle = doubt_on(quantity, has_trend ? resolution : stable_from(quantity));
            }
            if (!obstacle.empty()) continue;
            return {static_cast<double>(resolution), true,
                    fmt::format("No measured resolution is shown to meet {}. Extrapolated from the observed "
                                "orders, the resolution {} "
                                "would. Confirm it by a run.{}",
                                percent(target_), resolution, left_out())};
        }
        return none(obstacle);
    }

    /// The second finest resolution if the quantity meets the target there, and else the finest.
    double stable_from(metrics::Quantity quantity) const {
        const RunResult& second =
            *series_.grids[series_.grids.size() - std::min<std::size_t>(series_.grids.size(), 2)];
        return error_of(quantity, second) <= target_ ? second.resolution : finest_.resolution;
    }

    TargetAnswer none(const std::string& reason) const {
        return {.text = fmt::format("No resolution is shown to meet {}. {}", percent(target_), reason)};
    }

    std::string left_out() const {
        std::string text;
        if (!names_.skipped.empty())
            text = fmt::format(" This leaves out {}, for which no data was offered.", join(names_.skipped));
        const auto end_of = [](const RunResult* run) {
            return run->windows.empty() ? 0 : run->windows.front().end;
        };
        const double longest = end_of(std::ranges::max(series_.grids, {}, end_of));
        const bool is_fall = std::ranges::count(finest_.checks, "curve:fall", &Check::name) > 0;
        if (is_fall && end_of(&finest_) < much_shorter * longest)
            text +=
                fmt::format(" It holds only until t = {:.3g}, where the finest run ends.", end_of(&finest_));
        return text;
    }

    const Study& study_;
    const Series& series_;
    const RunResult& finest_;
    double target_;
    Judged names_;
    std::map<metrics::Quantity, metrics::Convergence> trends_;
};

}  // namespace

TargetAnswer meet_target(const Study& study, const Series& series, double target) {
    if (study.reference.name.empty())
        return {.text = "Without a reference there is no error to meet a target."};
    if (series.grids.empty()) return {.text = "No settled run states its resolution, so none can be named."};
    return TargetSearch(study, series, target).answer();
}

}  // namespace spherebench::harness
