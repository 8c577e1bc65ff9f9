// Falls from rest that are judged on their whole curve, in any domain: "drop", and ten Cate's "tank".
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/preparation.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/harness/kinds/torque.hpp"
#include "spherebench/metrics/paths/fall.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Assessment;
using metrics::History;
using metrics::Regime;
using metrics::Trend;

/// Each code has a model of contact of its own, so the record is cut at this gap from the floor.
constexpr double landing_gap = 1;
/// Until this gap, a start that is a quarter of a diameter higher or lower changes the speed by under 1%.
constexpr double last_compared_gap = 2;
/// Codes differ harmlessly in their first steps. A viscous fall is half over sooner, and is compared from
/// then.
constexpr double first_compared_time = 0.5, earliest_compared_time = 0.1;
/// The limit on curve:fall is stated for the speed at which `release` ends.
constexpr double speed_of_limit = 0.88;

/// From the sphere's surface to the floor or, if it rises, to the lid. Infinite without a vessel.
double starting_gap(const SetUp& set_up) {
    if (!set_up.domain || !set_up.domain->closed) return HUGE_VAL;
    return (set_up.density_ratio() < 1 ? set_up.domain->downstream : set_up.domain->upstream) -
           metrics::sphere_radius;
}

/// How far the sphere gets before it has this gap left; from a low start, at least half the way.
double way_to(double gap, const SetUp& set_up) {
    return std::max(starting_gap(set_up) - gap, starting_gap(set_up) / 2);
}

/// The time in which the sphere would approach its final speed under Stokes's drag.
double relaxation_time(const SetUp& set_up) {
    return (set_up.density_ratio() + 0.5) * set_up.inertia().value / 18;
}

History history_of(const metrics::Curve& fall) {
    History history{fall.columns.front()};
    for (const double speed : fall.columns.back()) history.velocity.push_back({0, 0, speed});
    return history;
}

class Drop : public Fall {
public:
    Drop() { name = "drop", quantities = {fall::peak, fall::whole}, speed = fall::peak; }

    void prepare(History& history, const std::string& label, Evidence& evidence) const override {
        skip_hold(history, evidence);
        start_at_release(history, evidence);
        const double gap = starting_gap(evidence.set_up);
        if (std::isinf(gap)) {
            cut_at_floor(history, label, evidence);
        } else {
            cut_at_gap(history, gap, label, evidence);
        }
        require_whole_curve(history, label, evidence, HUGE_VAL);
        if (history.time.front() > first_compared_time) add_once(evidence.left_out, "the start of the fall");
        // A speed that still grows by this much in the last quarter of the record is far from its final
        // value.
        constexpr double still_growing = 1.05;
        const double late = history.time.back() - history.span().length() / 4;
        double earlier = 0;
        for (std::size_t row = 0; row < history.size() && history.time[row] <= late; ++row)
            earlier = std::max(earlier, std::abs(history.velocity[row].z));
        if (std::abs(history.velocity.back().z) > still_growing * earlier)
            add_once(evidence.left_out, "the final speed");
        constexpr double relaxed = 3;  // After so many times of relaxation, the mass hardly shows.
        const auto first = std::ranges::upper_bound(history.time, 0.0);
        if (first != history.time.end() && *first > relaxed * relaxation_time(evidence.set_up)) {
            evidence.notes.push_back(
                fmt::format("{}The sphere gains its speed before its first row, at {}, so its mass is not "
                            "checked. To check it, write a row every {}.",
                            label, time_text(*first, evidence.present_units(), 3),
                            duration_text(relaxation_time(evidence.set_up), evidence.present_units())));
            add_once(evidence.left_out, "the acceleration");
        }
    }

