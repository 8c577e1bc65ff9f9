#include "spherebench/harness/campaign/checksum.hpp"

#include <fmt/core.h>
#include <lzma.h>
#include <sys/stat.h>

#include <cmath>
#include <ctime>
#include <fstream>
#include <map>
#include <mutex>

namespace spherebench::harness {
namespace {

std::uint64_t add_to_checksum(std::string_view bytes, std::uint64_t sum) {
    return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), sum);
}

std::string read_checksum(const Path& file) {
    std::ifstream stream(file, std::ios::binary);
    std::string block(1 << 16, '\0');
    std::uint64_t sum = 0;
    while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0)
        sum = add_to_checksum({block.data(), static_cast<std::size_t>(stream.gcount())}, sum);
    return stream.eof() ? fmt::format("{:016x}", sum) : stamp_of(file);
}

}  // namespace

std::string checksum_of_text(std::string_view text) {
    return fmt::format("{:016x}", add_to_checksum(text, 0));
}

std::string checksum_of(const Path& file) {
    // A file system may keep whole seconds, so a file that is younger can change again unseen.
    constexpr double youngest_remembered = 3;
    const double changed = time_of_change(file);
    if (!(changed < static_cast<double>(std::time(nullptr)) - youngest_remembered))
        return read_checksum(file);

    static std::mutex mutex;
    static std::map<std::string, std::string> remembered;
    const std::lock_guard lock(mutex);
    std::string& checksum = remembered[fmt::format("{} {} {}", changed, stamp_of(file), file.string())];
    if (checksum.empty()) checksum = read_checksum(file);
    return checksum;
}

std::string stamp_of(const Path& file) {
    std::error_code error;
    const auto time = last_write_time(file, error).time_since_epoch().count();
    return error ? absent_file : fmt::format("{} {}", file_size(file, error), time);
}

double time_of_change(const Path& file) {
    struct stat facts {};
    if (::stat(file.c_str(), &facts) != 0) return NAN;
    return static_cast<double>(facts.st_ctim.tv_sec) + 1e-9 * static_cast<double>(facts.st_ctim.tv_nsec);
}

}  // namespace spherebench::harness
