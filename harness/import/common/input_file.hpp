#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spherebench/support/files.hpp"

struct gzFile_s;

namespace spherebench::harness {

/// The bytes of a file, or of standard input for "-", unpacked if they are gzip.
class InputFile {
public:
    explicit InputFile(const Path& path);

    /// For messages.
    const std::string& name() const { return name_; }
    /// The block that next() will return.
    std::string_view peek() const { return ahead_; }
    /// A block of even size, unless it is the last; empty at the end.
    std::string next();
    std::string rest();

    bool is_hdf5() const;
    /// A .npy or .npz file.
    bool is_numpy() const;

private:
    void read_ahead();

    std::string name_;
    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> stream_;
    std::string ahead_;
    std::size_t bytes_ = 0;
};

struct Line {
    std::string_view text;
    std::size_t number = 0;
    /// False for a last line without a line end.
    bool ended = true;
};

/// The lines of UTF-8 or UTF-16 text with any kind of line end, as UTF-8.
class LineReader {
public:
    explicit LineReader(InputFile& file);

    /// The start of the text, until next() is called.
    std::string_view head() const { return buffer_; }
    /// The text is valid until the next call.
    std::optional<Line> next();

private:
    bool refill();

    InputFile& file_;
    /// The byte-order mark of UTF-16, if the text is that.
    std::string mark_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t number_ = 0;
    bool after_return_ = false;
};

/// What lies in `folder` and fits a shell pattern, with "f9" before "f10". Each part of the pattern may be
/// one. It finds nothing outside the folder unless it `may_leave`.
std::vector<Path> find_files(const Path& folder, const Path& pattern, bool may_leave = false);

/// A user's text in quotes, cut to a length that suits a message.
std::string excerpt(std::string_view text, std::size_t length = 60);

}  // namespace spherebench::harness
