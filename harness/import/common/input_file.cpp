#include "spherebench/harness/import/common/input_file.hpp"

#include <glob.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

using namespace std::string_view_literals;

constexpr unsigned block_bytes = 1 << 16;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

[[noreturn]] void refuse_size(const std::string& name) {
    throw InputError("{}: is larger than the limit of {} GiB. Write fewer rows, or a part of the field", name,
                     limit::file_bytes >> 30);
}

void refuse_other_containers(std::string_view start, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> containers{{
        {"PK\x03\x04", "a zip archive or a workbook. Unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "a workbook. Save the sheet as CSV"},
        {"\xFD\x37zXZ", "packed with xz. Unpack it; only gzip is read"},
        {"BZh91AY", "packed with bzip2. Unpack it; only gzip is read"},
        {"\x28\xB5\x2F\xFD", "packed with zstd. Unpack it; only gzip is read"},
        {"\xFF\xFE\0\0"sv, "UTF-32 text. Save it as UTF-8"},
    }};
    for (const auto& [magic, what] : containers) {
        if (start.starts_with(magic)) throw InputError("{}: is {}", name, what);
    }
}

}  // namespace

InputFile::InputFile(const Path& path)
    : name_(path == "-" ? "standard input" : path.string()),
      stream_(path == "-" ? gzdopen(::dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe"), gzclose) {
    if (!stream_) throw InputError("{}: cannot be read: {}. Check the path", name_, std::strerror(errno));
    std::error_code not_regular;
    if (file_size(path, not_regular) > limit::file_bytes && !not_regular) refuse_size(name_);
    read_ahead();
    if (!is_numpy()) refuse_other_containers(ahead_, name_);
}

void InputFile::read_ahead() {
    ahead_.resize(block_bytes);
    const int count = gzread(stream_.get(), ahead_.data(), block_bytes);
    int status = Z_OK;
    gzerror(stream_.get(), &status);
    if (status == Z_ERRNO)
        throw InputError("{}: cannot be read: {}. Check the path", name_, std::strerror(errno));
    if (count < 0 || status != Z_OK)
        throw InputError("{}: its gzip data are damaged or cut off. Copy or pack it again", name_);
    ahead_.resize(static_cast<std::size_t>(count));
    bytes_ += ahead_.size();
    if (bytes_ > limit::file_bytes) refuse_size(name_);
    if (bytes_ <= limit::small_file_bytes || gzdirect(stream_.get()) != 0) return;
    const auto packed = gzoffset(stream_.get());
    if (packed > 0 && bytes_ / limit::inflation > static_cast<std::size_t>(packed)) {
        throw InputError("{}: unpacks to more than the limit of {} times its size. If it is right, unpack it",
                         name_, limit::inflation);
    }
}

bool InputFile::is_hdf5() const {
    return peek().starts_with("\x89HDF\r\n") || is_hdf5_file(name_);
}

bool InputFile::is_numpy() const {
    // A zip archive names its first entry at byte 30, and gives the length of that name at byte 26.
    const bool is_zip = peek().starts_with("PK\x03\x04") && peek().size() > 30;
    return is_zip ? peek().substr(30, static_cast<unsigned char>(peek()[26])).ends_with(".npy")
                  : peek().starts_with("\x93NUMPY");
}

std::string InputFile::next() {
    std::string block = std::exchange(ahead_, {});
    if (block.size() == block_bytes) read_ahead();
    return block;
}

std::string InputFile::rest() {
    std::string all;
    std::error_code not_regular;
    const std::uintmax_t size = file_size(Path(name_), not_regular);
    if (!not_regular) all.reserve(size);
    while (!ahead_.empty()) all += next();
    return all;
}

LineReader::LineReader(InputFile& file) : file_(file), mark_(utf16_mark(file.peek())) {
    refill();
    if (static_cast<std::size_t>(std::count(buffer_.begin(), buffer_.end(), '\0')) > buffer_.size() / 20 + 4)
        throw InputError(
            "{}: holds zero bytes, so it is not text, or is UTF-16 without a byte-order mark. Give a UTF-8 "
            "text, HDF5 or NumPy file",
            file.name());
}

bool LineReader::refill() {
    std::string block = file_.next();
    if (block.empty()) return false;
    if (!mark_.empty()) block = decode_text(mark_ + block);
    if (after_return_ || block.find('\r') != std::string::npos) {
        std::size_t kept = 0;
        for (const char c : block) {
            if (c != '\n' || !after_return_) block[kept++] = c == '\r' ? '\n' : c;
            after_return_ = c == '\r';
        }
        block.resize(kept);
    }
    buffer_.erase(0, std::exchange(position_, 0));
    buffer_ += block;
    return true;
}

std::optional<Line> LineReader::next() {
    std::size_t end = buffer_.find('\n', position_);
    while (end == std::string::npos && buffer_.size() - position_ <= limit::line_bytes && refill())
        end = buffer_.find('\n');
    if (position_ == buffer_.size()) return std::nullopt;
    Line line{std::string_view(buffer_).substr(position_, end - position_), ++number_,
              end != std::string::npos};
    if (line.text.size() > limit::line_bytes) {
        throw InputError("{}:{}: is longer than the limit of {} bytes. Write one row a line", file_.name(),
                         number_, limit::line_bytes);
    }
    position_ = line.ended ? end + 1 : buffer_.size();
    // Files that were joined keep their marks.
    while (line.text.starts_with(utf8_mark)) line.text.remove_prefix(utf8_mark.size());
    return line;
}

std::vector<Path> find_files(const Path& folder, const Path& pattern, bool may_leave) {
    // The folder is no pattern, whatever its name holds.
    std::string literal;
    for (const char c : folder.native()) literal += c == '/' ? std::string{c} : std::string{'\\', c};
    glob_t found{};
    ::glob((literal / pattern.lexically_normal()).c_str(), 0, nullptr, &found);
    std::vector<Path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    ::globfree(&found);
    std::erase_if(files, [&](const Path& file) {
        const Path within = file.lexically_relative(folder).lexically_normal();
        return !may_leave && (within.empty() || within == "." || *within.begin() == "..");
    });
    std::sort(files.begin(), files.end(), [](const Path& a, const Path& b) {
        return a.native().size() != b.native().size() ? a.native().size() < b.native().size() : a < b;
    });
    return files;
}

std::string excerpt(std::string_view text, std::size_t length) {
    std::string shown = valid_utf8(text.substr(0, length));
    std::replace(shown.begin(), shown.end(), '\0', '?');
    return '"' + shown + (text.size() > length ? "...\"" : "\"");
}

}  // namespace spherebench::harness
