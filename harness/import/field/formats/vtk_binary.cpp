#include "spherebench/harness/import/field/formats/vtk_binary.hpp"

#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <array>

#include "spherebench/harness/import/common/input_file.hpp"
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

    void require(std::size_t count) const {
        if (count > rest_.size()) refuse(place_, "is cut off");
    }

    std::string take(std::size_t count) {
        require(count);
        std::string bytes(base64_ ? std::string_view() : rest_.substr(0, count));
        rest_.remove_prefix(bytes.size());
        std::size_t filled = bytes.size();
        bytes.resize(count);
        while (filled < count) {
            if (held_ == 0) filled += decode_groups(bytes.data() + filled, count - filled);
            if (filled == count) break;
            require(1);
            if (decode(rest_.front(), bytes[filled])) ++filled;
            rest_.remove_prefix(1);
        }
        return bytes;
    }

    std::size_t take_count(NumberType type) { return type.bits(take(type.bytes).data()); }

private:
    /// Decodes plain groups of four characters, and returns how many bytes they gave.
    std::size_t decode_groups(char* out, std::size_t room) {
        const std::string_view text = rest_;
        std::size_t groups = 0;
        for (; groups < std::min(room / 3, text.size() / 4); ++groups) {
            const auto sextet = [&](int i) {
                return sextets[static_cast<unsigned char>(text[4 * groups + i])];
            };
            const int bits = sextet(0) * (1 << 18) | sextet(1) * (1 << 12) | sextet(2) * (1 << 6) | sextet(3);
            if (bits < 0) break;
            for (int i = 0; i < 3; ++i) out[3 * groups + i] = static_cast<char>(bits >> (16 - 8 * i));
        }
        rest_.remove_prefix(4 * groups);
        return 3 * groups;
    }

    /// Whether the character completed a byte.
    bool decode(char c, char& byte) {
        const int sextet = sextets[static_cast<unsigned char>(c)];
        if (sextet < 0) {
            if (c == '=') held_ = 0;
            if (c != '=' && c != ' ' && (c < '\t' || c > '\r')) refuse(place_, "is cut off, or not base64");
            return false;
        }
        bits_ = (bits_ << 6 | static_cast<unsigned>(sextet)) & 0xFFFF;
        held_ += 6;
        if (held_ < 8) return false;
        held_ -= 8;
        byte = static_cast<char>(bits_ >> held_);
        return true;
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

void unpack(std::string_view data, const Packing& packing, NumberType type, std::size_t count,
            const std::string& place, const Sink& sink) {
    if (count == 0) return;
    Bytes bytes(data, packing.base64, place);
    const std::size_t size = type.size_of(count);
    const char* const wrong_size = "does not have the size of its grid";
    if (packing.compressor.empty()) {
        if (bytes.take_count(packing.header) != size) refuse(place, wrong_size);
        bytes.require(size);
        constexpr std::size_t batch = 3 << 15;
        for (std::size_t done = 0; done < size; done += batch)
            count -= type.decode(bytes.take(std::min(batch, size - done)), count, sink);
        return;
    }
    if (packing.compressor != "vtkZLibDataCompressor" && packing.compressor != "vtkLZ4DataCompressor" &&
        packing.compressor != "vtkLZMADataCompressor") {
        throw InputError("{} is compressed with {}. Write it with zlib, LZ4 or LZMA", place,
                         excerpt(packing.compressor));
    }
    const std::size_t blocks = bytes.take_count(packing.header);
    const std::size_t usual = bytes.take_count(packing.header);
    const std::size_t last = bytes.take_count(packing.header);
    const auto length_of = [&](std::size_t block) { return block + 1 == blocks && last > 0 ? last : usual; };
    // None of the three compressors reaches a higher ratio, so a short file cannot make us allocate much
    // memory.
    constexpr std::size_t tightest = 10'000;
    std::vector<std::size_t> packed;
    std::size_t all_packed = 0;
    std::size_t all_plain = 0;
    for (std::size_t i = 0; i < blocks; ++i) {
        bytes.require(packed.emplace_back(bytes.take_count(packing.header)));
        if (length_of(i) > size - all_plain || length_of(i) / tightest > packed[i] || packed[i] == 0)
            refuse(place, wrong_size);
        all_packed += packed[i];
        all_plain += length_of(i);
    }
    if (all_plain != size) refuse(place, wrong_size);
    bytes.require(all_packed);

    // A number may straddle two blocks.
    std::string plain;
    for (std::size_t i = 0; i < blocks; ++i) {
        const std::size_t start = plain.size();
        plain.resize(start + length_of(i));
        if (!unpack_block(packing.compressor, bytes.take(packed[i]), plain.data() + start, length_of(i)))
            refuse(place, "is damaged");
        const std::size_t decoded = type.decode(plain, count, sink);
        plain.erase(0, type.size_of(decoded));
        count -= decoded;
    }
}

}  // namespace spherebench::harness::vtk
