#pragma once

#include <cstddef>
#include <vector>

namespace spherebench {

/// Asks for huge pages under memory that is not yet written. They spare faults and address translations.
void advise_huge_pages(void* start, std::size_t bytes);

/// Zeroed pages, huge ones for a large array. A page lands near the thread that first writes it.
/// Throws std::bad_alloc.
void* map_pages(std::size_t bytes);
void unmap_pages(void* pages, std::size_t bytes);

template <class Value>
struct PageAllocator {
    using value_type = Value;

    static Value* allocate(std::size_t count) {
        return static_cast<Value*>(map_pages(count * sizeof(Value)));
    }
    static void deallocate(Value* values, std::size_t count) { unmap_pages(values, count * sizeof(Value)); }
    static void construct(Value*) {}  // It is zero already, and the page stays untouched.
    bool operator==(const PageAllocator&) const = default;
};

/// An array of numbers that starts as zeros, aligned for any vector instruction. It must never shrink.
template <class Value>
using LargeArray = std::vector<Value, PageAllocator<Value>>;

}  // namespace spherebench
