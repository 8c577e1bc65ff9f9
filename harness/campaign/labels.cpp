#include "spherebench/harness/campaign/labels.hpp"

#include <algorithm>

#include "spherebench/harness/campaign/resume.hpp"
#include "spherebench/harness/campaign/stored_report.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Empty without git, or outside a repository.
std::string git_describe(const Path& folder) {
    const Path env = find_program("env", folder);
    if (env.empty()) return "";
    // A file system that hangs must not keep the runs from starting.
    constexpr double patience = 20;
    const double deadline = steady_seconds() + patience;
    // In a hook of git, these variables would name another repository than the folder's.
    const auto [exit, output] =
        capture_process({env.string(), "-u", "GIT_DIR", "-u", "GIT_WORK_TREE", "-u", "GIT_INDEX_FILE", "git",
                         "describe", "--tags", "--always", "--dirty"},
                        folder, [&](int) { return interrupt_signal() == 0 && steady_seconds() < deadline; });
    // Any warnings come first.
    return exit.succeeded() && !trim(output).empty() ? as_label(split(trim(output), '\n').back()) : "";
}

Path folder_meant(const std::string& given) {
    const Path path = absolute(Path(given)).lexically_normal();
    return !path.has_filename() || is_regular_file(path) ? path.parent_path() : path;
}

/// Its own name or, if another has that too, its path as it was given.
std::string name_apart(const std::string& folder, const std::vector<std::string>& all) {
    const Path own = folder_meant(folder);
    const bool is_shared = std::ranges::any_of(all, [&](const std::string& other) {
        const Path path = folder_meant(other);
        return path != own && path.filename() == own.filename();
    });
    return as_label(is_shared ? folder : own.filename().string());
}

std::string with_folder(const std::string& label, const std::string& folder) {
    return label.empty() ? folder : fmt::format("{} ({})", label, folder);
}

/// Whether a table would take the two for one run.
bool is_twin(const RunResult& a, const RunResult& b) {
    return a.name == b.name && a.case_name == b.case_name && a.solver == b.solver && a.label == b.label &&
           (std::isnan(a.seed) || a.options.dump() == b.options.dump());
}

}  // namespace

std::string as_label(std::string_view text) {
    std::string line = reports::clean_text(trim(text));
    std::ranges::replace_if(
        line, [](char c) { return c == '\n' || c == '\t'; }, ' ');
    return line;
}

UsualLabels::UsualLabels(const Campaign& campaign, Path resumed) : resumed_(std::move(resumed)) {
    std::vector<RunResult> earlier;
    try {
        if (!resumed_.empty()) earlier = read_report(resumed_ / reports::json_report_name);
    } catch (const InputError&) {
        earlier.clear();  // The last command did not get as far as its report.
    }
    for (const RunPlan& plan : campaign.runs) {
        const Path& folder = plan.solver.folder;
        if (!plan.solver.bundled && !described_.contains(folder)) described_[folder] = git_describe(folder);
        const auto run = std::ranges::find(earlier, plan.name, &RunResult::name);
        if (run != earlier.end() && !run->label.empty())
            earlier_[plan.name] = {run->label, count_attempts(plan)};
    }
}

int UsualLabels::count_attempts(const RunPlan& plan) const {
    return RunFolder(resumed_ / realization_name(plan, 0)).attempts();
}

std::string UsualLabels::of(const RunPlan& plan) const {
    const auto earlier = earlier_.find(plan.name);
    if (earlier != earlier_.end() && earlier->second.second == count_attempts(plan))
        return earlier->second.first;
    return plan.solver.bundled ? "" : described_.at(plan.solver.folder);
}

std::vector<Version> read_versions(const std::vector<std::string>& folders) {
    std::vector<Version> versions;
    std::vector<std::string> given;
    for (const std::string& folder : folders) {
        std::vector<RunResult>& runs = versions.emplace_back(Version{"", read_report(folder)}).runs;
        // An entry without a solver only stands for a run that the baseline has and the results lack.
        std::erase_if(runs, [](const RunResult& run) { return run.solver.empty(); });
        std::vector<std::string> labels;
        for (const RunResult& run : runs) {
            if (!run.label.empty()) add_once(labels, run.label);
        }
        given.push_back(join(labels));
    }
    std::vector<std::string> taken;
    for (std::size_t i = 0; i < folders.size(); ++i) {
        const bool suffices = !given[i].empty() && std::ranges::count(given, given[i]) == 1;
        std::string label = suffices ? given[i] : with_folder(given[i], name_apart(folders[i], folders));
        while (contains(taken, label)) label += fmt::format(" ({})", i + 1);
        taken.push_back(versions[i].label = label);
    }
    return versions;
}

std::vector<RunResult> read_runs_apart(const std::vector<std::string>& folders) {
    std::vector<std::vector<RunResult>> stored;
    stored.reserve(folders.size());
    for (const std::string& folder : folders) stored.push_back(read_report(folder));
    const auto clash = [&](std::size_t i, std::size_t j) {
        return folder_meant(folders[i]) != folder_meant(folders[j]) &&
               std::ranges::find_first_of(stored[i], stored[j], is_twin) != stored[i].end();
    };
    std::vector<RunResult> runs;
    for (std::size_t i = 0; i < folders.size(); ++i) {
        bool needs_name = false;
        for (std::size_t j = 0; j < folders.size(); ++j) needs_name = needs_name || clash(i, j);
        for (RunResult run : stored[i]) {
            // Beside a labelled version of it, a run without a label needs a name too.
            const bool is_nameless =
                run.label.empty() && std::ranges::any_of(stored, [&](const auto& others) {
                    return std::ranges::any_of(others, [&](const RunResult& other) {
                        return other.name == run.name && !other.label.empty();
                    });
                });
            if (needs_name || is_nameless)
                run.label = with_folder(run.label, name_apart(folders[i], folders));
            runs.push_back(std::move(run));
        }
    }
    return runs;
}

}  // namespace spherebench::harness
