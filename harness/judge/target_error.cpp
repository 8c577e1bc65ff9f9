#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/study.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Beyond this factor on the finest resolution, an observed order says too little.
constexpr double farthest_extrapolation = 10;

/// The quantities of the reference that a run is measured by, and those for which it offered no data.
struct Judged {
    std::vector<metrics::Quantity> judged;
    std::vector<std::string> skipped;
};

Judged judged_in(const Study& study, const RunResult& run) {
    Judged names;
    for (const metrics::Quantity quantity : study.quantities) {
        if (!study.reference.values.contains(quantity)) continue;
        const bool skipped = std::any_of(run.checks.begin(), run.checks.end(), [&](const Check& check) {
            return check.quantity == quantity && check.status == Status::skipped;
        });
        skipped ? names.skipped.push_back(quantity.name()) : names.judged.push_back(quantity);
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

/// NaN if the run lacks a value.
double largest_error(const Study& study, const RunResult& run) {
    const std::vector<metrics::Quantity> quantities = judged_in(study, run).judged;
    double largest = quantities.empty() ? NAN : 0;
    for (const metrics::Quantity quantity : quantities) {
        const double error = study.error(quantity, run.settled_value(quantity));
        if (std::isnan(error) || error > largest) largest = error;
    }
    return largest;
}

std::string left_out(const Study& study, const RunResult& run) {
    const std::vector<std::string> skipped = judged_in(study, run).skipped;
    return skipped.empty()
               ? ""
               : fmt::format(" This leaves out {}, for which no data was offered.", join(skipped));
}

TargetAnswer extrapolate(const Study& study, const Series& series, const RunResult& finest, double target) {
    const auto none = [&](const std::string& reason) {
        return TargetAnswer{
            .text = fmt::format("No measured resolution meets {}, and {}", percent(target), reason)};
    };
    if (const std::string check = disqualified(finest); !check.empty())
        return none(fmt::format("the finest fails its check of {}.", check));
    if (finest.spectral) return none("a power law does not describe spectral elements.");

    std::vector<std::pair<metrics::Quantity, metrics::Convergence>> trends;
    for (const metrics::Quantity quantity : judged_in(study, finest).judged) {
        const metrics::Convergence trend = series.trends.at(quantity);
        const double now = study.error(quantity, finest.settled_value(quantity));
        if (std::isnan(now)) return none(fmt::format("the finest run lacks {}.", quantity.name()));
        if (trend.sequence == metrics::Sequence::converging) {
            trends.emplace_back(quantity, trend);
        } else if (now > target) {
            return none(fmt::format("{}, whose error is {}, cannot be extrapolated: {}.", quantity.name(),
                                    percent(now), name_of(trend.sequence)));
        }
    }
    const auto misses_at = [&](double resolution) {
        return std::find_if(trends.begin(), trends.end(), [&](const auto& entry) {
            return !(study.error(entry.first, entry.second.predict(resolution)) <= target);
        });
    };
    const auto last = static_cast<int>(farthest_extrapolation * finest.resolution);
    for (int resolution = static_cast<int>(finest.resolution) + 1; resolution <= last; ++resolution) {
        if (misses_at(resolution) != trends.end()) continue;
        return {static_cast<double>(resolution), true,
                fmt::format(
                    "No measured resolution meets {}. Extrapolated from the observed orders, resolution {} "
                    "would; confirm it by a run.{}",
                    percent(target), resolution, left_out(study, finest))};
    }
    const auto missed = misses_at(last);
    if (missed == trends.end()) return none("there is nothing to extrapolate.");
    const auto& [quantity, trend] = *missed;
    const char* const hint = study.reference.source == Reference::Source::paper
                                 ? " A code in the paper's box stalls near 2%; judge it with --reference box."
                                 : "";
    return none(fmt::format("by extrapolation none up to {} does: {} tends to {}, an error of {}.{}", last,
                            quantity.name(), fixed(trend.extrapolated, 4),
                            percent(study.error(quantity, trend.extrapolated)), hint));
}

}  // namespace

TargetAnswer meet_target(const Study& study, const Series& series, double target) {
    if (study.reference.name.empty())
        return {.text = "Without a reference there is no error to meet a target."};
    const std::vector<const RunResult*>& grids = series.grids;
    if (grids.empty()) return {.text = "No settled run states its resolution, so none can be named."};
    const auto meets = [&](const RunResult* run) {
        return disqualified(*run).empty() && largest_error(study, *run) <= target;
    };
    const auto first = std::find_if(grids.begin(), grids.end(), meets);
    if (first == grids.end()) return extrapolate(study, series, *grids.back(), target);

    const RunResult& run = **first;
    std::string text = fmt::format(
        "The coarsest resolution that meets {} is {:g} ({}), measured with a largest error of {}.{}",
        percent(target), run.resolution, run.name, percent(largest_error(study, run)), left_out(study, run));
    if (const auto lapse = std::find_if_not(first, grids.end(), meets); lapse != grids.end())
        text += fmt::format(" Caution: the finer {} does not meet it.", (*lapse)->name);
    return {run.resolution, false, text};
}

}  // namespace spherebench::harness
