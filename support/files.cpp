#include "spherebench/support/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <tuple>

#include "spherebench/support/error.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench {

void require_known_format(double format, const Path& file) {
    if (format != file_format) {
        throw InputError("{}: has format {}, but this release reads format {}. {}", file.string(), format,
                         file_format, format > file_format ? "Upgrade spherebench" : "Correct the number");
    }
}

std::string read_file(const Path& file, std::size_t limit) {
    std::ifstream stream(file, std::ios::binary);
    std::string text;
    std::array<char, 1 << 16> block{};
    while (stream) {
        stream.read(block.data(), block.size());
        text.append(block.data(), static_cast<std::size_t>(stream.gcount()));
        if (text.size() > limit) {
            throw InputError("{}: is larger than the limit of {} bytes. Check that it is the right file",
                             file.string(), limit);
        }
    }
    if (!stream.eof()) {
        throw InputError("{}: cannot be read: {}. Check the path", file.string(), std::strerror(errno));
    }
    return text;
}

std::string read_tail(const Path& file, std::size_t lines) {
    constexpr std::streamoff window = 1 << 14;
    std::ifstream stream(file, std::ios::binary | std::ios::ate);
    if (!stream) return "";
    std::string text(window, '\0');
    stream.seekg(std::max<std::streamoff>(0, stream.tellg() - window));
    stream.read(text.data(), window);
    text.resize(static_cast<std::size_t>(stream.gcount()));
    for (std::size_t end = text.size(); end > 1; --end) {
        if (text[end - 2] == '\n' && --lines == 0) return text.substr(end - 1);
    }
    return text;
}

void write_file(const Path& file, std::string_view text) {
    // As many links as Linux follows.
    constexpr int most_links = 40;
    Path target = file;
    std::error_code ignored;
    for (int links = 0; is_symlink(target, ignored); ++links) {
        if (links == most_links) throw WriteError(file.string(), std::strerror(ELOOP));
        target = target.parent_path() / read_symlink(target);
    }
    if (exists(target, ignored) && !is_regular_file(target, ignored))
        throw WriteError(file.string(), "it is not a regular file");
    std::ofstream stream(partial_name(target), std::ios::binary);
    stream.write(text.data(), static_cast<std::streamsize>(text.size()));
    stream.close();
    if (!stream) throw_write_error(target);
    publish(target);
}

Path partial_name(const Path& file) {
    // A name that no user's file is likely to have.
    return file.parent_path() / ("." + file.filename().string() + ".spherebench.partial");
}

void publish(const Path& file) {
    const Path partial = partial_name(file);
    const int descriptor = ::open(partial.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) throw_write_error(file);
    if (struct stat old{}; ::lstat(file.c_str(), &old) == 0 && S_ISREG(old.st_mode)) {
        // Failures are ignored: only root may change a file's owner, and some file systems keep neither
        // owners nor modes.
        if (::fchown(descriptor, old.st_uid, old.st_gid) != 0)
            std::ignore = ::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid);
        ::fchmod(descriptor, old.st_mode & ALLPERMS);
    }
    const bool flushed = ::fsync(descriptor) == 0 || errno == EINVAL;
    ::close(descriptor);
    if (!flushed || ::rename(partial.c_str(), file.c_str()) != 0) throw_write_error(file);
}

TemporaryFolder::TemporaryFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "spherebench-XXXXXX").string();
    if (::mkdtemp(name.data()) == nullptr) throw_write_error(name);
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void throw_write_error(const Path& file) {
    const std::string cause = std::strerror(errno);
    ::unlink(partial_name(file).c_str());
    throw WriteError(file.string(), cause);
}

}  // namespace spherebench
