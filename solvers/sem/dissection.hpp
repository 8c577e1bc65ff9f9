#pragma once

#include <vector>

#include "spherebench/sem/mesh.hpp"
#include "spherebench/simd/pack.hpp"

namespace spherebench::sem {

/// A nested dissection of the mesh: a binary tree of patches whose leaves are the elements. It orders the
/// direct solves, and its top divides the mesh into one part for each thread.
struct Dissection {
    Dissection(const Mesh& mesh, int part_count);

    struct Patch {
        int element = -1;           ///< For a leaf.
        std::vector<int> children;  ///< None or two.
        int part = 0;               ///< `parts` for a patch that spans several.
    };

    int parts;
    /// Part by part, and children before their parent. Those that span several parts come last.
    std::vector<Patch> patches;
    /// The elements of each part, neighbours close together.
    std::vector<std::vector<int>> elements;
    /// For each element, the one after it in its part, to prefetch; the first follows the last.
    std::vector<int> next;
};

/// Calls work(part) for every part, each on its own thread. Results do not depend on the threads' timing.
template <class Work>
void for_each_part(int parts, Work work) {
#pragma omp parallel for num_threads(parts) schedule(static) if (parts > 1)
    for (int part = 0; part < parts; ++part) {
        [[maybe_unused]] const simd::FlushSubnormals flush;
        work(part);
    }
}

}  // namespace spherebench::sem
