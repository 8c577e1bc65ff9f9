#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::harness {

/// What fingerprint.json says of the changes that a run's solver went through.
struct RunPast {
    /// What changed while the record was being written, and nobody has vouched for.
    std::vector<std::string> mixed;
    /// What changed, and by the user's word does not change the results.
    std::vector<std::string> vouched;
    /// What else every report on the run must say, each to follow the run's name.
    std::vector<std::string> notes;

    static RunPast read(const Json& fingerprint);
    /// Adds notes, and a doubt if two solvers wrote the record.
    void add_to(Evidence& evidence, const std::string& run_name) const;
};

/// The doubt about a record that two solvers wrote. `fact` is the start of its first sentence.
std::string doubt_of_two_solvers(const std::string& fact);

/// Whether a run's messages, of this or an earlier release, say that two solvers wrote its record.
bool tells_of_two_solvers(const std::vector<std::string>& messages);

/// The names as a list for a sentence, of which only the first few are spelt out.
std::string list_of_changes(const std::vector<std::string>& names);

}  // namespace spherebench::harness