    /// The reference's peak becomes that of the times which the records have, and its curve leaves out what
    /// right codes do differently. The limit on the curve is a share of the speed.
    void fit_criteria(const Evidence& evidence, Criteria& criteria) const override {
        Reference& expected = criteria.reference.value();
        const auto curve = std::ranges::find(expected.curves, "fall", &metrics::Curve::name);
        metrics::Window span = evidence.histories.front().span();
        for (const History& history : evidence.histories) span.end = std::max(span.end, history.span().end);
        if (curve == expected.curves.end() || curve->rows() < 2) return;
        const History whole = history_of(*curve);
        span = {std::max(span.start, whole.span().start), std::min(span.end, whole.span().end)};
        if (!(span.length() > 0)) return;
        const double peak = expected.values[fall::peak] = find_peak(whole, span).fastest;
        if (!criteria.tolerance.names(criteria.benchmark.name, fall::whole)) {
            criteria.tolerance.cases[criteria.benchmark.name][fall::whole] =
                criteria.tolerance.limit(criteria.benchmark.name, fall::whole) * std::abs(peak) /
                speed_of_limit;
        }
        const std::size_t rows = approach_floor(whole, way_to(last_compared_gap, evidence.set_up)).rows;
        for (std::size_t row = 0; row < whole.size(); ++row) {
            const double time = whole.time[row];
            const bool is_early =
                time < earliest_compared_time ||
                (time < first_compared_time && std::abs(whole.velocity[row].z) < std::abs(peak) / 2);
            if (is_early || row > rows) curve->columns.back()[row] = NAN;
        }
    }

private:
    static void cut_at_gap(History& history, double gap, const std::string& label, Evidence& evidence) {
        const metrics::Approach approach = approach_floor(history, way_to(landing_gap, evidence.set_up));
        if (approach.rows == history.size()) return;
        const FileUnits units = evidence.present_units();
        if (const double whole = metrics::furthest_fall(history); whole > gap + landing_gap) {
            evidence.doubts.push_back(
                fmt::format("{}The sphere travels {}, but the vessel ends after {}. Check that your floor is "
                            "a wall, or give your own vessel with --domain.",
                            label, length_text(whole, units, 3), length_text(gap, units, 3)));
        }
        // The cut lies within one row of where the sphere is, whose speed may still grow in that row.
        constexpr double growth = 1.1;
        const std::size_t last = approach.rows - 1;
        const double step =
            std::abs(history.velocity[last].z) * (history.time[last + 1] - history.time[last]);
        if (growth * (approach.distance + step) < way_to(last_compared_gap, evidence.set_up)) {
            evidence.doubts.push_back(
                fmt::format("{}The sphere stops after {}, but the vessel ends only after {}. Check why it "
                            "stops, or give your own vessel with --domain.",
                            label, length_text(approach.distance, units), length_text(gap, units, 3)));
        }
        keep_rows(history, approach.rows);
        evidence.notes.push_back(fmt::format(
            "{}The record is judged until the floor is near. That is at {}, after a fall of {}.", label,
            time_text(history.time.back(), units, 4), length_text(approach.distance, units)));
    }

    Assessment assess_fall(const History& history) const override {
        // A shorter record holds little but the first steps. With fewer rows, or wider gaps, a fault could
        // lie between them.
        constexpr double shortest = 1.5, widest_gap = 0.25;
        constexpr std::size_t fewest_rows = 8;
        const metrics::Window span = history.span();
        if (span.end < shortest - 1e-6)
            return {.window = span, .trend = Trend::too_short, .more_time = shortest - span.end};
        if (history.size() < fewest_rows || longest_gap(history, span) > widest_gap * span.length())
            return {.window = span, .trend = Trend::too_sparse};
        if (span.start > widest_gap * span.end) return {.window = span, .trend = Trend::after_start};
        return assess_end(history);
    }

    virtual Assessment assess_end(const History& history) const {
        return {.regime = Regime::from_rest, .window = history.span()};
    }

    void measure_speeds(const History& history, const SetUp& set_up, Measured& result) const override {
        result.values[fall::peak] = find_peak(history, history.span()).fastest;
        // Ten rows for the time of relaxation, where that is shorter than one time unit.
        const double relaxation = relaxation_time(set_up);
        if (relaxation < 1) result.curves = {fall_curve(history, relaxation / 10)};
    }
};

/// The experiments measured the peak speed, so a record must reach it.
class Tank : public Drop {
public:
    Tank() { name = "tank", needs_speed_alone = true; }

private:
    Assessment assess_end(const History& history) const override {
        // By the first distance even the fastest sphere is within 1% of its peak, and at the second it lands.
        constexpr double shortest_fall = 6, longest_fall = 7;
        // A speed this far under the peak is past it, whatever the ripple; and no right fall is slower.
        constexpr double slowed = 0.97, slowest = 0.2;
        const double distance = approach_floor(history, longest_fall).distance;
        const metrics::Peak peak = find_peak(history, history.span());
        if (distance >= shortest_fall || std::abs(peak.last) <= slowed * std::abs(peak.fastest))
            return {.regime = Regime::confined, .window = history.span()};
        return {.window = history.span(),
                .trend = Trend::before_peak,
                .more_time = (longest_fall - distance) / std::max(std::abs(peak.last), slowest)};
    }
};

}  // namespace

const Kind& drop_kind() {
    static const Drop kind;
    return kind;
}

const Kind& torque_drop_kind() {
    static const UnderTorque<Drop> kind("torque-drop");
    return kind;
}

const Kind& tank_kind() {
    static const Tank kind;
    return kind;
}

}  // namespace spherebench::harness
