#include "spherebench/harness/campaign/campaign.hpp"

#include <algorithm>
#include <atomic>
#include <future>

#include "spherebench/harness/campaign/legs.hpp"
#include "spherebench/harness/campaign/realization.hpp"
#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/import/results/run_folder.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/job_slots.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using reports::RunResult;

/// Takes the runs of a campaign through their legs. Each run has a thread, which waits for a slot to launch
/// in.
class Runner {
public:
    Runner(const Campaign& campaign, Path out, double queue_timeout)
        : slots_(campaign.jobs),
          launcher_{.on_slurm = campaign.on_slurm, .slurm = Slurm(queue_timeout)},
          out_(std::move(out)) {}

    RunResult run(const RunPlan& plan, std::size_t rank) {
        const protocol::Request& request = plan.request;
        RunResult result{.name = plan.name,
                         .case_name = request.case_name,
                         .solver = plan.solver.name,
                         .resolution = request.resolution,
                         .galileo = request.galileo,
                         .density_ratio = request.density_ratio,
                         .options = request.options};
        result.is_fixed = request.is_fixed();
        plan.solver.describe(result);
        std::vector<Realization> realizations;
        realizations.reserve(plan.realizations);
        for (int i = 0; i < plan.realizations; ++i) realizations.emplace_back(plan, i, out_);
        try {
            RunResult judged = result;
            judge(run_until_settled(plan, realizations, rank), plan.criteria, judged);
            for (const Realization& realization : realizations) realization.add_cost(judged.cost);
            return judged;
        } catch (const SolverError& error) {
            result.messages.emplace_back(error.what());
            result.log_tail = error.log_tail;
            if (error.could_not_be_met) could_not_be_met = true;
        } catch (const std::exception& error) {
            const bool memory = is_lack_of_memory(error);
            result.messages.push_back(memory ? describe_lack_of_memory() : error.what());
            if (memory) could_not_be_met = true;
        }
        return result;
    }

    std::atomic<bool> could_not_be_met = false;

private:
    Evidence run_until_settled(const RunPlan& plan, std::vector<Realization>& realizations,
                               std::size_t rank) {
        for (Realization& realization : realizations) realization.retire_if_stale(launcher_.progress);
        for (protocol::Request request = opening_leg(plan, out_);;) {
            std::vector<std::future<void>> legs;
            legs.reserve(realizations.size());
            for (Realization& realization : realizations) {
                legs.push_back(std::async(std::launch::async, [&, request] {
                    const JobSlots::Slot slot(slots_, rank);
                    realization.run_leg(request, launcher_);
                }));
            }
            for (std::future<void>& leg : legs) leg.get();
            Evidence evidence{.galileo = request.galileo};
            for (const Realization& realization : realizations) realization.add_evidence(evidence);
            const std::optional<protocol::Request> next = next_leg(plan, request, evidence.histories);
            if (!next) return evidence;
            request = *next;
        }
    }

    JobSlots slots_;
    Launcher launcher_;
    Path out_;
};

}  // namespace

void validate_with_solver(const RunPlan& plan) {
    const protocol::Request request = first_leg(plan);
    plan.solver.expand(plan.solver.command, request, ".");
    require_inputs(plan.solver, request);
    if (plan.solver.validate.empty()) return;
    const TemporaryFolder folder;
    to_json(request).write(folder / protocol::request_name);
    const double limit = std::clamp(plan.solver.resources.timeout, 10.0, 300.0);
    const double deadline = steady_seconds() + limit;
    const auto [exit, output] =
        capture_process(plan.solver.expand(plan.solver.validate, request, folder.path()), folder.path(),
                        [&](int) { return interrupt_signal() == 0 && steady_seconds() < deadline; });
    if (interrupt_signal() != 0) return;
    if (steady_seconds() >= deadline) {
        throw std::runtime_error(
            fmt::format("{}: the solver's check of the request timed out after {:g} s", plan.name, limit));
    }
    constexpr std::size_t most_shown = 4000;
    const std::string said(trim(output.substr(output.size() - std::min(output.size(), most_shown))));
    if (exit.status == 2) throw InputError("{}: {}", plan.name, said);
    if (!exit.succeeded())
        throw std::runtime_error(
            fmt::format("{}: the solver's check of the request {}\n{}", plan.name, exit.describe(), said));
    if (!said.empty()) fmt::print(stderr, "{}: {}\n", printable(plan.name), printable(said));
}

CampaignResults run_campaign(const Campaign& campaign, const Path& out, double queue_timeout) {
    Runner runner(campaign, out, queue_timeout);
    std::vector<std::shared_future<RunResult>> futures;
    for (std::size_t rank = 0; rank < campaign.runs.size(); ++rank) {
        const RunPlan& planned = campaign.runs[rank];
        const auto coarser =
            planned.coarser_run ? futures.at(*planned.coarser_run) : std::shared_future<RunResult>();
        futures.push_back(std::async(std::launch::async, [&runner, &out, plan = planned, coarser,
                                                          rank]() mutable {
            // A field of another regime would be a poor start: it may lack the asymmetry that must grow.
            if (coarser.valid() && coarser.get().regime == name_of(plan.criteria.reference.value().regime)) {
                plan.start_field = absolute(find_snapshots(out / coarser.get().name).back());
            }
            return runner.run(plan, rank);
        }));
        if (campaign.jobs == 1) futures.back().wait();
    }
    CampaignResults results;
    for (const std::shared_future<RunResult>& future : futures) results.runs.push_back(future.get());
    results.could_not_be_met = runner.could_not_be_met;
    return results;
}

}  // namespace spherebench::harness
