#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <array>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/vtk_file.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness::vtk {
namespace {

[[noreturn]] void refuse(const std::string& place, const char* problem) {
    throw InputError("{} {}. Write or copy the file again", place, problem);
}

constexpr auto sextets = [] {
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<int, 256> table{};
    table.fill(-1);
    for (int i = 0; i < 64; ++i) table[static_cast<unsigned char>(alphabet[i])] = i;
    return table;
}();

/// Raw or base64 bytes. VTK may pad the counts before the data, so padding does not end them.
class Bytes {
public:
    Bytes(std::string_view data, bool base64, const std::string& place)
        : rest_(data), base64_(base64), place_(place) {}

    std::string take(std::size_t count) {
        if (count > rest_.size()) refuse(place_, "is cut off");
        std::string bytes(base64_ ? std::string_view() : rest_.substr(0, count));
        rest_.remove_prefix(bytes.size());
        bytes.reserve(count);
        while (bytes.size() < count) {
            if (rest_.empty()) refuse(place_, "is cut off");
            decode(rest_.front(), bytes);
            rest_.remove_prefix(1);
        }
        return bytes;
    }

    std::size_t take_count(NumberType type) { return type.bits(take(type.bytes).data()); }

private:
    void decode(char c, std::string& bytes) {
        const int sextet = sextets[static_cast<unsigned char>(c)];
        if (sextet < 0) {
            if (c == '=') held_ = 0;
            if (c != '=' && c != ' ' && (c < '\t' || c > '\r')) refuse(place_, "is cut off, or not base64");
            return;
        }
        bits_ = (bits_ << 6 | static_cast<unsigned>(sextet)) & 0xFFFF;
        held_ += 6;
        if (held_ < 8) return;
        held_ -= 8;
        bytes.push_back(static_cast<char>(bits_ >> held_));
    }

    std::string_view rest_;
    bool base64_;
    const std::string& place_;
    unsigned bits_ = 0;
    int held_ = 0;
};

/// Whether the block unpacked to exactly `size` bytes.
bool unpack_block(const std::string& compressor, const std::string& block, char* out, std::size_t size) {
    const auto* const from = reinterpret_cast<const unsigned char*>(block.data());
    auto* const to = reinterpret_cast<unsigned char*>(out);
    if (compressor == "vtkZLibDataCompressor") {
        uLongf written = size;
        return uncompress(to, &written, from, block.size()) == Z_OK && written == size;
    }
    if (compressor == "vtkLZ4DataCompressor") {
        return std::max(size, block.size()) < LZ4_MAX_INPUT_SIZE &&
               LZ4_decompress_safe(block.data(), out, static_cast<int>(block.size()),
                                   static_cast<int>(size)) == static_cast<int>(size);
    }
    std::uint64_t memory = 128 << 20;
    std::size_t read = 0;
    std::size_t written = 0;
    return lzma_stream_buffer_decode(&memory, 0, nullptr, from, &read, block.size(), to, &written, size) ==
               LZMA_OK &&
           written == size;
}

}  // namespace

std::string unpack(std::string_view data, const Packing& packing, std::size_t size,
                   const std::string& place) {
    Bytes bytes(data, packing.base64, place);
    const char* const wrong_size = "does not have the size of its grid";
    if (packing.compressor.empty()) {
        if (bytes.take_count(packing.header) != size) refuse(place, wrong_size);
        return bytes.take(size);
    }
    if (packing.compressor != "vtkZLibDataCompressor" && packing.compressor != "vtkLZ4DataCompressor" &&
        packing.compressor != "vtkLZMADataCompressor") {
        throw InputError("{} is packed by {}. Write it with zlib, LZ4 or LZMA", place,
                         excerpt(packing.compressor));
    }
    const std::size_t blocks = bytes.take_count(packing.header);
    const std::size_t usual = bytes.take_count(packing.header);
    const std::size_t last = bytes.take_count(packing.header);
    std::vector<std::size_t> packed;
    while (packed.size() < blocks) packed.push_back(bytes.take_count(packing.header));

    // None of the three packs tighter, so a short file cannot claim much memory.
    constexpr std::size_t tightest = 10'000;
    std::string result;
    for (std::size_t i = 0; i < blocks; ++i) {
        const std::size_t length = i + 1 == blocks && last > 0 ? last : usual;
        const std::string block = bytes.take(packed[i]);
        if (length > size - result.size() || length / tightest > block.size()) refuse(place, wrong_size);
        const std::size_t start = result.size();
        result.resize(start + length);
        if (!unpack_block(packing.compressor, block, result.data() + start, length))
            refuse(place, "is damaged");
    }
    if (result.size() != size) refuse(place, wrong_size);
    return result;
}

}  // namespace spherebench::harness::vtk
