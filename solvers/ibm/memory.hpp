#pragma once

#include <cstdlib>
#include <memory>

#include "spherebench/ibm/simd.hpp"

namespace spherebench::ibm {

/// Zeroed pages, huge ones where the system has them. A page lands near the thread that first writes it.
void* map_pages(std::size_t bytes);
void unmap_pages(void* pages, std::size_t bytes);

/// An array that starts as zeros, aligned for packs.
template <class Real>
class Buffer {
public:
    explicit Buffer(Index size)
        : data_(static_cast<Real*>(map_pages(size * sizeof(Real))), Unmap{size * sizeof(Real)}) {}

    Real* data() { return data_.get(); }
    const Real* data() const { return data_.get(); }

private:
    struct Unmap {
        std::size_t bytes;
        void operator()(Real* pages) const { unmap_pages(pages, bytes); }
    };

    std::unique_ptr<Real, Unmap> data_;
};

}  // namespace spherebench::ibm
