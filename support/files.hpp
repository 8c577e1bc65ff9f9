#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace spherebench {

using Path = std::filesystem::path;

/// The version that every JSON and HDF5 file of ours carries as `format`.
inline constexpr int file_format = 1;

/// Refuses, by name, a file of a format that this release does not know.
void require_known_format(double format, const Path& file);

/// The whole file. Throws InputError if it cannot be read or is larger than `limit` bytes.
std::string read_file(const Path& file, std::size_t limit);

/// The last `lines` lines of a file of any size; empty if it cannot be read.
std::string read_tail(const Path& file, std::size_t lines);

/// Writes the file whole or not at all, through a link, and keeps its mode. A failure throws a WriteError.
void write_file(const Path& file, std::string_view text);

/// The name under which `file` is written until publish() gives it its own.
Path partial_name(const Path& file);

/// Flushes partial_name(file) to the disk and renames it to `file`, whose mode it takes.
void publish(const Path& file);

/// A new folder for temporary files, which is removed with this object.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const Path& path() const { return path_; }
    Path operator/(const Path& name) const { return path_ / name; }

private:
    Path path_;
};

/// Throws "cannot write FILE: CAUSE", with the cause from errno.
[[noreturn]] void throw_write_error(const Path& file);

}  // namespace spherebench
