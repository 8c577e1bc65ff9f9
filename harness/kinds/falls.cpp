// The kinds that judge a straight fall from rest: "release" without bounds, and "tank".
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/preparation.hpp"
#include "spherebench/harness/kinds/kinds.hpp"
#include "spherebench/metrics/paths/fall.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Assessment;
using metrics::Data;
using metrics::History;
using metrics::Regime;
using metrics::Trend;

// clang-format off
namespace fall {
using namespace metrics::row;
constexpr auto early = value("u_pV_early", "the vertical velocity at t = 1, after a start from rest", {from_rest}, Data::none, error,
    "The inertia is wrong: the displaced fluid counts twice or not at all, or a diffuse wall drags too much along. "
    "If u_pV is as far off, suspect the weight.", "u_{pV}(1)", "", "u_pV_early");
constexpr auto peak = value("u_pV_peak", "the vertical velocity at its fastest, in a tank", {confined}, Data::none, error,
    "The drag is off, from a coarse wall or a wrong viscosity or buoyancy, or the tank's walls slip or are missing.", R"(\hat{u}_{pV})", "", "u_pV_peak");
constexpr auto whole = profile("curve:fall", "the vertical velocity from rest to t = 20", {from_rest}, Data::none,
    "The drag, the weight or the sphere's mass is wrong, or the clock does not start at the release.");
}  // namespace fall
// clang-format on

/// Inertia rules the first, and drag the second. Rows further apart than these gaps do not give their speeds.
constexpr double early_time = 1, early_gap = 1.01;
constexpr double final_time = 19, final_gap = 4;
constexpr double release_end = 20;
/// The sphere starts 8 diameters above the floor, and has passed its peak speed a diameter before it.
constexpr double longest_fall = 7;
/// By then even the fastest sphere is within 1% of its peak.
constexpr double shortest_fall = 6;

/// What both kinds share.
class Fall : public Kind {
public:
    Fall() {
        judges_start = true;
        plots = {{Plot::Type::fall, fall::peak, "vertical velocity", "u_{pV}"}};
    }

    std::vector<Assessment> assess(const std::vector<History>& histories, double /*settled*/) const override {
        std::vector<Assessment> assessments;
        assessments.reserve(histories.size());
        for (const History& history : histories) assessments.push_back(assess_fall(history));
        return assessments;
    }

    void measure(const Evidence& evidence, std::size_t index, Measurement& all) const override {
        const History& history = evidence.histories[index];
        if (history.size() < 2) return;
        all.each[index].curves = {fall_curve(history)};
        all.each[index].values["stray_motion"] = stray_motion(history);
        measure_speeds(history, all.each[index]);
    }

    std::array<std::string, 2> explain(const Assessment& assessment) const override {
        if (assessment.trend == Trend::after_start)
            return {fmt::format("The record begins at t = {:.3g}, and not at rest.", assessment.window.start),
                    "It needs the rows from the release on, at t = 0."};
        std::array<std::string, 2> sentences = Kind::explain(assessment);
        if (assessment.trend == Trend::before_peak)
            sentences[0] = "The record ends before the sphere has slowed, or fallen 6 diameters.";
        return sentences;
    }

private:
    virtual Assessment assess_fall(const History& history) const = 0;
    virtual void measure_speeds(const History& history, Measured& result) const = 0;
};

class Release : public Fall {
public:
    Release() { name = "release", quantities = {fall::early, fall::whole}; }

    void prepare(History& history, const std::string& label, Evidence& evidence) const override {
        start_at_release(history, evidence);
        if (history.time.back() > release_end + 1) {
            add_once(
                evidence.left_out,
                fmt::format("times after {:.6g}", (release_end + evidence.clock_shift) * evidence.time_unit));
        }
        cut_at_floor(history, label, evidence, release_end);
        require_whole_curve(history, label, evidence, release_end);
    }

    /// Without bounds, a straight fall from rest only gains speed.
    Findings inspect(const History& history, bool has_sideways) const override {
        Findings findings = Kind::inspect(history, has_sideways);
        const std::optional<double> time = find_surge(history);
        if (time && findings["stability"].empty() && findings["continuity"].empty()) {
            findings["stability"] = fmt::format(
                "Near t = {:.3g} the sphere has lost over 4% of its speed, and then regains it.", *time);
        }
        return findings;
    }

private:
    Assessment assess_fall(const History& history) const override {
        constexpr double shortest = 1.5 * early_time;  // The early speed is a fit to the rows up to then.
        const metrics::Window span = history.span();
        if (span.end < shortest - 1e-6)
            return {.window = span, .trend = Trend::too_short, .more_time = shortest - span.end};
        if (!fall_speed_at(history, early_time, early_gap) && !fall_speed_at(history, final_time, final_gap))
            return {.window = span,
                    .trend = span.start > early_time ? Trend::after_start : Trend::too_sparse};
        return {.regime = Regime::from_rest, .window = {span.start, std::min(span.end, release_end)}};
    }

    void measure_speeds(const History& history, Measured& result) const override {
        const auto measure_at = [&](metrics::Quantity quantity, double time, double widest_gap) {
            if (const std::optional<double> found = fall_speed_at(history, time, widest_gap)) {
                result.values[quantity] = *found;
            } else {
                result.uncovered[quantity] = fmt::format("the rows do not cover t = {}", time);
            }
        };
        measure_at(fall::early, early_time, early_gap);
        measure_at("u_pV", final_time, final_gap);
    }
};

class Tank : public Fall {
public:
    Tank() { name = "tank", quantities = {fall::peak}, speed = fall::peak, needs_speed_alone = true; }

    /// Cuts the rows near the floor, where each code has a model of contact of its own.
    void prepare(History& history, const std::string& label, Evidence& evidence) const override {
        const metrics::Approach approach = approach_floor(history, longest_fall);
        if (approach.rows == history.size()) return;
        keep_rows(history, approach.rows);
        evidence.notes.push_back(
            fmt::format("{}The record is judged until the floor is near: to its time {:.4g}, after a fall of "
                        "{:.1f} diameters.",
                        label, history.time.back() * evidence.time_unit, approach.distance));
    }

private:
    Assessment assess_fall(const History& history) const override {
        constexpr std::size_t fewest_rows = 8;  // Two for each quarter of the fall.
        // A speed this far under the peak is past it, whatever the ripple; and no right fall is slower.
        constexpr double slowed = 0.97, slowest = 0.2;
        const metrics::Window span = history.span();
        if (history.size() < fewest_rows || longest_gap(history, span) > span.length() / 4)
            return {.window = span, .trend = Trend::too_sparse};
        const double distance = approach_floor(history, longest_fall).distance;
        const metrics::Peak peak = find_peak(history);
        if (distance >= shortest_fall || std::abs(peak.last) <= slowed * std::abs(peak.fastest))
            return {.regime = Regime::confined, .window = span};
        return {.window = span,
                .trend = Trend::before_peak,
                .more_time = (longest_fall - distance) / std::max(std::abs(peak.last), slowest)};
    }

    void measure_speeds(const History& history, Measured& result) const override {
        result.values[fall::peak] = find_peak(history).fastest;
    }
};

}  // namespace

const Kind& release_kind() {
    static const Release kind;
    return kind;
}

const Kind& tank_kind() {
    static const Tank kind;
    return kind;
}

}  // namespace spherebench::harness
