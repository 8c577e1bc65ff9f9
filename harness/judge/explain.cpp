#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/kind.hpp"
#include "spherebench/harness/judge/unit_text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Trend;
namespace threshold = metrics::threshold;

/// A lower rate of growth or decay is only the noise of the fit.
constexpr double least_rate = 1e-5;

std::string explain_trend(const metrics::Assessment& assessment, const FileUnits& units) {
    const double length = assessment.window.length();
    const bool has_rate = std::abs(assessment.rate) >= least_rate;
    const std::string rate =
        has_rate ? fmt::format(", at a rate of {:.2g} per time unit", std::abs(assessment.rate)) : "";
    switch (assessment.trend) {
        case Trend::too_short:
            return fmt::format("The record spans {}, and a verdict needs at least {:.3g}.",
                               duration_text(length, units), length + assessment.more_time);
        case Trend::too_sparse:
            return "The record's rows are too few or too far apart to show an oscillation.";
        case Trend::sideways_growth:
            return fmt::format("The sideways motion grows{}.", rate);
        case Trend::growing_oscillation:
            return has_rate ? fmt::format("The oscillation still grows{}.", rate)
                            : "The motion oscillates, and it is not yet clear whether the oscillation grows "
                              "or decays.";
        case Trend::decaying_oscillation:
            return fmt::format("The oscillation still decays{}.", rate);
        case Trend::aliased_ripple:
            return "The values scatter a little from row to row, and that does not die away. The likely "
                   "cause is the ripple of a sphere that crosses grid cells, written at too long intervals.";
        case Trend::lasting_swing:
            return fmt::format("The record swings by ±{:.2g}% about its mean, and that does not die away.",
                               100 * assessment.swing);
        case Trend::few_periods:
            return fmt::format("The record holds fewer than {} periods of its oscillation. One period is {}.",
                               threshold::periods, duration_text(1 / assessment.frequency, units));
        case Trend::irregular:
            return fmt::format(
                "The motion is irregular for {}, but at least {} time units are needed to judge chaos.",
                duration_text(std::round(length), units), threshold::chaos_time);
        default:
            if (!has_rate) return "The motion is still in a transient.";
            return fmt::format("The motion is still in a transient, which {}{}.",
                               assessment.rate < 0 ? "decays" : "grows", rate);
    }
}

}  // namespace

std::array<std::string, 2> Kind::explain(const metrics::Assessment& assessment,
                                         const FileUnits& units) const {
    const Trend trend = assessment.trend;
    std::string state = explain_trend(assessment, units);
    if (const auto& outlook = assessment.outlook; outlook && outlook->is_calm) {
        if (outlook->left <= threshold::settled)
            state =
                "The record is steady, but its ripple is too large to tell whether the error is within the "
                "limit.";
        state += fmt::format(" Its final {} is estimated as {:.4g} ± {:.2g}.", speed->name,
                             name_values(outlook->end).at(speed), outlook->uncertainty.u_pV);
    }
    if (trend == Trend::too_sparse)
        return {state,
                fmt::format("It needs more rows: write one at least every {}.", duration_text(0.5, units))};
    if (trend == Trend::aliased_ripple)
        return {state, "It needs denser rows: write one at every step, or the mean since the last row."};
    if (trend == Trend::lasting_swing) {
        return {state,
                fmt::format("That is too slow for the ripple of crossing a grid. Look for waves that the "
                            "boundaries reflect, or for {}.",
                            ringing)};
    }
    if (assessment.is_guess) return {state, "Run it for longer; the record does not yet show by how much."};
    return {state, fmt::format("Run it for {} {}.", trend == Trend::too_short ? "at least" : "about",
                               duration_text(std::ceil(assessment.more_time), units, "more time units"))};
}

}  // namespace spherebench::harness
