#pragma once

#include <array>
#include <cstddef>
#include <utility>

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <xmmintrin.h>
#endif

/// Vectors as wide as the processor's registers, through the extensions that GCC and Clang share. A "pack" is
/// one such vector, and a "lane" is one of its entries.
///
/// xsimd is not used because its transposes are slower. With AVX-512, ibm's transform of a plane took 2.7
/// times as long with xsimd 8.1, and 1.5 times with 14.2. The shuffle of 14.2 also mistakes the pattern 0, n,
/// 2, n + 2, ... for an interleave, which gives a wrong transpose.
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

/// Of two packs set end to end, the entry Pattern::source(lane) for each lane.
template <class Pattern, class Vector, Index... lane>
[[gnu::always_inline]] inline Vector shuffle(Vector a, Vector b, std::integer_sequence<Index, lane...> = {}) {
    if constexpr (sizeof...(lane) == 0) {
        return shuffle<Pattern>(a, b, std::make_integer_sequence<Index, sizeof(a) / sizeof(a[0])>());
    } else {
#if defined(__clang__)
        return __builtin_shufflevector(a, b, Pattern::source(lane)...);
#else
        return __builtin_shuffle(a, b, decltype(a < b){Pattern::source(lane)...});
#endif
    }
}

template <Index first, Index step>
struct Stepping {
    static constexpr Index source(Index lane) { return first + step * lane; }
};

/// The entries first, first + step, ... of two packs set end to end.
template <Index first, Index step = 1, class Vector>
[[gnu::always_inline]] inline Vector pick(Vector a, Vector b) {
    return shuffle<Stepping<first, step>>(a, b);
}

/// `current` moved up by one lane, with the last lane of `previous` in its first.
template <class Real>
[[gnu::always_inline]] inline Pack<Real> shift_in(Pack<Real> previous, Pack<Real> current) {
    return pick<lanes<Real> - 1>(previous, current);
}

template <class Real>
using Tile = std::array<Pack<Real>, lanes<Real>>;

/// The lower (0) or upper (1) result of a round of transpose(), as a single instruction can form it: groups
/// of 16 bytes are exchanged whole, and within one the entries are interleaved.
template <class Real, Index bit, Index upper>
struct Exchange {
    static constexpr Index source(Index lane) {
        constexpr Index group = 16 / sizeof(Real);
        if (bit >= group) return lane + upper * bit + ((lane & bit) != 0 ? lanes<Real> - bit : 0);
        return lane / group * group + (upper * group + lane % group) / 2 + lane % 2 * lanes<Real>;
    }
};

/// Transposes in registers, by moving one bit of the row's number into the lane's at a time.
template <class Real, Index bit = lanes<Real> / 2>
[[gnu::always_inline]] inline void transpose(Tile<Real>& tile) {
#pragma GCC unroll 16
    for (Index row = 0; row < lanes<Real>; ++row) {
        if ((row & bit) != 0) continue;
        const Pack<Real> low = shuffle<Exchange<Real, bit, 0>>(tile[row], tile[row + bit]);
        tile[row + bit] = shuffle<Exchange<Real, bit, 1>>(tile[row], tile[row + bit]);
        tile[row] = low;
    }
    if constexpr (bit > 1) transpose<Real, bit / 2>(tile);
}

/// Hides from the compiler where an address came from. It would compute all the addresses of an unrolled loop
/// beforehand, and keep them on the stack.
template <class Value>
[[gnu::always_inline]] inline Value* afresh(Value* address) {
    asm volatile("" : "+r"(address));
    return address;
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
