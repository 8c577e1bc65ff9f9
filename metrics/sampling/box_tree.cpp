#include "spherebench/metrics/sampling/box_tree.hpp"

#include <bit>

namespace spherebench::metrics {

BoxTree::BoxTree(std::vector<Item> items, const std::function<Bounds(const Item&)>& bounds_of)
    : items_(std::move(items)), nodes_(2 * std::bit_ceil(items_.size() / leaf_size + 1)) {
    if (!items_.empty()) build(1, 0, items_.size(), bounds_of);
}

Bounds BoxTree::build(std::size_t node, std::size_t first, std::size_t last,
                      const std::function<Bounds(const Item&)>& bounds_of) {
    Bounds box;
    if (last - first <= leaf_size) {
        for (std::size_t i = first; i < last; ++i) box.add(bounds_of(items_[i]));
    } else {
        // A sample of the items tells their longest axis well enough.
        Bounds centres;
        for (std::size_t i = first; i < last; i += (last - first) / 127 + 1)
            centres.add(widen(items_[i].centre));
        const Vec3 size = centres.size();
        const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        const std::size_t middle = (first + last) / 2;
        std::nth_element(items_.data() + first, items_.data() + middle, items_.data() + last,
                         [axis](const Item& a, const Item& b) { return a.centre[axis] < b.centre[axis]; });
        box = build(2 * node, first, middle, bounds_of);
        box.add(build(2 * node + 1, middle, last, bounds_of));
    }
    // Rounding must not shrink it.
    const auto rounding = [&](int axis) {
        return 1e-7 * std::max(std::abs(box.low[axis]), std::abs(box.high[axis]));
    };
    const Bounds stored = box.widened({rounding(0), rounding(1), rounding(2)});
    nodes_[node] = {shorten(stored.low), shorten(stored.high)};
    return box;
}

}  // namespace spherebench::metrics
