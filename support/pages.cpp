#include "spherebench/support/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <new>

namespace spherebench {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

/// The end of a large array stays on small pages, so that it wastes no memory.
std::size_t mapped_size(std::size_t bytes) {
    const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    return (std::max<std::size_t>(bytes, 1) + page - 1) / page * page;
}

std::size_t to_next_huge_page(const void* address) {
    return -reinterpret_cast<std::uintptr_t>(address) % huge_page;
}

}  // namespace

void advise_huge_pages(void* start, std::size_t bytes) {
    const std::size_t skipped = to_next_huge_page(start);
    if (bytes >= skipped + huge_page)
        ::madvise(static_cast<char*>(start) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

void* map_pages(std::size_t bytes) {
    const std::size_t size = mapped_size(bytes);
    const std::size_t slack = size >= huge_page ? huge_page : 0;  // For the alignment.
    char* const pages = static_cast<char*>(
        ::mmap(nullptr, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    if (pages == MAP_FAILED) throw std::bad_alloc();
    if (slack == 0) return pages;
    const std::size_t skipped = to_next_huge_page(pages);
    if (skipped > 0) ::munmap(pages, skipped);
    ::munmap(pages + skipped + size, slack - skipped);
    advise_huge_pages(pages + skipped, size);
    return pages + skipped;
}

void unmap_pages(void* pages, std::size_t bytes) {
    ::munmap(pages, mapped_size(bytes));
}

}  // namespace spherebench
