#pragma once

#include <map>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/results/comparison.hpp"

/// A label says which version of a code gave a run.
namespace spherebench::harness {

/// One line of valid text, without control characters.
std::string as_label(std::string_view text);

/// The labels of runs that we launch, where the user gives none. Make it before they start, as the code may
/// be edited while they run, and before a folder is reopened.
class UsualLabels {
public:
    /// `resumed` is the folder that the campaign goes on with, or empty.
    UsualLabels(const Campaign& campaign, Path resumed);

    /// A resumed run keeps its label, unless it began anew. Otherwise a plugin has `git describe` of its
    /// manifest's folder, and a bundled solver has none.
    std::string of(const RunPlan& plan) const;

private:
    int count_attempts(const RunPlan& plan) const;

    Path resumed_;
    std::map<Path, std::string> described_;
    /// By run: its label, and how often it had begun anew.
    std::map<std::string, std::pair<std::string, int>> earlier_;
};

/// A version for each folder. Its label is that of its runs, with the folder's name where that is needed to
/// tell it from the others.
std::vector<Version> read_versions(const std::vector<std::string>& folders);

/// The runs of all folders. Those that hold the same run under the same label, or under none, get their
/// folder's name in the label. Others stay as they are, as they may be parts of one series.
std::vector<RunResult> read_runs_apart(const std::vector<std::string>& folders);

}  // namespace spherebench::harness
