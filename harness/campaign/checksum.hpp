#pragma once

#include <string>
#include <string_view>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// Stands for the checksum of a file that is not there.
inline constexpr const char* absent_file = "absent";

std::string checksum_of_text(std::string_view text);

/// Of a file's contents; its stamp if it cannot be read, as a program that may only be run. A large file is
/// read once, for as long as it stays as it is.
std::string checksum_of(const Path& file);

/// A file's size and time.
std::string stamp_of(const Path& file);

/// When the file was last written or renamed, in seconds since 1970; NaN if it is not there.
double time_of_change(const Path& file);

}  // namespace spherebench::harness
