// Marching squares, on a grid with a rim of missing values, so that every contour closes.
#include "spherebench/reports/plots/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace spherebench::reports {
namespace {

/// Column and row.
using Node = std::array<long, 2>;
/// From a node at or above the level to its neighbour below it.
using Edge = std::array<Node, 2>;

struct Loop {
    Line points;
    /// Whether each point lies between two values, and not at the rim or at a missing one.
    std::vector<bool> is_inner;
    /// In cells; positive if the higher values are inside.
    double area = 0;
};

class Tracer {
public:
    Tracer(const Map& map, double level)
        : map_(map),
          level_(level),
          columns_(static_cast<long>(map.columns)),
          rows_(map.columns == 0 ? 0 : static_cast<long>(map.value.size() / map.columns)) {}

    std::vector<Loop> loops() {
        for (long row = -1; row < rows_; ++row) {
            for (long column = -1; column < columns_; ++column) link_cell(column, row);
        }
        std::vector<Loop> loops;
        while (!next_.empty()) loops.push_back(follow(next_.begin()->first));
        return loops;
    }

private:
    std::size_t index(Node node) const { return static_cast<std::size_t>(node[1] * columns_ + node[0]); }

    double value(Node node) const {
        const bool inside = node[0] >= 0 && node[0] < columns_ && node[1] >= 0 && node[1] < rows_;
        return inside && std::isfinite(map_.value[index(node)]) ? map_.value[index(node)] : NAN;
    }

    /// Anticlockwise around the cell, a contour runs from where the value falls to where it next rises.
    void link_cell(long column, long row) {
        const std::array<Node, 4> corners{
            {{column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}}};
        std::array<bool, 4> high{};
        for (std::size_t i = 0; i < 4; ++i) high[i] = value(corners[i]) >= level_;
        for (std::size_t i = 0; i < 4; ++i) {
            if (!high[i] || high[(i + 1) % 4]) continue;
            std::size_t rise = i + 2;
            while (!high[rise % 4]) ++rise;
            next_[{corners[i], corners[(i + 1) % 4]}] = {corners[rise % 4], corners[(rise - 1) % 4]};
        }
    }

    Loop follow(Edge edge) {
        Loop loop;
        std::array<double, 2> last{};
        for (bool closed = false; !closed;) {
            const auto [high, low] = edge;
            const bool is_inner = !std::isnan(value(low));
            const double share = is_inner ? (value(high) - level_) / (value(high) - value(low)) : 0;
            const auto between = [&](double a, double b) { return a + share * (b - a); };
            const std::size_t from = index(high), to = is_inner ? index(low) : from;
            const std::array at{between(static_cast<double>(high[0]), static_cast<double>(low[0])),
                                between(static_cast<double>(high[1]), static_cast<double>(low[1]))};
            if (!loop.is_inner.empty()) loop.area += (last[0] * at[1] - last[1] * at[0]) / 2;
            last = at;
            loop.points.x.push_back(between(map_.x[from], map_.x[to]));
            loop.points.y.push_back(between(map_.y[from], map_.y[to]));
            loop.is_inner.push_back(is_inner);
            const auto link = next_.extract(edge);
            closed = link.empty();
            if (!closed) edge = link.mapped();
        }
        return loop;
    }

    const Map& map_;
    double level_;
    long columns_;
    long rows_;
    std::map<Edge, Edge> next_;
};

}  // namespace

Line contour_line(const Map& map, double level) {
    Line line;
    const auto add = [&](double x, double y) {
        if (std::isnan(x) && (line.x.empty() || std::isnan(line.x.back()))) return;
        line.x.push_back(x);
        line.y.push_back(y);
    };
    for (const Loop& loop : Tracer(map, level).loops()) {
        for (std::size_t i = 0; i < loop.is_inner.size(); ++i)
            add(loop.is_inner[i] ? loop.points.x[i] : NAN, loop.is_inner[i] ? loop.points.y[i] : NAN);
        add(NAN, NAN);
    }
    return line;
}

std::vector<Patch> filled_bands(const Map& map) {
    // Contours never cross, so the larger of two lies around the smaller or beside it.
    std::vector<std::pair<double, Patch>> sized;
    for (int band = 0; band <= static_cast<int>(map.levels.size()); ++band) {
        const double level = band == 0 ? -1e300 : map.levels[static_cast<std::size_t>(band) - 1];
        for (Loop& loop : Tracer(map, level).loops()) {
            // Outlines that coincide along missing values must keep the order of their levels.
            const double size = std::abs(loop.area - 1e-6 * band);
            if (std::abs(loop.area) > 1e-3)
                sized.emplace_back(size, Patch{std::move(loop.points), loop.area > 0 ? band : band - 1});
        }
    }
    std::ranges::stable_sort(sized, {}, [](const auto& one) { return -one.first; });
    std::vector<Patch> patches;
    patches.reserve(sized.size());
    for (auto& one : sized) patches.push_back(std::move(one.second));
    return patches;
}

Map wake_map(const metrics::Curve& wake) {
    if (wake.columns.size() < 3 || wake.rows() == 0) return {};
    Map map{.x = wake.columns[1], .y = wake.columns[0], .value = wake.columns[2]};
    while (map.columns < map.x.size() && map.x[map.columns] == map.x.front()) ++map.columns;
    // Just above zero in the sphere, so that the line u = 0 closes under its disc.
    for (std::size_t i = 0; i < map.x.size(); ++i) {
        if (std::hypot(map.x[i], map.y[i]) < 0.501) map.value[i] = 1e-6;
    }
    return map;
}

}  // namespace spherebench::reports
