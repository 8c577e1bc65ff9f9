#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/harness/judge/verdict.hpp"
#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::Regime;

/// Means of the values, the first fault of each kind, and the last realization's curves.
void pool_realizations(Measurement& result) {
    std::map<metrics::Quantity, std::vector<double>> all;
    for (std::size_t i = 0; i < result.each.size(); ++i) {
        const Measured& one = result.each[i];
        const auto keep_first = [&](std::string& kept, const std::string& found) {
            if (kept.empty() && !found.empty()) kept = realization_label(i, result.each.size()) + found;
        };
        for (const auto& [quantity, value] : one.values) all[quantity].push_back(value);
        for (const auto& [quantity, fault] : one.findings) keep_first(result.findings[quantity], fault);
        keep_first(result.field_shortfall, one.field_shortfall);
        keep_first(result.pressure_shortfall, one.pressure_shortfall);
        if (i == 0) result.absent = one.absent;
        std::erase_if(result.absent, [&](Data data) { return !one.absent.contains(data); });
        result.incomplete.insert(one.partial.begin(), one.partial.end());
    }
    result.incomplete.insert(result.absent.begin(), result.absent.end());
    result.curves = result.each.back().curves;
    for (const auto& [quantity, found] : all) {
        // A place that a figure marks must belong to the curves that it shows. Angles take the median, since
        // their mean is wrong where they wrap around at 180 degrees.
        result.values[quantity] = quantity->decimals == 0                           ? found.back()
                                  : quantity->rule == metrics::Rule::within_degrees ? metrics::median(found)
                                                                                    : metrics::mean(found);
        const auto [low, high] = std::ranges::minmax(found);
        if (found.size() > 1 && quantity->has_papers_error()) result.spread[quantity] = (high - low) / 2;
    }
}

std::string describe_turn(const metrics::History& history, const FileUnits& units) {
    const std::optional<metrics::Turn> turn = find_turn(history);
    return turn ? fmt::format("The plane of the motion turns by {:.0f} degrees {}.", turn->degrees,
                              window_text(turn->during, units, 3))
                : "";
}

/// If the final state of every transient can be estimated well, measures each as that steady state.
/// withdraw_if_undecided() may undo this.
void adopt_outlooks(const Kind& kind, std::vector<metrics::Assessment>& assessments, Measurement& result) {
    if (!std::ranges::all_of(assessments, [](const metrics::Assessment& one) {
            return one.regime != Regime::transient || (one.outlook && one.outlook->is_firm());
        }))
        return;
    for (std::size_t i = 0; i < assessments.size(); ++i) {
        const std::optional<metrics::Outlook> outlook = assessments[i].outlook;
        if (!outlook) continue;
        result.each[i].transient = assessments[i];
        assessments[i] = {.regime = outlook->regime, .window = outlook->window, .outlook = outlook};
        for (const auto& [quantity, width] : kind.name_values(outlook->uncertainty))
            result.uncertainty[quantity] = std::max(result.uncertainty[quantity], std::abs(width));
    }
}

}  // namespace

Measurement measure(const std::vector<metrics::History>& written, const Evidence& evidence,
                    const Kind& kind) {
    Measurement result;
    for (const metrics::History& history : written) {
        const FileUnits units = evidence.units_of(result.each.size());
        Measured& one = result.each.emplace_back(
            Measured{.findings = kind.inspect(history, evidence.has_sideways, units), .units = units});
        if (!evidence.has_sideways) one.absent.insert(Data::sideways);
        if (kind.takes.contains(Data::spin) && history.spin.empty()) one.partial = {Data::spin};
        one.absent.insert(one.partial.begin(), one.partial.end());
        if (kind.takes_fields()) one.absent.insert({Data::field, Data::pressure});
    }
    std::vector<metrics::Assessment> assessments =
        kind.assess(evidence.histories, metrics::threshold::settled);
    if (evidence.transient > 0) {
        // The solver's short cuts do not follow the true path, so no final value is estimated from them.
        for (metrics::Assessment& one : assessments) one.outlook.reset();
    }
    adopt_outlooks(kind, assessments, result);
    result.regime = assessments.front().regime;
    for (std::size_t i = 0; i < assessments.size(); ++i) {
        metrics::Assessment& one = result.each[i].assessment = assessments[i];
        // After a short cut, the flow needs the first half of the remaining time to recover.
        if (evidence.transient > 0 && one.window.end > evidence.transient)
            one.window.start = std::max(one.window.start, (evidence.transient + one.window.end) / 2);
        const bool both_settled = one.regime != Regime::transient && result.regime != Regime::transient;
        result.mixed = result.mixed || (both_settled && one.regime != result.regime);
        if (one.regime == Regime::transient) result.regime = Regime::transient;
    }
    for (std::size_t i = 0; i < assessments.size(); ++i) {
        Measured& one = result.each[i];
        one.is_cut_at_floor = evidence.is_cut_at_floor;
        kind.measure(evidence, i, result);
        if (metrics::Quantity("plane")->regimes.contains(one.assessment.regime))
            one.findings["plane"] = describe_turn(evidence.histories[i], one.units);
        std::erase_if(one.values, [&](const auto& entry) { return one.absent.contains(entry.first->needs); });
    }
    pool_realizations(result);
    kind.pool(evidence, result);
    std::erase_if(result.values,
                  [&](const auto& entry) { return result.absent.contains(entry.first->needs); });
    std::erase_if(result.uncertainty,
                  [&](const auto& entry) { return !result.values.contains(entry.first); });
    return result;
}

}  // namespace spherebench::harness
