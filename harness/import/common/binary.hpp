#pragma once

#include <bit>
#include <boost/endian/conversion.hpp>
#include <cstdint>

namespace spherebench::harness {

/// The bits of the 1, 2, 4 or 8 bytes at `first`.
inline std::uint64_t load_bits(const char* first, std::size_t size, bool big_endian) {
    using namespace boost::endian;
    const auto* const bytes = reinterpret_cast<const unsigned char*>(first);
    if (size == 8) return big_endian ? load_big_u64(bytes) : load_little_u64(bytes);
    if (size == 4) return big_endian ? load_big_u32(bytes) : load_little_u32(bytes);
    return size == 1 ? *bytes : big_endian ? load_big_u16(bytes) : load_little_u16(bytes);
}

/// The number that they hold. Its `kind` is NumPy's: 'f' for real, 'i' for signed and 'u' for unsigned.
inline double load_number(const char* first, char kind, std::size_t size, bool big_endian) {
    const std::uint64_t bits = load_bits(first, size, big_endian);
    if (kind == 'u') return static_cast<double>(bits);
    const std::size_t spare = 64 - 8 * size;
    if (kind == 'i') return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
    return size == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

}  // namespace spherebench::harness
