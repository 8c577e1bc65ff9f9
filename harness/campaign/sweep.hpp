#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/campaign/manifest.hpp"

namespace spherebench::harness {

/// Lists multiply, so a slip could ask for more runs than anyone means to wait for.
inline constexpr std::size_t most_swept_runs = 1000;

/// One combination of the values that `--set NAME=a,b` lists.
struct Variant {
    /// KEY=VALUE, each with one value.
    std::vector<std::string> assignments;
    /// By swept option, in the manifest's order: its key, and what it adds to a run's name, as in "-cfl-0.3".
    std::vector<std::pair<std::string, std::string>> suffixes;

    /// All that tells it from the other variants, but for an option that the name holds already.
    std::string suffix(const std::string& without = "") const;
};

/// Only an option that the solver declares is swept, and without a list there is one variant. Throws
/// InputError if they make too many runs, at `runs_each` for a variant.
std::vector<Variant> sweep_settings(const Manifest& solver, const std::vector<std::string>& assignments,
                                    std::size_t runs_each);

}  // namespace spherebench::harness
