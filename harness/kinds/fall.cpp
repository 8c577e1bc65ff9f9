#include "spherebench/harness/kinds/fall.hpp"

#include <fmt/core.h>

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

std::array<std::string, 2> Fall::explain(const Assessment& assessment) const {
    if (assessment.trend == metrics::Trend::after_start)
        return {fmt::format("The record begins at t = {:.3g}, and not at rest.", assessment.window.start),
                "It needs the rows from the release on, at t = 0."};
    std::array<std::string, 2> sentences = Kind::explain(assessment);
    if (assessment.trend == metrics::Trend::before_peak)
        sentences[0] = "The record ends before the sphere has slowed, or fallen 6 diameters.";
    return sentences;
}

}  // namespace spherebench::harness
