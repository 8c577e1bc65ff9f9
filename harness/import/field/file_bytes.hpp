#pragma once

#include <memory>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// All bytes of a file, unpacked if they are gzip. A plain file is mapped, and takes memory only where it is
/// read.
class FileBytes {
public:
    /// `text` may have been saved with a byte-order mark, or as UTF-16. `raw` is never taken for gzip.
    enum Kind { text, raw };

    FileBytes(const Path& file, Kind kind);

    std::string_view bytes() const { return bytes_; }
    /// Gives back the memory of what was read. The bytes stay valid.
    void release() const;

private:
    void map(const Path& file);

    std::shared_ptr<char> mapping_;
    std::size_t mapped_ = 0;
    std::string unpacked_;
    std::string_view bytes_;
};

using SharedBytes = std::shared_ptr<const FileBytes>;

/// The file that another names, with / or a backslash between its folders. Throws InputError if it is no
/// regular file.
Path listed_file(const Path& listing, std::string name);

}  // namespace spherebench::harness
