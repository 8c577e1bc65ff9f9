#pragma once

#include <vector>

#include "spherebench/ibm/grid.hpp"

namespace spherebench::ibm {

/// The even number nearest to `size` whose prime factors are at most 7.
Index nearest_fft_size(double size);

/// Complex Fourier transforms of one sequence in each lane, so that no operation crosses lanes. An element is
/// a pack of real parts and then a pack of imaginary parts. Frequencies are left in the scrambled order of
/// the decimation, and nothing is normalised. The operations are fixed by the length, so results are
/// reproducible.
template <class Real>
class Fft {
public:
    /// The numbers in an element, and so the stride of a contiguous sequence.
    static constexpr Index element = 2 * lanes<Real>;

    explicit Fft(Index length);

    /// Where forward() leaves a frequency.
    Index position(Index frequency) const;

    /// From elements `stride` apart to contiguous ones, which may be the same.
    void forward(const Real* values, Index stride, Real* spectrum) const;
    /// From `spectrum` to elements `stride` apart, through `work`, which may be either of them.
    void inverse(const Real* spectrum, Real* work, Real* values, Index stride) const;

    /// One pass over the data: butterflies of `radix` elements that lie `span` apart.
    struct Pass {
        Index radix;
        Index span;
        Index groups;
        std::vector<Real> twiddles;
        bool includes_next = false;  ///< The last pass, whose radix is this one's span.
    };

private:
    std::vector<Pass> passes_;
};

}  // namespace spherebench::ibm
