#include "spherebench/harness/kinds/fall.hpp"

#include <fmt/core.h>

#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/paths/fall.hpp"

namespace spherebench::harness {

using metrics::Assessment;
using metrics::History;

Fall::Fall() {
    judges_start = true;
    plots = {{Plot::Type::fall, fall::peak, "vertical velocity", "u_{pV}"}};
}

std::vector<Assessment> Fall::assess(const std::vector<History>& histories, double /*settled*/) const {
    std::vector<Assessment> assessments;
    assessments.reserve(histories.size());
    for (const History& history : histories) assessments.push_back(assess_fall(history));
    return assessments;
}

void Fall::measure(const Evidence& evidence, std::size_t index, Measurement& all) const {
    const History& history = evidence.histories[index];
    if (history.size() < 2) return;
    all.each[index].curves = {fall_curve(history)};
    all.each[index].values["stray_motion"] = stray_motion(history);
    measure_speeds(history, evidence.set_up, all.each[index]);
}

std::array<std::string, 2> Fall::explain(const Assessment& assessment, const FileUnits& units) const {
    if (assessment.trend == metrics::Trend::after_start)
        return {fmt::format("The record begins at {}, and not at rest.",
                            time_text(assessment.window.start, units, 3)),
                "Give the rows from the release on, which is t = 0."};
    std::array<std::string, 2> sentences = Kind::explain(assessment, units);
    if (assessment.trend == metrics::Trend::before_peak)
        sentences[0] = fmt::format(
            "The record ends before the sphere has slowed, or fallen {}, so it may lack the peak speed.",
            length_text(6, units));
    return sentences;
}

}  // namespace spherebench::harness
