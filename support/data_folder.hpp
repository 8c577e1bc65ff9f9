#pragma once

#include "spherebench/support/files.hpp"

namespace spherebench {

/// share/spherebench beside the folder of the running program, with `reference` and `solvers` in it.
Path data_folder();

}  // namespace spherebench
