#include "spherebench/ibm/memory.hpp"

#include <sys/mman.h>

#include <new>

namespace spherebench::ibm {

void* map_pages(std::size_t bytes) {
    void* const pages = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    ::madvise(pages, bytes, MADV_HUGEPAGE);
#endif
    return pages;
}

void unmap_pages(void* pages, std::size_t bytes) {
    ::munmap(pages, bytes);
}

}  // namespace spherebench::ibm
