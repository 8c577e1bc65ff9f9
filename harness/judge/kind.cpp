#include "spherebench/harness/judge/kind.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/preparation.hpp"
#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/paths/excursion.hpp"
#include "spherebench/metrics/paths/instability.hpp"
#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

std::string place_of(const metrics::History& history, std::size_t row) {
    const double time = history.time[row];
    return fmt::format("row {}{}", row + 1, std::isfinite(time) ? fmt::format(", at t = {:.6g}", time) : "");
}

std::string describe_instability(const metrics::Instability& found, const char* subject) {
    using Form = metrics::Instability::Form;
    const char* const what = found.of_spin ? "spin" : subject;
    switch (found.form) {
        case Form::sawtooth:
            return fmt::format("From t = {:.6g} the {} jumps to and fro by {:.2g} from row to row.",
                               found.time, what, 2 * found.amplitude);
        case Form::ringing:
            return fmt::format(
                "From about t = {:.6g} the {} rings by {:.2g}, faster than a wake can drive it.", found.time,
                what, 2 * found.amplitude);
        default:
            return fmt::format(
                "At t = {:.6g} the {} {} by {:.2g}.", found.time, what,
                found.form == Form::blow_up ? "blows up: it leaves its course" : "suddenly leaves its course",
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

std::string find_unusable_row(const metrics::History& history) {
    if (const auto row = first_not_finite(history))
        return fmt::format("The history is not finite in {}.", place_of(history, *row));
    const auto row = first_absurd_row(history);
    return row ? fmt::format("The history is far out of scale in {}.", place_of(history, *row)) : "";
}

void Kind::prepare(metrics::History& history, const std::string& label, Evidence& evidence) const {
    cut_at_floor(history, label, evidence);
}

Findings Kind::inspect(const metrics::History& history, bool has_sideways) const {
    Findings findings;
    const auto row = first_frozen_row(history);
    findings["history"] =
        row ? fmt::format("From {}, the history repeats one position and velocity.", place_of(history, *row))
            : "";
    std::string& continuity = findings["continuity"];
    if (const std::vector<metrics::Spike> spikes = find_recurring_spikes(history); !spikes.empty()) {
        continuity = fmt::format(
            "The record has {} large spikes, from t = {:.6g} to {:.6g}. The first is {:.2g} high.",
            spikes.size(), spikes.front().time, spikes.back().time, spikes.front().height);
    } else if (const auto jump = find_jump(history, judges_start)) {
        continuity = fmt::format("At t = {:.6g} the {} jumps by about {:.2g}.", jump->time,
                                 jump->of_spin ? "spin" : subject, jump->size);
    }
    // A jump or a spike is a lurch too, and is reported once.
    const auto unstable = find_instability(history);
    const bool is_told =
        unstable && unstable->form == metrics::Instability::Form::lurch && !continuity.empty();
    findings["stability"] = unstable && !is_told ? describe_instability(*unstable, subject) : "";
    if (const auto away = find_excursion(history); away && !unstable && continuity.empty()) {
        findings["stability"] =
            fmt::format("Near t = {:.4g} the {} leaves its level by {:.2g}, and then returns.", away->time,
                        away->of_spin ? "spin" : subject, away->size);
    }
    if (!history.position.empty()) findings.try_emplace("positions");
    if (const auto misfit = find_position_misfit(history, has_sideways, judges_start)) {
        findings["positions"] = fmt::format(
            "From t = {:.6g} to {:.6g} the {} position moves by {:.4g} diameters where the velocity adds up "
            "to "
            "{:.4g}, and no usual frame makes their courses agree.",
            misfit->during.start, misfit->during.end, misfit->vertical ? "vertical" : "horizontal",
            misfit->moved, misfit->expected);
    }
    return findings;
}

}  // namespace spherebench::harness
