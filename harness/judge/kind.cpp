#include "spherebench/harness/judge/kind.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/preparation.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/paths/excursion.hpp"
#include "spherebench/metrics/paths/instability.hpp"
#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

std::string place_of(const metrics::History& history, std::size_t row, const FileUnits& units) {
    const double time = history.time[row];
    return fmt::format("row {}{}", units.skipped_rows + row + 1,
                       std::isfinite(time) ? ", at " + time_text(time, units) : "");
}

std::string describe_instability(const metrics::Instability& found, const char* subject,
                                 const FileUnits& units) {
    using Form = metrics::Instability::Form;
    const char* const what = found.of_spin ? "spin" : subject;
    const std::string time = time_text(found.time, units);
    switch (found.form) {
        case Form::sawtooth:
            return fmt::format("From {} the {} jumps up and down by {:.2g} from row to row.", time, what,
                               2 * found.amplitude);
        case Form::ringing:
            return fmt::format("From about {} the {} oscillates by {:.2g}, faster than a wake can drive it.",
                               time, what, 2 * found.amplitude);
        case Form::blow_up:
            return fmt::format("At {} the {} blows up: it departs from its trend by {:.2g}.", time, what,
                               found.amplitude);
        default:
            return fmt::format("At {} the {} suddenly departs from its trend by {:.2g}.", time, what,
                               found.amplitude);
    }
}

}  // namespace

std::vector<metrics::Quantity> with_shared(std::vector<metrics::Quantity> all) {
    all.insert(all.end(), metrics::row::shared.begin(), metrics::row::shared.end());
    std::ranges::stable_sort(
        all, {}, [](metrics::Quantity one) { return std::pair(one->group, !one->curve.empty()); });
    return all;
}

double Kind::unit_of_drift(const std::vector<double>& values) const {
    return metrics::largest_magnitude(values);
}

std::string find_unusable_row(const metrics::History& history, const FileUnits& units) {
    if (const auto row = first_not_finite(history))
        return fmt::format("The history is not finite in {}.", place_of(history, *row, units));
    const auto row = first_absurd_row(history);
    return row ? fmt::format("The history is far out of scale in {}.", place_of(history, *row, units)) : "";
}

void Kind::prepare(metrics::History& history, const std::string& label, Evidence& evidence) const {
    cut_at_floor(history, label, evidence);
}

Findings Kind::inspect(const metrics::History& history, bool has_sideways, const FileUnits& units) const {
    Findings findings;
    const auto row = first_frozen_row(history);
    findings["history"] = row ? fmt::format("From {}, the history repeats one position and velocity.",
                                            place_of(history, *row, units))
                              : "";
    std::string& continuity = findings["continuity"];
    if (const std::vector<metrics::Spike> spikes = find_recurring_spikes(history); !spikes.empty()) {
        continuity =
            fmt::format("The record has {} large spikes, {}. The first is {:.2g} high.", spikes.size(),
                        window_text({spikes.front().time, spikes.back().time}, units), spikes.front().height);
    } else if (const auto jump = find_jump(history, judges_start)) {
        continuity = fmt::format("At {} the {} jumps by about {:.2g}.", time_text(jump->time, units),
                                 jump->of_spin ? "spin" : subject, jump->size);
    }
    // find_instability() sees a jump or a spike too, as a lurch. It is reported only once.
    const auto unstable = find_instability(history);
    const bool is_told =
        unstable && unstable->form == metrics::Instability::Form::lurch && !continuity.empty();
    findings["stability"] = unstable && !is_told ? describe_instability(*unstable, subject, units) : "";
    if (const auto away = find_excursion(history); away && !unstable && continuity.empty()) {
        findings["stability"] =
            fmt::format("Near {} the {} leaves its level by {:.2g}, and then returns.",
                        time_text(away->time, units, 4), away->of_spin ? "spin" : subject, away->size);
    }
    if (!history.position.empty()) findings.try_emplace("positions");
    if (const auto misfit = find_position_misfit(history, has_sideways, judges_start)) {
        findings["positions"] = fmt::format(
            "The {} position moves by {} {}, but the integral of the velocity is {}. No usual moving frame "
            "explains the difference.",
            misfit->vertical ? "vertical" : "horizontal", length_text(misfit->moved, units, 4),
            window_text(misfit->during, units), length_text(misfit->expected, units, 4));
    }
    return findings;
}

}  // namespace spherebench::harness
