#include "spherebench/harness/campaign/legs.hpp"

#include <algorithm>
#include <array>

#include "spherebench/harness/judge/foresight.hpp"
#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/metrics/paths/events.hpp"

namespace spherebench::harness {
namespace {

using protocol::Request;

constexpr int snapshots_a_period = 10;

bool may_extend(const RunPlan& plan) {
    return plan.solver.provides("resume") && !plan.fixed_duration;
}

/// Ends the leg with a snapshot or, given a frequency, with several over its last period.
void ask_for_snapshots(const RunPlan& plan, Request& request,
                       std::optional<double> frequency = std::nullopt) {
    if (!plan.wants_fields()) return;
    for (int i = frequency ? snapshots_a_period - 1 : 0; i >= 0; --i) {
        const double time =
            request.duration - std::round(1000.0 * i / (snapshots_a_period * frequency.value_or(1))) / 1000;
        if (time > (request.snapshot_times.empty() ? 0 : request.snapshot_times.back()))
            request.snapshot_times.push_back(time);
    }
}

/// Whether all rows since the short cuts ended lie within the fraction `settled` of the last one's speed from
/// it. That stretch holds about one period of the path's swing, which is too little to fit a trend to.
bool keeps_still(const metrics::History& history, double transient, double settled) {
    if (history.span().end <= transient) return false;
    const metrics::History rows = slice(history, {transient, history.span().end});
    const double limit = settled * norm(rows.main().back());
    return std::ranges::all_of(std::array{&rows.main(), &rows.spin}, [&](const auto* column) {
        return std::ranges::all_of(*column,
                                   [&](metrics::Vec3 value) { return norm(value - column->back()) < limit; });
    });
}

/// How much longer the histories must be; zero if they have settled, or need not.
double time_to_settle(const RunPlan& plan, const std::vector<metrics::History>& histories,
                      const std::vector<metrics::Assessment>& assessments) {
    double more = 0;
    for (const metrics::Assessment& one : assessments) {
        if (is_ruled_out(one, plan.criteria)) return 0;
        // The values of a bundled solver also go into tables and studies, so they must have settled.
        if (!plan.solver.bundled && plan.request.transient == 0 && check_plain_error(one, plan.criteria))
            return 0;
        more = std::max(more, one.more_time);
    }
    if (more > 0 || plan.solver.settled >= metrics::threshold::settled) return more;
    const double transient = plan.request.transient;
    const auto is_still = [&](const metrics::History& one) {
        return keeps_still(one, transient, plan.solver.settled);
    };
    if (transient > 0 && std::ranges::all_of(histories, is_still)) return 0;
    for (const metrics::Assessment& one :
         plan.criteria.benchmark.kind->assess(histories, plan.solver.settled))
        more = std::max(more, one.more_time);
    return more;
}

}  // namespace

Request first_leg(const RunPlan& plan) {
    Request request = plan.request;
    if (!plan.start_field.empty()) {
        request.initial_field = plan.start_field.string();
        if (may_extend(plan))
            request.duration =
                std::min(request.duration, std::max(40.0, 10 * std::round(request.duration / 30)));
    }
    // A solver that cannot resume must write the snapshots of a whole period in its first leg.
    const auto& expected = plan.criteria.reference;
    const metrics::Quantity frequency = plan.criteria.benchmark.kind->frequency;
    const bool periodic = !may_extend(plan) && expected && expected->values.contains(frequency);
    ask_for_snapshots(plan, request, periodic ? std::optional(expected->values.at(frequency)) : std::nullopt);
    return request;
}

std::optional<Request> next_leg(const RunPlan& plan, const Request& last,
                                const std::vector<metrics::History>& histories) {
    if (!may_extend(plan) || plan.criteria.benchmark.kind->judges_start) return std::nullopt;
    std::vector<metrics::History> thinned;
    for (const metrics::History& history : histories) {
        // A solver that does not go as far as it is asked would not go further.
        if (history.span().end < last.duration - 5) return std::nullopt;
        bridge_spikes(thinned.emplace_back(thin(history, finest_interval)));
    }
    const std::vector<metrics::Assessment> assessments =
        plan.criteria.benchmark.kind->assess(thinned, metrics::threshold::settled);
    Request next = last;
    next.resume = true;

    const double longest = plan.criteria.benchmark.longest;
    const double more = time_to_settle(plan, thinned, assessments);
    if (more > 0 && last.duration < longest) {
        // Estimates from early in a transient are poor, so a leg at most doubles the run, less any short
        // cuts.
        const double added = std::min(more, last.duration - last.transient);
        next.duration = std::min(longest, last.duration + 10 * std::ceil(added / 10));
        ask_for_snapshots(plan, next);
        return next;
    }

    const metrics::Assessment& state = assessments.back();
    if (!is_periodic(state.regime) || !plan.solver.provides("field") || last.duration > longest)
        return std::nullopt;
    std::vector<double> settled_times = last.snapshot_times;
    std::erase_if(settled_times, [&](double time) { return time < state.window.start; });
    if (covers_a_period(settled_times, state.frequency) && settled_times.size() >= snapshots_a_period)
        return std::nullopt;
    next.duration += std::ceil(1 / state.frequency);
    ask_for_snapshots(plan, next, state.frequency);
    return next;
}

}  // namespace spherebench::harness
