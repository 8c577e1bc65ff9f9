#include "spherebench/harness/judge/inspect.hpp"

#include <fmt/core.h>

#include "spherebench/metrics/paths/integrity.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;

std::string place_of(const History& history, std::size_t row) {
    const double time = history.time[row];
    return fmt::format("row {}{}", row + 1, std::isfinite(time) ? fmt::format(", at t = {:.6g}", time) : "");
}

}  // namespace

std::string realization_label(std::size_t index, std::size_t count) {
    return count > 1 ? fmt::format("Realization {}: ", index + 1) : "";
}

std::string find_unusable_row(const Evidence& evidence) {
    for (std::size_t i = 0; i < evidence.histories.size(); ++i) {
        const History& history = evidence.histories[i];
        const std::string label = realization_label(i, evidence.histories.size());
        if (const auto row = first_not_finite(history))
            return fmt::format("{}The history is not finite in {}.", label, place_of(history, *row));
        if (const auto row = first_absurd_row(history))
            return fmt::format("{}The history is far out of scale in {}.", label, place_of(history, *row));
    }
    return "";
}

Findings inspect_histories(const Evidence& evidence) {
    Findings findings{{"history", ""}, {"stability", ""}};
    const char* const motion = evidence.is_fixed ? "force's coefficient" : "velocity";
    // Backwards, so that the first realization's fault is the one that is told.
    for (std::size_t i = evidence.histories.size(); i-- > 0;) {
        const History& history = evidence.histories[i];
        const std::string label = realization_label(i, evidence.histories.size());
        if (const auto row = first_frozen_row(history)) {
            findings["history"] = fmt::format("{}From {}, the history repeats one position and velocity.",
                                              label, place_of(history, *row));
        }
        if (const auto saw = find_sawtooth(history)) {
            findings["stability"] =
                fmt::format("{}Near t = {:.6g} the {} jumps to and fro by {:.2g} from row to row.", label,
                            saw->time, saw->of_spin ? "spin" : motion, 2 * saw->amplitude);
        } else if (const auto flutter = find_flutter(history)) {
            findings["stability"] =
                fmt::format("{}The {} flutters by {:.2g}, faster than a wake can drive it.", label,
                            flutter->of_spin ? "spin" : motion, 2 * flutter->amplitude);
        }
        if (!history.position.empty()) findings.try_emplace("positions");
        if (const auto misfit = find_position_misfit(history, evidence.has_sideways)) {
            findings["positions"] = fmt::format(
                "{}The {} position moves by {:.4g} diameters where the velocity adds up to {:.4g}, and no "
                "usual frame makes their courses agree.",
                label, misfit->vertical ? "vertical" : "horizontal", misfit->moved, misfit->expected);
        }
    }
    return findings;
}

std::string find_repeated_stretch(const std::vector<History>& records) {
    // Among very many realizations, a solver that ignores its seed shows between neighbours.
    constexpr std::size_t neighbours = 16;
    for (std::size_t i = 0; i < records.size(); ++i) {
        for (std::size_t j = i - std::min(i, neighbours); j < std::min(i + neighbours, records.size()); ++j) {
            const std::optional<double> time = find_repeat(records[i], records[j]);
            if (!time) continue;
            return fmt::format("{}The last 100 time units repeat those from t = {:.0f}{}.",
                               realization_label(i, records.size()), *time,
                               i == j ? "" : fmt::format(" of realization {}", j + 1));
        }
    }
    return "";
}

}  // namespace spherebench::harness
