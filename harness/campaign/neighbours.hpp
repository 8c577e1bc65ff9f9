#pragma once

#include <map>
#include <string>

#include "spherebench/support/files.hpp"

/// The files beside and below a plugin's manifest, on any of which its solver may depend.
namespace spherebench::harness {

struct Neighbours {
    /// By their paths from the manifest's folder.
    std::map<std::string, std::string> checksums;
    /// False if there were too many, so that the deepest folders are left out.
    bool complete = true;
};

/// Leaves out hidden files, caches, logs and figures, and all that spherebench writes or reads by itself.
Neighbours find_neighbours(const Path& folder);

/// Whether it is a program, a library or a source file.
bool is_code(const Path& file);

}  // namespace spherebench::harness
