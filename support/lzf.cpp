#include "spherebench/support/lzf.hpp"

namespace spherebench {

bool lzf_unpack(std::string_view packed, std::span<char> out) {
    std::size_t read = 0;
    std::size_t written = 0;
    const auto next = [&]() -> std::size_t {
        return read++ < packed.size() ? static_cast<unsigned char>(packed[read - 1]) : 0;
    };
    while (read < packed.size()) {
        // Below 32, a count of bytes to take as they are. Above, the length and distance of a repetition.
        const std::size_t code = next();
        const bool literal = code < 32;
        const std::size_t length = literal ? code + 1 : code / 32 + 2 + (code / 32 == 7 ? next() : 0);
        const std::size_t distance = literal ? 0 : code % 32 * 256 + next() + 1;
        if (distance > written || length > out.size() - written) return false;
        for (const std::size_t end = written + length; written < end; ++written)
            out[written] = literal ? static_cast<char>(next()) : out[written - distance];
    }
    return read == packed.size() && written == out.size();
}

}  // namespace spherebench
