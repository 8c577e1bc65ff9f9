#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/kind.hpp"

namespace spherebench::harness {
namespace {

using metrics::Trend;
namespace threshold = metrics::threshold;

/// A slower trend is the fit's noise.
constexpr double least_rate = 1e-5;

std::string explain_trend(const metrics::Assessment& assessment) {
    const double length = assessment.window.length();
    const bool has_rate = std::abs(assessment.rate) >= least_rate;
    const std::string rate =
        has_rate ? fmt::format(", at a rate of {:.2g} a time unit", std::abs(assessment.rate)) : "";
    switch (assessment.trend) {
        case Trend::too_short:
            return fmt::format("The record spans {:.3g} time units, and a verdict needs at least {:.3g}.",
                               length, length + assessment.more_time);
        case Trend::too_sparse:
            return "The record's rows are too few or too far apart to show an oscillation.";
        case Trend::sideways_growth:
            return fmt::format("The sideways motion grows{}.", rate);
        case Trend::growing_oscillation:
            return has_rate ? fmt::format("The oscillation still grows{}.", rate)
                            : "The motion swings, and shows no trend yet.";
        case Trend::decaying_oscillation:
            return fmt::format("The oscillation still decays{}.", rate);
        case Trend::aliased_ripple:
            return "The rows scatter by a little that does not die away, as a grid's ripple does between "
                   "rows that are too far apart.";
        case Trend::few_periods:
            return fmt::format("The record holds fewer than {} periods of its oscillation.",
                               threshold::periods);
        case Trend::irregular:
            return fmt::format(
                "The motion is irregular for {:.0f} time units, and chaos is judged on at least {}.", length,
                threshold::chaos_time);
        default:
            if (!has_rate) return "The motion is still in a transient.";
            return fmt::format("The motion is still in a transient, which {}{}.",
                               assessment.rate < 0 ? "decays" : "grows", rate);
    }
}

}  // namespace

std::array<std::string, 2> Kind::explain(const metrics::Assessment& assessment) const {
    const Trend trend = assessment.trend;
    return {
        explain_trend(assessment),
        trend == Trend::too_sparse ? "It needs more rows: write one at least every 0.5 time units."
        : trend == Trend::aliased_ripple
            ? "It needs denser rows: write one at every step, or the mean since the last row."
            : fmt::format("Run it for {} {:.0f} more time units.",
                          trend == Trend::too_short ? "at least" : "about", std::ceil(assessment.more_time))};
}

}  // namespace spherebench::harness
