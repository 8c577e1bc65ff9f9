#pragma once

#include "spherebench/harness/campaign/criteria.hpp"

namespace spherebench::harness {

struct CheckOptions : JudgingOptions {
    std::vector<std::string> paths;
    std::string case_name;
    std::vector<std::string> fields;
    std::optional<std::string> name;
    bool join = false;
    bool steady = false;
    /// The import options as they were given, by their place in import_flags().
    std::map<std::size_t, std::string> import;
};

/// Sorts results that exist into runs and realizations, and judges each run.
std::vector<Draft> judge_offers(const CheckOptions& options);

}  // namespace spherebench::harness
