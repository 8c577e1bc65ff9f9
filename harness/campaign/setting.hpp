#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "spherebench/support/json.hpp"

namespace spherebench::harness {

/// An option that a manifest declares: one of `choices`, or else a number in a range.
struct Setting {
    static Setting read(const Json& json);

    std::string name;
    std::string help;
    /// Null if the solver chooses.
    Json default_value;
    std::vector<std::string> choices;
    double least = -HUGE_VAL;
    double most = HUGE_VAL;
    bool whole = false;

    /// The user's text as a value. Throws InputError, which names `flag` and the valid values.
    Json parse(const std::string& text, const std::string& flag) const;
    std::string valid_values() const;
    std::string default_text() const;
};

}  // namespace spherebench::harness
