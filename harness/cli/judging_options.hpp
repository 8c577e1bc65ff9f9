#pragma once

#include "spherebench/harness/campaign/criteria.hpp"
#include "spherebench/harness/cli/command.hpp"

namespace spherebench::harness {

/// The flags that say what was simulated, and those that say where the results go.
void add_set_up_flags(Command& command, JudgingOptions& options);
void add_output_flags(Command& command, JudgingOptions& options);
/// All flags that `run` and `check` share, which include both of those groups.
void add_judging_flags(Command& command, JudgingOptions& options);

/// Writes the reports, prints the verdict as the options ask, and returns the exit status.
int publish_results(std::vector<Draft> runs, const JudgingOptions& options, const Path& out);

/// A flag's value such as 0.05 or 5%. Throws InputError unless it is above 0 and at most 1.
double read_fraction(const std::string& flag, const std::string& text);

}  // namespace spherebench::harness
