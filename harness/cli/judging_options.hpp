#pragma once

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/harness/cli/command.hpp"

namespace spherebench::harness {

/// Those that say what was simulated, and where the results go. The judging flags include them.
void add_set_up_flags(Command& command, JudgingOptions& options);
void add_judging_flags(Command& command, JudgingOptions& options);

/// Writes the reports, prints the verdict as the options ask, and returns the exit status.
int publish_results(std::vector<Draft> runs, const JudgingOptions& options, const Path& out);

/// A flag's value such as 0.05 or 5%. Throws InputError unless it is above 0 and at most 1.
double read_fraction(const std::string& flag, const std::string& text);

}  // namespace spherebench::harness
