#include "spherebench/harness/judge/kind.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

std::string place_of(const metrics::History& history, std::size_t row) {
    const double time = history.time[row];
    return fmt::format("row {}{}", row + 1, std::isfinite(time) ? fmt::format(", at t = {:.6g}", time) : "");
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

Findings Kind::inspect(const metrics::History& history, bool has_sideways) const {
    Findings findings;
    const auto row = first_frozen_row(history);
    findings["history"] =
        row ? fmt::format("From {}, the history repeats one position and velocity.", place_of(history, *row))
            : "";
    std::string& stability = findings["stability"];
    if (const auto saw = find_sawtooth(history)) {
        stability = fmt::format("Near t = {:.6g} the {} jumps to and fro by {:.2g} from row to row.",
                                saw->time, saw->of_spin ? "spin" : subject, 2 * saw->amplitude);
    } else if (const auto flutter = find_flutter(history)) {
        stability = fmt::format("The {} flutters by {:.2g}, faster than a wake can drive it.",
                                flutter->of_spin ? "spin" : subject, 2 * flutter->amplitude);
    }
    if (!history.position.empty()) findings.try_emplace("positions");
    if (const auto misfit = find_position_misfit(history, has_sideways)) {
        findings["positions"] = fmt::format(
            "The {} position moves by {:.4g} diameters where the velocity adds up to {:.4g}, and no usual "
            "frame "
            "makes their courses agree.",
            misfit->vertical ? "vertical" : "horizontal", misfit->moved, misfit->expected);
    }
    return findings;
}

}  // namespace spherebench::harness
