#include "spherebench/harness/campaign/resume.hpp"

#include <algorithm>
#include <set>

#include "spherebench/harness/campaign/fingerprint.hpp"
#include "spherebench/harness/campaign/legs.hpp"
#include "spherebench/harness/campaign/report_files.hpp"
#include "spherebench/harness/campaign/start_field.hpp"
#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using protocol::Request;

/// The realizations that were started, as realization_name() names them.
std::set<std::string> stored_realizations(const Path& out) {
    std::set<std::string> names;
    for (const Path& run : std::filesystem::directory_iterator(out)) {
        for (const Path& folder : RunFolder(run).realizations()) {
            if (is_directory(folder) && exists(folder / protocol::request_name))
                names.insert(folder.lexically_relative(out));
        }
    }
    return names;
}

/// Whether there is more than a command leaves that is killed before its first request.
bool holds_files(const Path& out) {
    const std::filesystem::recursive_directory_iterator entries(out);
    return std::any_of(begin(entries), end(entries), [](const Path& entry) {
        return !is_directory(entry) && !RunFolder::is_record(entry.filename());
    });
}

void add_differences(const std::string& prefix, const Json& was, const Json& now,
                     std::vector<std::string>& found) {
    std::set<std::string> keys;
    for (const Json* side : {&was, &now}) {
        for (const Json& member : side->members()) keys.insert(member.key());
    }
    const auto text = [](const Json* value) {
        return value != nullptr ? std::string(trim(value->dump())) : "not set";
    };
    const auto is_object = [](const Json* value) {
        return value != nullptr && value->type() == Json::Type::object;
    };
    for (const std::string& key : keys) {
        const Json* const before = was.find(key);
        const Json* const after = now.find(key);
        // A stored request may hold as a number what is now passed on as text, such as a key.
        if (before != nullptr && after != nullptr && before->type() == Json::Type::number &&
            after->type() == Json::Type::string && parse_number(after->string()) == before->number())
            continue;
        if (is_object(before) && is_object(after)) {
            add_differences(prefix + key + ".", *before, *after, found);
        } else if (text(before) != text(after)) {
            Secrets secrets;
            secrets.add_words({text(before), text(after)});
            found.push_back(is_named_like_a_secret(key)
                                ? fmt::format("{}{} has changed", prefix, key)
                                : secrets.mask(fmt::format("{}{} was {} and is now {}", prefix, key,
                                                           text(before), text(after))));
        }
    }
}

/// How the request in `folder` differs from the plan's, in what is not the harness's to choose.
std::vector<std::string> differences(const RunPlan& plan, int index, const Path& folder) {
    const Request was = protocol::read_request(folder / protocol::request_name);
    Request now = plan.request;
    now.seed += static_cast<unsigned>(index);
    now.duration = was.duration;
    now.resume = was.resume;
    // Earlier releases left the lengths among a plugin's options out of its domain.
    if (!plan.solver.bundled && (now.domain.width > 0) == (was.domain.width > 0)) now.domain = was.domain;
    now.symmetry = was.symmetry;
    now.transient = was.transient;
    now.snapshot_times = was.snapshot_times;
    now.threads = was.threads;
    if (!plan.start_field.empty())
        now.initial_field = relative(start_field_in(folder, plan.start_field), folder).string();
    if (plan.coarser_run) now.initial_field = was.initial_field;

    std::vector<std::string> found;
    const std::optional<Job> job = Job::read(folder);
    if (job && job->solver != plan.solver.name)
        found.push_back(fmt::format("the solver was {} and is now {}", job->solver, plan.solver.name));
    add_differences("", to_json(was), to_json(now), found);
    return found;
}

/// A change of case, solver, resolution or seed renames a run, so it is compared with the one most like it.
[[noreturn]] void refuse_stranger(const Campaign& campaign, const Path& out, const std::string& name) {
    std::optional<std::vector<std::string>> fewest;
    for (const RunPlan& plan : campaign.runs) {
        std::vector<std::string> found = differences(plan, 0, out / name);
        if (Path(name).has_parent_path() ? Path(name).parent_path() == plan.name : name == plan.name)
            found.push_back(fmt::format("the realizations are now {} from seed {}", plan.realizations,
                                        plan.request.seed));
        if (!fewest || found.size() < fewest->size()) fewest = found;
    }
    throw InputError(
        "{}: cannot be resumed, as it holds the run {}, which this command does not ask for{}. Repeat the "
        "first "
        "command, or give another folder with --out",
        out.string(), name, fewest && !fewest->empty() ? ": " + join(*fewest, "; ") : "");
}

}  // namespace

