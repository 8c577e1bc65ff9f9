#include "spherebench/harness/judge/measure_fall.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/inspect.hpp"
#include "spherebench/metrics/paths/fall.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Assessment;
using metrics::History;
using metrics::Regime;
using metrics::Trend;

constexpr double early_time = 1;
constexpr double final_time = 19;
constexpr double release_end = 20;
/// The sphere starts 8 diameters above the floor, and has passed its peak speed a diameter before it.
constexpr double longest_fall = 7;
/// By then even the fastest sphere is within 1% of its peak.
constexpr double shortest_fall = 6;

bool is_at_rest(const History& history, std::size_t row) {
    return std::abs(history.velocity[row].z) < 1e-9;
}

/// Adds what both kinds have, and returns the realization's values.
metrics::Quantities& add_fall(const History& history, Measurement& measurement) {
    measurement.curves = {fall_curve(history)};
    return measurement.each.emplace_back(RealizationValues{{{"stray_motion", stray_motion(history)}}}).values;
}

}  // namespace

void start_clock_at_release(Evidence& evidence) {
    for (History& history : evidence.histories) {
        const double start = history.time.front();
        std::size_t held = 0;
        while (held + 1 < history.size() && is_at_rest(history, held + 1)) ++held;
        if (held + 1 < history.size() && history.time[held] > start + 0.2) {
            evidence.notes.push_back(
                fmt::format("The sphere is at rest at first. If it was held until then, give --from {:.9g}.",
                            history.time[held] * evidence.time_unit));
        }
        // A first step may show no motion yet.
        if (is_at_rest(history, 0) && std::abs(start) > 0.05) {
            for (double& time : history.time) time -= start;
            evidence.notes.push_back(
                fmt::format("The first row is at rest, so its time, {:.9g}, is taken for the release.",
                            start * evidence.time_unit));
        }
        const std::string rest = fmt::format("times after {:.6g}", release_end * evidence.time_unit);
        if (history.time.back() > release_end + 1 && !contains(evidence.left_out, rest))
            evidence.left_out.push_back(rest);
    }
}

std::vector<Assessment> assess_release(const std::vector<History>& histories, double /*settled*/) {
    std::vector<Assessment> assessments;
    for (const History& history : histories) {
        const metrics::Window span = history.span();
        Assessment& one = assessments.emplace_back(Assessment{.window = span});
        const metrics::Window judged{span.start, std::min(span.end, release_end)};
        if (span.end < 1.5 * early_time - 1e-6) {
            one.trend = Trend::too_short;
            one.more_time = 1.5 * early_time - span.end;
        } else if (!fall_speed_at(history, early_time, 1.01) && !fall_speed_at(history, final_time, 4)) {
            one.trend = span.start > early_time ? Trend::after_start : Trend::too_sparse;
        } else {
            one = {.regime = Regime::from_rest, .window = judged};
        }
    }
    return assessments;
}

void measure_release(const Evidence& evidence, double /*galileo*/, Measurement& measurement) {
    for (const History& history : evidence.histories) {
        if (history.size() < 2) continue;
        metrics::Quantities& values = add_fall(history, measurement);
        const auto measure_at = [&](const char* name, double time, double widest_gap) {
            if (const std::optional<double> speed = fall_speed_at(history, time, widest_gap)) {
                values[name] = *speed;
            } else {
                measurement.uncovered[name] = fmt::format("the rows do not cover t = {}", time);
            }
        };
        measure_at("u_pV_early", early_time, 1.01);
        measure_at("u_pV", final_time, 4);
    }
    measurement.average_realizations();
}

void stop_before_floor(Evidence& evidence) {
    for (std::size_t i = 0; i < evidence.histories.size(); ++i) {
        History& history = evidence.histories[i];
        const metrics::Approach approach = approach_floor(history, longest_fall);
        if (approach.rows == history.size()) continue;
        history.time.resize(approach.rows);
        for (std::vector<metrics::Vec3>* column : {&history.velocity, &history.spin, &history.position})
            column->resize(std::min(column->size(), approach.rows));
        evidence.notes.push_back(
            fmt::format("{}The record is judged until the floor is near: to its time {:.4g}, after a fall of "
                        "{:.1f} diameters.",
                        realization_label(i, evidence.histories.size()),
                        history.time.back() * evidence.time_unit, approach.distance));
    }
}

std::vector<Assessment> assess_tank(const std::vector<History>& histories, double /*settled*/) {
    std::vector<Assessment> assessments;
    for (const History& history : histories) {
        const metrics::Window span = history.span();
        Assessment& one = assessments.emplace_back(Assessment{.window = span});
        if (history.size() < 8 || longest_gap(history, span) > span.length() / 4) {
            one.trend = Trend::too_sparse;
            continue;
        }
        const double distance = approach_floor(history, longest_fall).distance;
        const metrics::Peak peak = find_peak(history);
        if (distance >= shortest_fall || std::abs(peak.last) <= 0.97 * std::abs(peak.fastest)) {
            one.regime = Regime::confined;
        } else {
            one.trend = Trend::before_peak;
            one.more_time = (longest_fall - distance) / std::max(std::abs(peak.last), 0.2);
        }
    }
    return assessments;
}

void measure_tank(const Evidence& evidence, double /*galileo*/, Measurement& measurement) {
    for (const History& history : evidence.histories) {
        if (history.size() > 1) add_fall(history, measurement)["u_pV_peak"] = find_peak(history).fastest;
    }
    measurement.average_realizations();
}

}  // namespace spherebench::harness
