#include "spherebench/harness/campaign/campaign.hpp"

#include <algorithm>
#include <atomic>
#include <deque>

#include "spherebench/harness/campaign/legs.hpp"
#include "spherebench/harness/campaign/realization.hpp"
#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/harness/launch/task_queue.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

/// A run on its way through its legs.
struct ActiveRun {
    RunPlan plan;
    Draft result;
    std::vector<Realization> realizations;
    protocol::Request leg;
    /// Of the present leg: how many realizations have yet to end it, and what each threw.
    std::atomic<std::size_t> unfinished = 0;
    std::vector<std::exception_ptr> errors;
};

/// Takes the runs of a campaign through their legs. Each leg of each realization is a task, and the last of a
/// leg to end decides what follows.
class Runner {
public:
    Runner(const Campaign& campaign, Path out, double queue_timeout)
        : launcher_{.on_slurm = campaign.on_slurm,
                    .slurm = Slurm(queue_timeout),
                    .progress = Progress(campaign.is_quiet)},
          out_(std::move(out)),
          outputs_(out_),
          campaign_(campaign),
          runs_(campaign.runs.size()) {}

    CampaignResults run_all() {
        for (std::size_t rank = 0; rank < runs_.size(); ++rank) {
            runs_[rank].plan = campaign_.runs[rank];
            if (!runs_[rank].plan.coarser_run) tasks_.add(rank, [this, rank] { begin(rank); });
        }
        tasks_.finish(campaign_.jobs);
        CampaignResults results{.could_not_be_met = could_not_be_met_};
        for (ActiveRun& run : runs_) results.runs.push_back(std::move(run.result));
        return results;
    }

private:
    void begin(std::size_t rank) {
        ActiveRun& run = runs_[rank];
        RunPlan& plan = run.plan;
        const protocol::Request& request = plan.request;
        static_cast<Run&>(run.result) = {plan.name,
                                         request.case_name,
                                         plan.solver.name,
                                         request.resolution,
                                         SetUp::of(request),
                                         request.options,
                                         static_cast<double>(request.seed),
                                         plan.fixed_duration ? request.duration : NAN};
        plan.solver.describe(run.result);
        run.result.options = masked_options(request.options);
        try {
            if (plan.coarser_run) choose_start_field(runs_[*plan.coarser_run].result, plan);
            run.realizations.reserve(plan.realizations);
            for (int i = 0; i < plan.realizations; ++i)
                run.realizations.emplace_back(plan, i, out_, outputs_);
            for (Realization& realization : run.realizations) realization.retire_if_stale(launcher_.progress);
            return queue_leg(rank, opening_leg(plan, out_));
        } catch (const std::exception& error) {
            record(error, run.result);
        }
        release_finer_runs(rank);
    }

    /// A field of another regime would be a poor start: it may lack the asymmetry that must grow.
    void choose_start_field(const Draft& coarser, RunPlan& plan) const {
        if (!plan.criteria.reference || coarser.regime != name_of(plan.criteria.reference->regime)) return;
        const std::vector<Path> snapshots = find_snapshots(out_ / coarser.name);
        if (!snapshots.empty()) plan.start_field = absolute(snapshots.back());
    }

    void queue_leg(std::size_t rank, const protocol::Request& leg) {
        ActiveRun& run = runs_[rank];
        const std::size_t count = run.realizations.size();
        run.leg = leg;
        run.unfinished = count;
        run.errors.assign(count, nullptr);
        for (std::size_t i = 0; i < count; ++i) {
            tasks_.add(rank, [this, &run, rank, i] {
                try {
                    run.realizations[i].run_leg(run.leg, launcher_);
                } catch (const std::exception&) {
                    run.errors[i] = std::current_exception();
                }
                if (--run.unfinished == 0) end_leg(rank);
            });
        }
    }

    void end_leg(std::size_t rank) {
        ActiveRun& run = runs_[rank];
        try {
            for (const std::exception_ptr& error : run.errors) {
                if (error) std::rethrow_exception(error);
            }
            Evidence evidence;
            for (const Realization& realization : run.realizations) realization.add_evidence(evidence);
            if (const auto next = next_leg(run.plan, run.leg, evidence.histories))
                return queue_leg(rank, *next);
            for (std::size_t i = 1; i < run.realizations.size(); ++i)
                run.realizations[i].require_same_solver(run.realizations.front(), evidence);
            for (const Realization& realization : run.realizations) realization.add_cost(run.result.cost);
            run.result = judge_run(run.result, std::move(evidence), run.plan.criteria);
        } catch (const std::exception& error) {
            record(error, run.result);
        }
        release_finer_runs(rank);
    }

    void record(const std::exception& error, Draft& result) {
        const auto* const of_solver = dynamic_cast<const SolverError*>(&error);
        const bool memory = is_lack_of_memory(error);
        result.messages.push_back(memory ? describe_lack_of_memory() : error.what());
        if (of_solver != nullptr) result.log_tail = of_solver->log_tail;
        if (memory || is_failed_write(error) || (of_solver != nullptr && of_solver->could_not_be_met))
            could_not_be_met_ = true;
    }

    void release_finer_runs(std::size_t coarser) {
        for (std::size_t rank = coarser + 1; rank < runs_.size(); ++rank) {
            if (campaign_.runs[rank].coarser_run == coarser) tasks_.add(rank, [this, rank] { begin(rank); });
        }
    }

    Launcher launcher_;
    Path out_;
    Outputs outputs_;
    const Campaign& campaign_;
    std::deque<ActiveRun> runs_;
    TaskQueue tasks_;
    std::atomic<bool> could_not_be_met_ = false;
};

}  // namespace

void learn_secrets(const RunPlan& plan) {
    Secrets& secrets = command_secrets();
    secrets.add_options(plan.request.options);
    for (const auto* words : {&plan.solver.command, &plan.solver.validate, &plan.solver.resources.sbatch})
        secrets.add_words(*words);
}

void validate_with_solver(const RunPlan& plan) {
    const protocol::Request request = first_leg(plan);
    plan.solver.expand(plan.solver.command, request, ".");
    require_inputs(plan.solver, request);
    plan.solver.import_for(request);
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
    if (!said.empty())
        fmt::print(stderr, "{}: {}\n", printable(plan.name), printable(command_secrets().mask(said)));
}

CampaignResults run_campaign(const Campaign& campaign, const Path& out, double queue_timeout) {
    return Runner(campaign, out, queue_timeout).run_all();
}

}  // namespace spherebench::harness
