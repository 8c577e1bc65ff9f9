#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/campaign/manifest.hpp"

namespace spherebench::harness {

/// One part of the protocol, and how the solver met it.
struct Finding {
    enum class Kind { ok, note, missing } kind;
    std::string part;
    std::string text;
};

/// Runs the solver on a short request in the empty `folder`, and again if it says that it can resume. Each
/// run has `timeout` seconds.
std::vector<Finding> try_plugin(const Manifest& solver, const protocol::Request& request, const Path& folder,
                                double timeout);

}  // namespace spherebench::harness
