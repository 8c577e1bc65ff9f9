#include "spherebench/harness/campaign/stored_runs.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "spherebench/harness/campaign/stored_report.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::set<Path> entries_of(const Path& folder) {
    std::error_code no_folder;
    return {std::filesystem::directory_iterator(folder, no_folder), {}};
}

/// That of the first realization; none if the path is not the folder of a run.
std::optional<protocol::Request> request_of_run(const Path& path) {
    return RunFolder(RunFolder(path).realizations().front()).request();
}

/// The manifests of the job's solver that lie beside a file which its command names.
std::vector<Manifest> manifests_near(const Job& job) {
    std::set<Path> files;
    for (const Path word : job.command) {
        if (word.is_absolute()) files.merge(entries_of(word.parent_path()));
    }
    std::vector<Manifest> found;
    for (const Path& file : files) {
        try {
            std::error_code ignored;
            if (file.extension() != ".json" || !is_regular_file(file, ignored)) continue;
            if (Manifest one = read_manifest(file); one.name == job.solver) found.push_back(std::move(one));
        } catch (const InputError&) {
            continue;  // Most JSON files are no manifests.
        }
    }
    return found;
}

/// Earlier releases did not record a plugin's `import`, so its manifest is read again.
Json import_of_earlier_release(const Job& job, const Path& folder) {
    if (contains(bundled_names(), job.solver)) return Json::object();
    const std::vector<Manifest> found = manifests_near(job);
    const auto is_like_first = [&](const Manifest& one) {
        return one.import.dump() == found[0].import.dump();
    };
    if (!found.empty() && std::ranges::all_of(found, is_like_first)) return found.front().import;
    if (!exists(folder / protocol::history_name)) {
        fmt::print(stderr,
                   "{}: an earlier release made this run, and did not record how its files are read. Repeat "
                   "`run` with --resume to record that, or give the options of the manifest's \"import\" as "
                   "flags.\n",
                   printable(folder.string()));
    }
    return Json::object();
}

/// The runs in the --out folder of `run`; none for any other path.
std::vector<Path> runs_within(const Path& out) {
    if (request_of_run(out) || exists(out / protocol::history_name)) return {};
    std::vector<std::tuple<std::string, double, double, Path>> sorted;
    for (const Path& folder : entries_of(out)) {
        if (const auto request = request_of_run(folder))
            sorted.emplace_back(request->case_name, request->galileo, request->resolution, folder);
    }
    std::ranges::sort(sorted);
    std::vector<Path> folders(sorted.size());
    std::ranges::transform(sorted, folders.begin(), [](const auto& one) { return std::get<Path>(one); });
    if (folders.empty() || !exists(out / reports::json_report_name)) return folders;
    for (const RunResult& run : read_report(out)) {
        if (std::ranges::count(folders, out / run.name) > 0) continue;
        throw InputError(
            "{}: its report lists the run {}, whose files are missing. Repeat `run` with --resume, or name "
            "the "
            "folders of the other runs",
            out.string(), run.name);
    }
    return folders;
}

Run describe_stored_run(const Path& folder, const protocol::Request& request) {
    const Path whole = canonical(folder);
    if (exists(whole.parent_path() / reports::json_report_name)) {
        for (const RunResult& run : read_report(whole.parent_path())) {
            if (run.name != whole.filename()) continue;
            Run described = static_cast<const Run&>(run);
            described.log_tail.clear();
            return described;
        }
    }
    const std::optional<Job> job = Job::read(RunFolder(folder).realizations().front());
    Run run{.name = whole.filename().string(),
            .case_name = request.case_name,
            .solver = job ? job->solver : "results",
            .resolution = request.resolution,
            .set_up = SetUp::of(request),
            .options = masked_options(request.options),
            .seed = static_cast<double>(request.seed)};
    if (contains(bundled_names(), run.solver)) find_solver(run.solver).describe(run);
    return run;
}

/// A list may repeat what the runs state, but it may not contradict them.
void require_listed(const char* flag, const std::vector<double>& given, double stated, const Path& folder) {
    if (given.empty() || std::ranges::count(given, stated) > 0) return;
    throw InputError("{}: was run with {} {:g}, which the flag does not list. Leave the flag out",
                     folder.string(), flag, stated);
}

StoredRun stored_run(const Path& folder, const CheckOptions& given) {
    const std::optional<protocol::Request> request = request_of_run(folder);
    if (!request) {
        throw InputError("{}: is not a folder that `run` made, so it does not state its case. {}",
                         folder.string(), given.case_name.empty() ? "Give --case" : "Check it by itself");
    }
    require_listed("--resolution", given.resolutions, request->resolution, folder);
    require_listed("--reynolds", given.reynolds, request->reynolds, folder);
    StoredRun stored{describe_stored_run(folder, *request), given};
    stored.run.solver = given.name.value_or(stored.run.solver);
    CheckOptions& options = stored.options;
    options.paths = {folder.string()};
    options.resolutions.clear();
    if (options.case_name.empty()) options.case_name = request->case_name;
    if (request->is_fixed()) {
        options.reynolds = {request->reynolds};
    } else {
        options.galileo = given.galileo.value_or(request->galileo);
        options.density_ratio = given.density_ratio.value_or(request->density_ratio);
        if (request->has_torque()) options.torque = given.torque.value_or(request->torque);
    }
    return stored;
}

}  // namespace

ImportOptions stored_import(const Path& folder) {
    const std::optional<protocol::Request> request = RunFolder(folder).request();
    const std::optional<Job> job = request ? Job::read(folder) : std::nullopt;
    if (!job) return {};
    const bool is_recorded = job->import.type() != Json::Type::null;
    return Manifest{.import = is_recorded ? job->import : import_of_earlier_release(*job, folder)}.import_for(
        *request);
}

std::vector<StoredRun> stored_runs(const CheckOptions& options) {
    if (options.join && !options.case_name.empty()) return {};
    std::vector<Path> folders;
    bool has_out_folder = false;
    for (const Path path : options.paths) {
        const std::vector<Path> within = runs_within(path);
        has_out_folder = has_out_folder || !within.empty();
        folders.insert(folders.end(), within.begin(), within.end());
        if (within.empty()) folders.push_back(path);
    }
    std::set<double> resolutions;
    std::set<std::string> cases;
    for (const Path& folder : folders) {
        if (const auto request = request_of_run(folder)) {
            resolutions.insert(request->resolution);
            cases.insert(request->case_name);
        }
    }
    const bool is_sweep = resolutions.size() > 1 && options.resolutions.empty();
    if (!has_out_folder && !is_sweep && !options.case_name.empty()) return {};
    if (cases.size() > 1 && !options.case_name.empty()) {
        throw InputError("the runs are of the cases {}. Leave --case out, and each is judged as its own",
                         join({cases.begin(), cases.end()}));
    }
    std::vector<StoredRun> runs;
    runs.reserve(folders.size());
    for (const Path& folder : folders) runs.push_back(stored_run(folder, options));
    return runs;
}

}  // namespace spherebench::harness
