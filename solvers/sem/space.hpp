#pragma once

#include <vector>

#include "spherebench/sem/dissection.hpp"
#include "spherebench/sem/fourier.hpp"

namespace spherebench::sem {

/// The continuous functions of one polynomial order on the mesh. Nodes are numbered in the order in which the
/// direct solves eliminate them, so each part owns a range, and those that parts share come last.
///
/// A field has, past its nodes, a private copy of the shared ones for each part. Threads add into those,
/// and add_shared() then sums them in a fixed order.
class Space {
public:
    Space(const Mesh& mesh, const Dissection& tree, Basis polynomials, int mode_count);

    /// The nodes that a patch of the dissection eliminates, and the nodes on its rim, which later patches
    /// eliminate.
    struct Front {
        int first;
        int count;
        std::vector<int> rim;
    };

    struct Range {
        int begin;
        int end;
    };

    Basis basis;
    int modes;
    int blocks;
    int parts;
    std::vector<Point> points;
    std::vector<unsigned> boundaries;
    std::vector<Front> fronts;

    int size() const { return static_cast<int>(points.size()); }
    int nodes_per_element() const { return basis.size * basis.size; }
    /// An element's nodes, with xi running fastest.
    const int* nodes_of(int element) const { return element_nodes_.data() + element * nodes_per_element(); }
    /// A part's share of a loop over all nodes. The last part takes the shared nodes too.
    Range range(int part) const { return {starts_[part], part + 1 < parts ? starts_[part + 1] : size()}; }

    /// Calls work(block, node) for all nodes, on threads.
    template <class Work>
    void for_each_node(Work work) const {
        for_each_part(parts, [&](int part) {
            const Range nodes = range(part);
            for (int block = 0; block < blocks; ++block) {
                for (int node = nodes.begin; node < nodes.end; ++node) work(block, node);
            }
        });
    }

    /// Where `part` adds its contribution to `node`.
    int slot(int node, int part) const { return node < starts_[parts] ? node : node + (part + 1) * shared(); }
    int slots() const { return size() + parts * shared(); }

    template <class Value>
    Field<Value> make_field() const {
        return {blocks, slots()};
    }

    /// Moves the parts' private contributions to the shared nodes.
    template <class Value>
    void add_shared(Field<Value>& field) const {
        for (int block = 0; block < blocks; ++block) {
            Value* const values = field.block(block);
            for (int part = 0; part < parts; ++part) {
                for (int node = starts_[parts]; node < size(); ++node) {
                    values[node] += std::exchange(values[slot(node, part)], Value{});
                }
            }
        }
    }

    /// 1 for each mode of the block that is free at the node, else 0. A mode is held at zero on the `fixed`
    /// boundaries, past the last mode, and, but for mode 0, on the axis.
    Lanes free_modes(int node, int block, unsigned fixed) const;

private:
    int shared() const { return size() - starts_[parts]; }
    std::vector<int> eliminate(const Dissection& tree);

    std::vector<int> element_nodes_;
    std::vector<int> starts_;
};

}  // namespace spherebench::sem
