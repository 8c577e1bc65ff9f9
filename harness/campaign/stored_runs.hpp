#pragma once

#include "spherebench/harness/campaign/campaign.hpp"

/// What `check` learns from the folders that `run` made.
namespace spherebench::harness {

/// How `run` read the files in the folder of one realization. Any other path has the defaults.
ImportOptions stored_import(const Path& folder);

/// A run that was launched, and the options with which it is checked by itself.
struct StoredRun {
    Run run;
    CheckOptions options;
};

/// The runs that the paths hold, if their own requests say how to sort and judge them: where a path is the
/// --out folder of `run`, where no case is given, or where the folders differ in their resolution. Otherwise
/// none.
std::vector<StoredRun> stored_runs(const CheckOptions& options);

}  // namespace spherebench::harness
