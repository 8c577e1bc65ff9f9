#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "spherebench/harness/cli/command.hpp"
#include "spherebench/metrics/quantity.hpp"

namespace spherebench::harness {

struct Baseline;

/// The flags that `run` and `check` share, as the user gave them.
struct JudgingOptions {
    std::optional<std::string> out;
    bool json = false;
    std::optional<std::string> tolerance;
    std::optional<std::string> reference;
    std::optional<double> galileo;
    std::optional<double> density_ratio;
    std::vector<double> resolutions;
    std::set<metrics::Data> required;
    /// Read at once, so that a bad file never costs a run.
    std::shared_ptr<const Baseline> baseline;
};

void add_judging_flags(Command& command, JudgingOptions& options);

/// A flag's value such as 0.05 or 5%. Throws InputError unless it is above 0 and at most 1.
double read_fraction(const std::string& flag, const std::string& text);

}  // namespace spherebench::harness
