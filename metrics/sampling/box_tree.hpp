#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::metrics {

/// A box along the axes, which starts out empty.
struct Bounds {
    Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

    void add(const Bounds& other) {
        low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y), std::min(low.z, other.low.z)};
        high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y),
                std::max(high.z, other.high.z)};
    }
    void add(Vec3 point) { add({point, point}); }
    bool meets(const Bounds& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
               other.low.y <= high.y && low.z <= other.high.z && other.low.z <= high.z;
    }
    bool holds(Vec3 point) const { return meets({point, point}); }
    Vec3 size() const { return high - low; }
    Bounds moved(Vec3 shift) const { return {low + shift, high + shift}; }
    Bounds widened(Vec3 margin) const { return {low - margin, high + margin}; }
};

/// A point in half the memory of a Vec3.
using ShortPoint = std::array<float, 3>;

inline Vec3 widen(const ShortPoint& point) {
    return {point[0], point[1], point[2]};
}
inline ShortPoint shorten(Vec3 point) {
    return {static_cast<float>(point.x), static_cast<float>(point.y), static_cast<float>(point.z)};
}

/// Finds the things near a place, in logarithmic time.
class BoxTree {
public:
    struct Item {
        ShortPoint centre;
        std::uint32_t id;
    };

    BoxTree() = default;
    BoxTree(std::vector<Item> items, const std::function<Bounds(const Item&)>& bounds_of);

    Bounds bounds() const {
        return items_.empty() ? Bounds{} : Bounds{widen(nodes_[1][0]), widen(nodes_[1][1])};
    }

    /// Calls `visit` with every item whose bounds meet the box, and with some of their neighbours.
    template <class Visit>
    void near(const Bounds& box, const Visit& visit) const {
        if (!items_.empty()) descend(1, 0, items_.size(), box, visit);
    }

private:
    static constexpr std::size_t leaf_size = 16;

    /// Node n holds the items from `first` to before `last`; nodes 2n and 2n + 1 hold half of them each.
    Bounds build(std::size_t node, std::size_t first, std::size_t last,
                 const std::function<Bounds(const Item&)>& bounds_of);

    template <class Visit>
    void descend(std::size_t node, std::size_t first, std::size_t last, const Bounds& box,
                 const Visit& visit) const {
        if (!box.meets({widen(nodes_[node][0]), widen(nodes_[node][1])})) return;
        if (last - first <= leaf_size) {
            for (std::size_t i = first; i < last; ++i) visit(items_[i]);
            return;
        }
        descend(2 * node, first, (first + last) / 2, box, visit);
        descend(2 * node + 1, (first + last) / 2, last, box, visit);
    }

    std::vector<Item> items_;
    std::vector<std::array<ShortPoint, 2>> nodes_;
};

}  // namespace spherebench::metrics
