#pragma once

#include <string>

namespace spherebench::harness {

std::string version();
std::string compiler();

/// The processor, memory and system that this program runs on.
std::string machine();

/// The commit that was built, with "-dirty" if its files were changed; or "unknown".
std::string commit();

}  // namespace spherebench::harness
