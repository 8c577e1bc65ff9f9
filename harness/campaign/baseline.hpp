#pragma once

#include "spherebench/harness/judge/drift.hpp"

namespace spherebench::harness {

Baseline read_baseline(const Path& file);
void write_baseline(const Baseline& baseline, const Path& file);

/// What a baseline keeps of a run, whose folder is given. Throws InputError if the run crashed, was cut
/// short, or has neither settled nor a fixed duration.
BaselineRun bless_run(const RunResult& run, const Path& folder);

}  // namespace spherebench::harness
