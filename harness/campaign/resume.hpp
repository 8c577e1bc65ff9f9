#pragma once

#include "spherebench/harness/campaign/run_plan.hpp"

/// What --resume makes of a folder. Its record is the runs' own request.json and status.json.
namespace spherebench::harness {

/// The folder of a run's realization, relative to the folder of results.
std::string realization_name(const RunPlan& plan, int index);

/// Throws InputError, and says how, if `out` holds a run that the campaign lacks, or one whose request
/// differs in more than its duration and threads. If `keep_threads`, each run takes the threads that it had.
/// Changes no file.
void require_resumable(Campaign& campaign, const Path& out, bool keep_threads);

/// Lets the runs that the last report called inconclusive go past their cap, and removes our reports, which
/// would be stale.
void reopen(Campaign& campaign, const Path& out);

/// The leg with which a run begins or goes on: the one that was under way, unless the duration has changed.
protocol::Request opening_leg(const RunPlan& plan, const Path& out);

}  // namespace spherebench::harness
