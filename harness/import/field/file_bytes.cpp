#include "spherebench/harness/import/field/file_bytes.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {

FileBytes::FileBytes(const Path& file, Kind kind) {
    map(file);
    if (kind == raw) return;
    if (bytes_.starts_with("\x1F\x8B")) bytes_ = unpacked_ = InputFile(file).rest();
    const std::string_view start = bytes_.substr(0, 4);
    if (start.starts_with("\xEF\xBB\xBF")) {
        bytes_.remove_prefix(3);
    } else if (decode_text(start) != start) {
        bytes_ = unpacked_ = decode_text(bytes_);
    }
}

void FileBytes::map(const Path& file) {
    std::error_code problem;
    const std::size_t size = file_size(file, problem);
    if (problem) throw InputError("{}: cannot be read: {}. Check the path", file.string(), problem.message());
    if (size > limit::file_bytes) {
        throw InputError("{}: is larger than the limit of {} GiB. Write a part of the field", file.string(),
                         limit::file_bytes >> 30);
    }
    if (size == 0) return;
    const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
    void* const start =
        descriptor < 0 ? MAP_FAILED : ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    const int cause = errno;
    ::close(descriptor);
    if (start == MAP_FAILED)
        throw InputError("{}: cannot be read: {}. Check the path", file.string(), std::strerror(cause));
    mapping_.reset(static_cast<char*>(start), [size](char* first) { ::munmap(first, size); });
    mapped_ = size;
    bytes_ = {mapping_.get(), size};
}

void FileBytes::release() const {
    if (mapping_) ::madvise(mapping_.get(), mapped_, MADV_DONTNEED);
}

Path listed_file(const Path& listing, std::string name) {
    std::replace(name.begin(), name.end(), '\\', '/');
    const Path folder = listing.has_parent_path() ? listing.parent_path() : ".";
    std::error_code unreachable;
    if (is_regular_file(folder / name, unreachable)) return folder / name;
    throw InputError(
        "{}: the file {} that it lists is missing. Copy it together with all the files that it lists",
        listing.string(), excerpt(name, 200));
}

}  // namespace spherebench::harness
