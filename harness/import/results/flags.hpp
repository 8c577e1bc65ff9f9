#pragma once

#include <functional>

#include "spherebench/harness/import/common/options.hpp"

namespace spherebench::harness {

/// An import option, which is a flag of `check` and a key of a manifest's `import`.
struct ImportFlag {
    /// Without its dashes.
    const char* name;
    /// What stands for its value in the help.
    const char* kind;
    const char* help;
    /// Throws InputError, whose message is the remedy alone.
    void (*store)(ImportOptions& options, const std::string& text);
    /// Whether `check` takes a list of values, one for each path.
    bool per_path = false;
};

const std::vector<ImportFlag>& import_flags();

/// A manifest's `import`. Each value passes through `fill`, if there is one.
ImportOptions read_import_options(const Json& json, const std::function<std::string(std::string)>& fill = {});

}  // namespace spherebench::harness