std::string realization_name(const RunPlan& plan, int index) {
    const unsigned seed = plan.request.seed + static_cast<unsigned>(index);
    return plan.realizations > 1 ? plan.name + "/" + RunFolder::seed_name(seed) : plan.name;
}

void require_resumable(Campaign& campaign, const Path& out, bool keep_threads) {
    std::set<std::string> unclaimed = stored_realizations(out);
    if (unclaimed.empty() && holds_files(out)) {
        throw InputError(
            "{}: holds files, but no run to resume. Give --out the folder that has report.json or "
            "the runs' folders in it, or a new one",
            out.string());
    }
    for (RunPlan& plan : campaign.runs) {
        for (int i = 0; i < plan.realizations; ++i) {
            if (unclaimed.erase(realization_name(plan, i)) == 0) continue;
            const Path folder = out / realization_name(plan, i);
            const std::vector<std::string> found = differences(plan, i, folder);
            if (!found.empty()) {
                throw InputError(
                    "{}: cannot be resumed, as only the duration and the threads may change: {}. Repeat the "
                    "first command, or give another folder with --out",
                    (folder / protocol::request_name).string(), join(found, "; "));
            }
            // The first release asked for no symmetry and no short cut, and runs go on as they began.
            const Request begun = protocol::read_request(folder / protocol::request_name);
            if (keep_threads) plan.request.threads = begun.threads;
            plan.request.domain = begun.domain;
            plan.request.symmetry = begun.symmetry;
            if (plan.request.transient > 0 && begun.transient == 0) {
                plan.request.transient = 0;
                plan.request.duration = plan.criteria.benchmark.duration;
            }
        }
    }
    if (!unclaimed.empty()) refuse_stranger(campaign, out, *unclaimed.begin());
}

void reopen(Campaign& campaign, const Path& out) {
    std::set<std::string> inconclusive;
    try {
        const Json report = Json::read(out / reports::json_report_name);
        for (const Json& run : report.at("runs").items()) {
            if (run.at("verdict").string() == "inconclusive") inconclusive.insert(run.at("name").string());
        }
    } catch (const InputError&) {
        inconclusive.clear();  // The last command did not get as far as its report.
    }
    for (RunPlan& plan : campaign.runs) {
        const std::optional<Request> last = RunFolder(out / realization_name(plan, 0)).request();
        double& longest = plan.criteria.benchmark.longest;
        if (last && inconclusive.contains(plan.name) && last->duration >= longest) longest += last->duration;
    }
    std::vector<std::string> names;
    for (const RunPlan& plan : campaign.runs) names.push_back(plan.name);
    ReportFiles(out).remove_ours(names);
}

Request opening_leg(const RunPlan& plan, const Path& out) {
    // Realizations take their legs together, so the longest request is the latest.
    std::optional<Request> latest;
    std::size_t snapshots = 0;
    double finished_to = 0;
    for (int i = 0; i < plan.realizations; ++i) {
        const Path folder = out / realization_name(plan, i);
        std::optional<Request> stored = RunFolder(folder).request();
        if (!stored) continue;
        if (!stored->initial_field.empty())
            stored->initial_field = weakly_canonical(absolute(folder / stored->initial_field)).string();
        snapshots = std::max(snapshots, find_snapshots(folder).size());
        if (JobStatus::read(folder).state == JobStatus::State::finished)
            finished_to = std::max(finished_to, stored->duration);
        if (!latest || stored->duration > latest->duration) latest = std::move(stored);
    }
    if (!latest) return first_leg(plan);
    latest->threads = plan.request.threads;

    RunPlan as_begun = plan;
    as_begun.start_field = latest->initial_field;
    Request leg = first_leg(as_begun);
    // What is finished is never cut short.
    const bool cut_short =
        plan.fixed_duration && leg.duration < latest->duration && finished_to < latest->duration;
    if (latest->duration >= leg.duration && !cut_short) return *latest;
    if (!plan.solver.provides("resume")) return leg;

    // Snapshots are numbered over all legs, so those that exist keep their places.
    std::vector<double> times = latest->snapshot_times;
    times.resize(std::min(times.size(), snapshots));
    for (const double time : leg.snapshot_times) {
        if (times.empty() || time > times.back()) times.push_back(time);
    }
    leg.duration = std::max({leg.duration, finished_to, times.empty() ? 0 : times.back()});
    leg.snapshot_times = times;
    return leg;
}

}  // namespace spherebench::harness
