#include "spherebench/harness/campaign/rough_solutions.hpp"

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/campaign/reference_cache.hpp"
#include "spherebench/metrics/paths/fall.hpp"

namespace spherebench::harness {
namespace {

/// Its falls are right to 0.1%, and take a tenth of the time of a reference.
constexpr double rough_resolution = 4;

/// Its criteria have no reference, so it is not diagnosed itself.
RunPlan plan_rough_solution(const Manifest& solver, const SetUp& set_up, double duration) {
    const Case benchmark = reference::case_named(set_up.is_held() ? "fixed" : "drop", set_up.inertia().value,
                                                 set_up.density_ratio())
                               .value();
    RunPlan plan = plan_run(solver, {benchmark}, set_up, set_up.domain.value(), rough_resolution);
    if (set_up.is_held()) {
        plan.request.transient = 1;
        plan.request.duration = 40;
        return plan;
    }
    // As for a reference, durations double, and a vessel ends the fall itself.
    plan.fixed_duration = true;
    plan.request.duration = 80;
    while (plan.request.duration < (set_up.domain->closed ? 1e5 : duration)) plan.request.duration *= 2;
    return plan;
}

}  // namespace

std::vector<Reference> rough_solutions(const std::vector<SetUp>& set_ups, double duration) try {
    const Manifest solver = find_solver("axisymmetric");
    const auto key_of = [&](const RunPlan& plan) {
        return fmt::format("rough {} {}", solver.numerics.value_or(0), to_json(plan.request).dump());
    };
    std::vector<Reference> solutions(set_ups.size());
    Campaign campaign{.jobs = 3, .is_quiet = true};
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < set_ups.size(); ++i) {
        RunPlan plan = plan_rough_solution(solver, set_ups[i], duration);
        plan.name = fmt::format("rough-{}", i);
        if (std::optional<Reference> found = find_in_cache(key_of(plan))) {
            solutions[i] = std::move(*found);
        } else {
            campaign.runs.push_back(std::move(plan));
            places.push_back(i);
        }
    }
    if (!places.empty()) {
        const TemporaryFolder folder;
        const std::vector<Draft> runs = run_campaign(campaign, folder.path(), INFINITY).runs;
        for (std::size_t i = 0; i < runs.size(); ++i) {
            if (!runs[i].has_settled()) continue;
            Reference& solution = solutions[places[i]];
            solution.values = runs[i].measured;
            std::erase_if(solution.values, [](const auto& entry) { return !std::isfinite(entry.second); });
            if (!runs[i].set_up.is_held())
                solution.curves = {fall_curve(runs[i].histories.at(0), finest_interval)};
            store_in_cache(key_of(campaign.runs[i]), solution);
        }
    }
    for (std::size_t i = 0; i < set_ups.size(); ++i) solutions[i].set_up = set_ups[i];
    return solutions;
} catch (const std::runtime_error&) {
    // No command fails for the sake of its diagnosis.
    return std::vector<Reference>(set_ups.size());
}

}  // namespace spherebench::harness
