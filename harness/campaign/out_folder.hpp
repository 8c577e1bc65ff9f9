#pragma once

#include <optional>
#include <string>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Throws InputError if `--out` names something that is neither new nor an empty folder.
void require_unused(const std::optional<std::string>& given);

/// Creates the folder for a command's results, locks it until the program ends, and returns its path.
Path create_out_folder(const std::optional<std::string>& given);

/// The same for a folder that may hold results already.
Path reopen_out_folder(const std::string& given);

/// `name` as the name of a run and its folder: without separators, and never that of a report.
std::string folder_name(const std::string& name);

}  // namespace spherebench::harness
