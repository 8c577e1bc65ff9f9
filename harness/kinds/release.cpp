// The kind "release": a straight fall from rest without bounds, until t = 20.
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
using metrics::Data;
using metrics::History;
using metrics::Regime;
using metrics::Trend;

// clang-format off
constexpr auto early = metrics::row::value("u_pV_early", "the vertical velocity at t = 1, after a start from rest", {Regime::from_rest}, Data::none, metrics::Rule::error,
    "The inertia is wrong. Check that the displaced fluid's mass counts exactly once, and try a finer grid, since a diffuse "
    "wall drags fluid along. If u_pV has as large an error, check the weight.", "u_{pV}(1)", "", "u_pV_early");
// clang-format on

/// The speed at the early time depends mostly on the inertia, and that at the final time on the drag. A speed
/// is not measured if the rows around its time are further apart than its gap.
constexpr double early_time = 1, early_gap = 1.01;
constexpr double final_time = 19, final_gap = 4;
constexpr double release_end = 20;

class Release : public Fall {
public:
    Release() { name = "release", quantities = {early, fall::whole}; }

    void prepare(History& history, const std::string& label, Evidence& evidence) const override {
        start_at_release(history, evidence);
        if (history.time.back() > release_end + 1) {
            add_once(evidence.left_out, "times after " + in_file(release_end, evidence.present_units(), 6));
        }
        cut_at_floor(history, label, evidence, release_end);
        require_whole_curve(history, label, evidence, release_end);
    }

    /// Without bounds, a straight fall from rest only gains speed.
    Findings inspect(const History& history, bool has_sideways, const FileUnits& units) const override {
        Findings findings = Kind::inspect(history, has_sideways, units);
        const std::optional<double> time = find_surge(history);
        if (time && findings["stability"].empty() && findings["continuity"].empty()) {
            findings["stability"] =
                fmt::format("Near {} the sphere has lost over 4% of its speed, and then regains it.",
                            time_text(*time, units, 3));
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

    void measure_speeds(const History& history, const SetUp& /*set_up*/, Measured& result) const override {
        const auto measure_at = [&](metrics::Quantity quantity, double time, double widest_gap) {
            if (const std::optional<double> found = fall_speed_at(history, time, widest_gap)) {
                result.values[quantity] = *found;
            } else {
                result.uncovered[quantity] = "the rows do not cover " + time_text(time, result.units, 3);
            }
        };
        measure_at(early, early_time, early_gap);
        measure_at("u_pV", final_time, final_gap);
    }
};

}  // namespace

const Kind& release_kind() {
    static const Release kind;
    return kind;
}

const Kind& torque_kind() {
    static const UnderTorque<Release> kind("torque");
    return kind;
}

}  // namespace spherebench::harness
