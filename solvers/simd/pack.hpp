#pragma once

#include <array>
#include <cstddef>
#include <utility>

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <xmmintrin.h>
#endif

/// Vectors as wide as the processor's registers, through the extensions that GCC and Clang share.
namespace spherebench::simd {

using Index = std::ptrdiff_t;

#if defined(__AVX512F__)
inline constexpr Index pack_bytes = 64;
#elif defined(__AVX__)
inline constexpr Index pack_bytes = 32;
#else
inline constexpr Index pack_bytes = 16;
#endif

template <class Real, Index bytes = pack_bytes>
struct PackTypes {
    using Aligned [[gnu::vector_size(bytes)]] = Real;
    struct [[gnu::packed, gnu::may_alias]] Unaligned {
        Aligned value;
    };
};

template <class Real>
using Pack = typename PackTypes<Real>::Aligned;

/// The numbers in a pack.
template <class Real>
inline constexpr Index lanes = pack_bytes / static_cast<Index>(sizeof(Real));

constexpr Index round_up(Index count, Index multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/// The pack that starts at any address.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> load(const Real* from) {
    return reinterpret_cast<const typename PackTypes<Real>::Unaligned*>(from)->value;
}

/// Stores at an address that is a multiple of the pack's size.
template <class Real>
[[gnu::always_inline]] inline void store(Real* to, Pack<Real> value) {
    *reinterpret_cast<Pack<Real>*>(to) = value;
}

/// Asks for `count` numbers to be brought into the second-level cache.
template <class Real>
[[gnu::always_inline]] inline void prefetch(const Real* first, Index count) {
    constexpr Index line = 64 / sizeof(Real);
    for (Index i = 0; i < count; i += line) __builtin_prefetch(first + i, 0, 2);
}

template <class Vector>
[[gnu::always_inline]] inline Vector larger(Vector a, Vector b) {
    return a > b ? a : b;
}

template <class Vector>
[[gnu::always_inline]] inline Vector smaller(Vector a, Vector b) {
    return a < b ? a : b;
}

/// The entries first, first + step, ... of two packs set end to end. Lanes whose number has `bit` set take
/// theirs `jump` further on.
template <Index first, Index step = 1, Index bit = 0, Index jump = 0, class Vector, Index... lane>
[[gnu::always_inline]] inline Vector pick(Vector a, Vector b, std::integer_sequence<Index, lane...> = {}) {
    if constexpr (sizeof...(lane) == 0) {
        return pick<first, step, bit, jump>(a, b,
                                            std::make_integer_sequence<Index, sizeof(a) / sizeof(a[0])>());
    } else {
#if defined(__clang__)
        return __builtin_shufflevector(a, b, (first + step * lane + (lane & bit ? jump : 0))...);
#else
        return __builtin_shuffle(a, b, decltype(a < b){(first + step * lane + (lane & bit ? jump : 0))...});
#endif
    }
}

/// `current` moved up by one lane, with the last lane of `previous` in its first.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> shift_in(Pack<Real> previous, Pack<Real> current) {
    return pick<lanes<Real> - 1>(previous, current);
}

template <class Real>
using Tile = std::array<Pack<Real>, lanes<Real>>;

/// Transposes in registers, by exchanging one bit of the row's number with that of the lane's at a time.
template <class Real, Index bit = 1>
[[gnu::always_inline]] inline void transpose(Tile<Real>& tile) {
    constexpr Index size = lanes<Real>;
#pragma GCC unroll 16
    for (Index row = 0; row < size; ++row) {
        if ((row & bit) != 0) continue;
        const Pack<Real> low = pick<0, 1, bit, size - bit>(tile[row], tile[row + bit]);
        tile[row + bit] = pick<bit, 1, bit, size - bit>(tile[row], tile[row + bit]);
        tile[row] = low;
    }
    if constexpr (2 * bit < size) transpose<Real, 2 * bit>(tile);
}

/// Keeps the compiler from loading a value again for each of its uses.
template <class Vector>
[[gnu::always_inline]] inline Vector in_register(Vector value) {
#if defined(__AVX__)
    asm("" : "+v"(value));
#endif
    return value;
}

/// While it lives, this thread takes subnormal numbers for zero. Still fluid is full of them, and on x86 each
/// can cost a hundred cycles.
#if defined(__SSE2__)
class FlushSubnormals {
public:
    FlushSubnormals() { _mm_setcsr(saved_ | flush_results | flush_operands); }
    FlushSubnormals(const FlushSubnormals&) = delete;
    FlushSubnormals& operator=(const FlushSubnormals&) = delete;
    ~FlushSubnormals() { _mm_setcsr(saved_); }

private:
    static constexpr unsigned flush_results = 0x8000;
    static constexpr unsigned flush_operands = 0x40;
    unsigned saved_ = _mm_getcsr();
};
#else
struct FlushSubnormals {};
#endif

}  // namespace spherebench::simd
