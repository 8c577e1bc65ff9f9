#include "spherebench/ibm/fft.hpp"

#include <cmath>
#include <stdexcept>

#include "spherebench/ibm/butterflies.hpp"

namespace spherebench::ibm {
namespace {

bool has_small_factors(Index size) {
    for (const Index factor : {2, 3, 5, 7}) {
        while (size % factor == 0) size /= factor;
    }
    return size == 1;
}

Index next_radix(Index length) {
    if (length % 16 == 0 && length % 32 != 0) return 4;  // 4 x 4 is cheaper than 8 x 2.
    for (const Index radix : {8, 4, 2, 3, 5, 7}) {
        if (length % radix == 0) return radix;
    }
    throw std::invalid_argument("the length of a transform has a prime factor over 7");
}

/// Where a pass reads and writes, with the strides between elements.
template <class Real>
struct Streams {
    const Real* from;
    Index from_stride;
    Real* to;
    Index to_stride;
};

/// The inverse transform is the forward one with real and imaginary parts exchanged, and the twiddle factors
/// before the butterfly instead of after it.
template <class Real, Index radix, bool forward, bool twiddled>
[[gnu::always_inline]] inline void run_butterfly(Streams<Real> at, const Real* twiddles) {
    constexpr Index re = forward ? 0 : lanes<Real>;
    constexpr Index im = lanes<Real> - re;
    std::array<Complex<Real>, radix> x;
#pragma GCC unroll 8
    for (Index r = 0; r < radix; ++r) {
        at.from = afresh(r > 0 ? at.from + at.from_stride : at.from);
        x[r] = {load(at.from + re), load(at.from + im)};
    }
    if constexpr (forward) butterfly(x);
    if constexpr (twiddled) {
#pragma GCC unroll 8
        for (Index r = 1; r < radix; ++r) x[r] = x[r].times(twiddles[2 * r], twiddles[2 * r + 1]);
    }
    if constexpr (!forward) butterfly(x);
#pragma GCC unroll 8
    for (Index r = 0; r < radix; ++r) {
        at.to = afresh(r > 0 ? at.to + at.to_stride : at.to);
        store(at.to + re, x[r].re);
        store(at.to + im, x[r].im);
    }
}

template <class Real, Index radix, bool forward>
[[gnu::flatten]] void run_butterflies(const typename Fft<Real>::Pass& pass, const Streams<Real> streams) {
    const Index span = pass.span;
    const Index length = pass.groups * radix * span;
    const Real* const twiddles = pass.twiddles.data();
    const auto starting_at = [&](Index first) {
        return Streams<Real>{streams.from + first * streams.from_stride, span * streams.from_stride,
                             streams.to + first * streams.to_stride, span * streams.to_stride};
    };
    for (Index group = 0; group < length; group += radix * span) {
        run_butterfly<Real, radix, forward, false>(starting_at(group), nullptr);
        for (Index j = 1; j < span; ++j) {
            run_butterfly<Real, radix, forward, true>(starting_at(group + j), twiddles + 2 * radix * j);
        }
    }
}

/// The last two passes, of radices `first` and `second`, in one. Their twiddle factors are constants.
template <class Real, Index first, Index second, bool forward>
[[gnu::flatten]] void run_double_butterflies(Index groups, const Streams<Real> streams) {
    constexpr Index size = first * second;
    constexpr Index element = Fft<Real>::element;
    constexpr Index re = forward ? 0 : lanes<Real>;
    constexpr Index im = lanes<Real> - re;
    for (Index group = 0; group < groups; ++group) {
        const Real* const from = streams.from + group * size * element;
        Real* const to = streams.to + group * size * element;
        std::array<Complex<Real>, size> between;
        const auto stage = [&]<bool spread>() {
            constexpr Index radix = std::array{second, first}[spread];
            constexpr bool begins = spread == forward;
#pragma GCC unroll 8
            for (Index j = 0; j < size / radix; ++j) {
                const auto place = [&](Index r) { return spread ? j + r * second : j * second + r; };
                std::array<Complex<Real>, radix> x;
#pragma GCC unroll 8
                for (Index r = 0; r < radix; ++r) {
                    const Real* const at = from + place(r) * element;
                    x[r] = begins ? Complex<Real>{load(at + re), load(at + im)} : between[place(r)];
                }
                butterfly(x);
#pragma GCC unroll 8
                for (Index r = 0; r < radix; ++r) {
                    if constexpr (begins) {
                        between[place(r)] = turned<size>(x[r], j * r);
                    } else {
                        store(to + place(r) * element + re, x[r].re);
                        store(to + place(r) * element + im, x[r].im);
                    }
                }
            }
        };
        stage.template operator()<forward>();
        stage.template operator()<!forward>();
    }
}

/// The pairs of radices that end the transforms of the usual grids, as first times 10 plus second.
using DoubleRadices = std::integer_sequence<Index, 43, 44, 45, 83, 84>;

template <Index... values>
bool is_among(Index value, std::integer_sequence<Index, values...>) {
    return ((value == values) || ...);
}

template <class Real, bool forward>
void run_pass(const typename Fft<Real>::Pass& pass, const Streams<Real>& streams) {
    const auto run_one_of = [&]<Index... radix>(std::integer_sequence<Index, radix...>) {
        ((pass.radix == radix ? run_butterflies<Real, radix, forward>(pass, streams) : void()), ...);
    };
    const auto run_two_of = [&]<Index... pair>(std::integer_sequence<Index, pair...>) {
        ((10 * pass.radix + pass.span == pair
              ? run_double_butterflies<Real, pair / 10, pair % 10, forward>(pass.groups, streams)
              : void()),
         ...);
    };
    if (pass.includes_next) {
        run_two_of(DoubleRadices());
    } else {
        run_one_of(std::integer_sequence<Index, 2, 3, 4, 5, 7, 8>());
    }
}

}  // namespace

Index nearest_fft_size(double size) {
    Index below = std::max<Index>(2, 2 * static_cast<Index>(size / 2));
    Index above = below + 2;
    while (!has_small_factors(below)) below -= 2;
    while (!has_small_factors(above)) above += 2;
    return size - static_cast<double>(below) < static_cast<double>(above) - size ? below : above;
}

template <class Real>
Fft<Real>::Fft(Index length) {
    for (Index rest = length; rest > 1; rest = passes_.back().span) {
        const Index radix = next_radix(rest);
        Pass pass{radix, rest / radix, length / rest, {}};
        for (Index j = 0; j < pass.span; ++j) {
            for (Index r = 0; r < radix; ++r) {
                const auto [cosine, sine] = unit_root(j * r, rest);
                pass.twiddles.push_back(static_cast<Real>(cosine));
                pass.twiddles.push_back(static_cast<Real>(-sine));
            }
        }
        // The first pass stays single, since it alone has other strides.
        pass.includes_next =
            !passes_.empty() && pass.span < 10 && is_among(10 * radix + pass.span, DoubleRadices());
        passes_.push_back(std::move(pass));
        if (passes_.back().includes_next) break;
    }
}

template <class Real>
Index Fft<Real>::position(Index frequency) const {
    Index result = 0;
    for (const Pass& pass : passes_) {
        result += frequency % pass.radix * pass.span;
        frequency /= pass.radix;
    }
    return result + frequency;
}

template <class Real>
void Fft<Real>::forward(const Real* values, Index stride, Real* spectrum) const {
    Streams<Real> streams{values, stride, spectrum, element};
    for (const Pass& pass : passes_) {
        run_pass<Real, true>(pass, streams);
        streams = {spectrum, element, spectrum, element};
    }
}

template <class Real>
void Fft<Real>::inverse(const Real* spectrum, Real* work, Real* values, Index stride) const {
    for (std::size_t pass = passes_.size() - 1; pass > 0; --pass) {
        run_pass<Real, false>(passes_[pass], {spectrum, element, work, element});
        spectrum = work;
    }
    run_pass<Real, false>(passes_.front(), {spectrum, element, values, stride});
}

template class Fft<float>;
template class Fft<double>;

}  // namespace spherebench::ibm
