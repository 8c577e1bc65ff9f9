#pragma once

#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

namespace spherebench {

/// Whether the file has HDF5's signature, at its start or after a user block.
bool is_hdf5_file(const Path& file);

/// The paths of an HDF5 file's datasets, in alphabetical order. Throws InputError for more than `limit`.
std::vector<std::string> list_datasets(const Path& file, std::size_t limit);

}  // namespace spherebench
