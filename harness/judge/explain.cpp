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
        case Trend::lasting_swing:
            return fmt::format("The record swings by ±{:.2g}% about its mean, and that does not die away.",
                               100 * assessment.swing);
        case Trend::few_periods:
            return fmt::format(
                "The record holds fewer than {} periods of its oscillation, of {:.3g} time units each.",
                threshold::periods, 1 / assessment.frequency);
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
    std::string state = explain_trend(assessment);
    if (const auto& outlook = assessment.outlook; outlook && outlook->is_calm) {
        if (outlook->left <= threshold::settled)
            state = "The record is steady, but its ripple leaves the verdict open.";
        state += fmt::format(" Its final {} is estimated as {:.4g} ± {:.2g}.", speed->name,
                             name_values(outlook->end).at(speed), outlook->uncertainty.u_pV);
    }
    if (trend == Trend::too_sparse)
        return {state, "It needs more rows: write one at least every 0.5 time units."};
    if (trend == Trend::aliased_ripple)
        return {state, "It needs denser rows: write one at every step, or the mean since the last row."};
    if (trend == Trend::lasting_swing) {
        return {state,
                fmt::format("That is too slow for the ripple of crossing a grid. Look for waves that the "
                            "boundaries reflect, or for {}.",
                            ringing)};
    }
    if (assessment.is_guess) return {state, "Run it for longer; the record does not yet show by how much."};
    return {state,
            fmt::format("Run it for {} {:.0f} more time units.",
                        trend == Trend::too_short ? "at least" : "about", std::ceil(assessment.more_time))};
}

}  // namespace spherebench::harness
