#include "spherebench/harness/judge/preparation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/paths/fall.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A message lists no more spikes or gaps than this.
constexpr std::size_t most_listed = 5;
/// A lower speed is round-off.
constexpr double at_rest = 1e-9;

template <class Item, class Describe>
std::string list_first(const std::vector<Item>& items, Describe describe) {
    std::vector<std::string> phrases;
    for (std::size_t i = 0; i < std::min(items.size(), most_listed); ++i)
        phrases.push_back(describe(items[i]));
    if (items.size() > most_listed) phrases.push_back(fmt::format("{} more", items.size() - most_listed));
    return join(phrases, " and ");
}

}  // namespace

void keep_rows(metrics::History& history, std::size_t rows) {
    history.time.resize(rows);
    for (std::vector<metrics::Vec3>* column : {&history.velocity, &history.spin, &history.position})
        column->resize(std::min(column->size(), rows));
}

void prepare_history(const Kind& kind, std::size_t index, const std::string& label, Evidence& evidence) {
    metrics::History& history = evidence.histories[index];
    evidence.preparing = index;
    std::vector<metrics::Spike> spikes = bridge_spikes(history);
    kind.prepare(history, label, evidence);
    const FileUnits units = evidence.present_units();
    std::erase_if(spikes, [&](const metrics::Spike& spike) {
        return spike.first >= units.skipped_rows + history.size();
    });
    if (!spikes.empty()) {
        evidence.notes.push_back(fmt::format(
            "{}An isolated spike, such as a restart causes, is left out in {}.", label,
            list_first(spikes, [&](const metrics::Spike& spike) {
                return fmt::format("row {} of the data (height {:.2g}) at {}", spike.first + 1, spike.height,
                                   time_text(spike.time - units.clock_shift, units));
            })));
    }
    if (const std::vector<metrics::Window> gaps = find_gaps(history); !gaps.empty()) {
        evidence.notes.push_back(
            fmt::format("{}The record has a gap: it has no rows {}.", label,
                        list_first(gaps, [&](metrics::Window gap) { return window_text(gap, units, 4); })));
        add_once(evidence.left_out, "times " + list_first(gaps, [&](metrics::Window gap) {
                                        return fmt::format("from {} to {}", in_file(gap.start, units),
                                                           in_file(gap.end, units));
                                    }));
    }
}

void skip_hold(metrics::History& history, Evidence& evidence) {
    // Below this share of the greatest speed, a speed may be noise. At `plain` times as much, it is motion.
    constexpr double noise = 1e-3, plain = 10;
    const auto first_above = [&](double speed) {
        const auto moving = std::ranges::find_if(
            history.velocity, [&](metrics::Vec3 velocity) { return !(std::abs(velocity.z) < speed); });
        return std::min(static_cast<std::size_t>(moving - history.velocity.begin()), history.size() - 1);
    };
    double fastest = 0;
    for (const metrics::Vec3 velocity : history.velocity) fastest = std::fmax(fastest, std::abs(velocity.z));
    // A free sphere passes the first level far sooner than the second. A sphere that is held, with noise in
    // its velocity, stays below the first for long.
    const std::vector<double>& time = history.time;
    const std::size_t stirred = first_above(noise * fastest);
    const bool is_noisy = stirred > 1 && time[stirred - 1] - time.front() >
                                             time[first_above(plain * noise * fastest)] - time[stirred - 1];
    const auto held = static_cast<std::ptrdiff_t>(std::max(is_noisy ? stirred : 0, first_above(at_rest))) - 1;
    if (held < 1 || !(fastest > at_rest) || !std::isfinite(fastest)) return;
    evidence.present_units().skipped_rows = static_cast<std::size_t>(held);
    history.velocity[static_cast<std::size_t>(held)].z = 0;
    history.time.erase(history.time.begin(), history.time.begin() + held);
    for (std::vector<metrics::Vec3>* column : {&history.velocity, &history.spin, &history.position}) {
        if (!column->empty()) column->erase(column->begin(), column->begin() + held);
    }
}

void start_at_release(metrics::History& history, Evidence& evidence) {
    // A hold of `long_hold` would cost 20% of the speed at t = 1. Until `first_step`, a free sphere may show
    // no motion yet.
    constexpr double long_hold = 0.2, first_step = 0.05;
    const auto is_at_rest = [&](std::size_t row) { return std::abs(history.velocity[row].z) < at_rest; };
    FileUnits& units = evidence.present_units();
    const double first = history.time.front();
    std::size_t held = 0;
    while (held + 1 < history.size() && is_at_rest(held + 1)) ++held;
    if (held + 1 < history.size() && history.time[held] > first + long_hold) {
        evidence.notes.push_back(
            fmt::format("The sphere is at rest at first. If it was held until then, give --from {:.9g}.",
                        history.time[held] * units.time));
    }
    const auto chosen = std::ranges::find_if(evidence.chosen_starts,
                                             [&](double time) { return leaves_rest_at(history, time); });
    if (!is_at_rest(0) && chosen == evidence.chosen_starts.end()) return;
    const double start = is_at_rest(0) ? first : *chosen;
    if (!(std::abs(start) > first_step)) return;
    for (double& time : history.time) time -= start;
    units.clock_shift = start;
    evidence.notes.push_back(fmt::format(
        "{}, {:.9g}, is taken for the release and counts as t = 0.",
        units.skipped_rows > 0 ? "The sphere is held at first, so the last time at which it is at rest"
        : is_at_rest(0)        ? "The first row is at rest, so its time"
                               : "The sphere starts from rest, so the time of --from",
        start * units.time));
}

void cut_at_floor(metrics::History& history, const std::string& label, Evidence& evidence,
                  std::optional<double> needed_until) {
    const std::optional<metrics::Landing> landing = find_landing(history);
    if (!landing || first_not_finite(history)) return;
    keep_rows(history, landing->free_rows);
    evidence.is_cut_at_floor = true;
    const FileUnits units = evidence.present_units();
    const std::string end = in_file(history.time.back(), units);
    const std::string seen = fmt::format(
        "{}The sphere stopped or braked after {}, as on a floor. So the record is judged only up to {}.",
        label, time_text(landing->time, units, 4), time_text(history.time.back(), units, 4));
    if (needed_until && history.time.back() < *needed_until) {
        evidence.doubts.push_back(
            fmt::format("{} The case needs a free fall until {}. Give the sphere more room below it, or "
                        "accept this part alone with --until {}.",
                        seen, time_text(*needed_until, units, 4), end));
    } else if (!needed_until && !landing->is_certain) {
        evidence.doubts.push_back(
            fmt::format("{} The rows do not show whether it met a floor or stuck in the fluid. If there is a "
                        "floor, say so "
                        "with --until {}.",
                        seen, end));
    } else {
        evidence.notes.push_back(seen);
    }
    if (!needed_until || history.time.back() < *needed_until)
        add_once(evidence.left_out, "times after " + end);
}

void require_whole_curve(const metrics::History& history, const std::string& label, Evidence& evidence,
                         double needed_until) {
    constexpr double longest = 2;  // A sphere with inertia cannot leave its curve and return in less.
    for (const metrics::Window gap : find_gaps(history)) {
        if (std::min(gap.end, needed_until) - gap.start <= longest) continue;
        evidence.doubts.push_back(
            fmt::format("{}The gap after {} hides a part of the fall. Give the missing rows, or judge the "
                        "start alone with --until {}.",
                        label, time_text(gap.start, evidence.present_units(), 4),
                        in_file(gap.start, evidence.present_units())));
        return;
    }
}

}  // namespace spherebench::harness
