#pragma once

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/harness/import/field/formats.hpp"

namespace spherebench::testing {

/// Runs a script of this folder, in another.
inline void run_script(const Path& folder, const std::string& name, std::vector<std::string> words = {"."}) {
    words.insert(words.begin(), {"/usr/bin/python3", "-B", SPHEREBENCH_SOURCE_DIR "/tests/fields/" + name});
    const Outcome outcome = execute(folder, words);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
}

/// The last field of a file.
inline harness::StoredField read_field(const Path& file, const harness::FieldOptions& options = {}) {
    return read_instant(harness::list_instants(file).back(), options);
}

}  // namespace spherebench::testing
