#include "spherebench/metrics/regime.hpp"

#include <algorithm>
#include <array>

#include "spherebench/metrics/paths/outlook.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/paths/unsteady.hpp"

namespace spherebench::metrics {
namespace {

constexpr std::array<std::string_view, 14> names{
    "steady-vertical", "steady-oblique", "oscillating-oblique", "zigzag",  "chaotic",
    "quasi-periodic",  "noise",          "transient",           "helical", "axisymmetric",
    "steady-lift",     "shedding",       "from-rest",           "confined"};

/// Rows further apart could hide an oscillation in the time that the tests look at.
constexpr double longest_allowed_gap = 5, tested_time = 100;

/// A steady or periodic regime, or the trend towards one; else the trend `irregular`.
Assessment assess_regularity(const History& history, double settled) {
    Assessment steady = assess_steadiness(history, settled);
    if (is_steady(steady.regime)) return find_unrest(history, settled).value_or(steady);
    if (steady.trend == Trend::sideways_growth) return steady;
    if (has_aliased_ripple(history)) return {.window = steady.window, .trend = Trend::aliased_ripple};
    std::optional<Assessment> periodic = assess_periodicity(history, settled);
    if (!periodic) return steady;
    if (is_periodic(periodic->regime)) return find_surge(history, periodic->frequency).value_or(*periodic);
    // An oscillation that dies has settled when the path is steady.
    const bool dies = !periodic->ruled_out.empty() && periodic->rate < 0;
    if (dies && steady.trend == Trend::decaying_oscillation) periodic->more_time = steady.more_time;
    return *periodic;
}

Assessment assess_regime(const History& history, double settled) {
    const Window span = history.span();
    if (span.length() < threshold::steady_time - 1e-6) {
        return {
            .window = span, .trend = Trend::too_short, .more_time = threshold::steady_time - span.length()};
    }
    if (history.size() < least_rows ||
        longest_gap(history, history.tail(tested_time)) > longest_allowed_gap) {
        return {.window = span, .trend = Trend::too_sparse};
    }
    if (const double rate = even_turning(history); rate != 0) {
        const Assessment turned = assess_regularity(unwound(history, rate), threshold::settled);
        if (turned.regime != Regime::transient) return {.regime = Regime::helical, .window = turned.window};
    }
    const Assessment regular = assess_regularity(history, settled);
    return regular.trend == Trend::irregular ? assess_irregularity(history) : regular;
}

}  // namespace

Assessment assess_record(const History& history, double settled, double slow_swing) {
    Assessment assessment = assess_regime(history, settled);
    const Trend trend = assessment.trend;
    if (assessment.regime != Regime::transient || trend == Trend::too_short || trend == Trend::too_sparse)
        return assessment;
    std::optional<Outlook>& outlook = assessment.outlook = find_outlook(history, slow_swing);
    // A swing that is regular enough to have a frequency may end in a cycle.
    if (outlook && (trend == Trend::sideways_growth || assessment.frequency > 0)) outlook->is_calm = false;
    return assessment;
}

std::string_view name_of(Regime regime) {
    return names.at(static_cast<std::size_t>(regime));
}

std::optional<Regime> regime_named(std::string_view name) {
    const auto* const found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) return std::nullopt;
    return static_cast<Regime>(found - names.begin());
}

Assessment assess(const History& history, double settled) {
    return assess(std::vector{history}, settled).front();
}

std::vector<Assessment> assess(const std::vector<History>& realizations, double settled) {
    std::vector<Assessment> result;
    double irregular_time = 0;
    double irregular_count = 0;
    for (const History& history : realizations) {
        const Assessment& one = result.emplace_back(assess_record(history, settled, slow_swing_of_speed));
        if (one.trend != Trend::irregular) continue;
        irregular_time += one.window.length();
        ++irregular_count;
    }
    constexpr double last_interval = 1;  // The rows of a record span one interval less than it lasts.
    const double missing = threshold::chaos_time - irregular_time;
    for (Assessment& one : result) {
        if (one.trend != Trend::irregular) continue;
        if (missing <= last_interval) {
            one = {.regime = Regime::chaotic, .window = one.window};
        } else {
            one.more_time = missing / irregular_count;
        }
    }
    return result;
}

}  // namespace spherebench::metrics
