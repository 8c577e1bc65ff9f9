// The method of Douglas and Peucker (1973).
#include "spherebench/reports/plots/thinning.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>

namespace spherebench::reports {
namespace {

using Point = std::complex<double>;

/// In points: one dot at 600 to the inch.
constexpr double invisible = 0.12;
constexpr std::size_t most_kept_whole = 40;

double squared_distance(Point point, Point from, Point to) {
    const Point along = to - from, offset = point - from;
    const double length = std::norm(along);
    const double share =
        length > 0 ? (offset.real() * along.real() + offset.imag() * along.imag()) / length : 0;
    return std::norm(offset - std::clamp(share, 0.0, 1.0) * along);
}

void keep_corners(const std::vector<Point>& points, std::size_t first, std::size_t last,
                  std::vector<bool>& kept) {
    kept[first] = kept[last] = true;
    for (std::vector<std::pair<std::size_t, std::size_t>> open{{first, last}}; !open.empty();) {
        const auto [from, to] = open.back();
        open.pop_back();
        std::size_t farthest = from;
        double most = invisible * invisible;
        for (std::size_t i = from + 1; i < to; ++i) {
            const double distance = squared_distance(points[i], points[from], points[to]);
            if (distance > most) most = distance, farthest = i;
        }
        if (farthest == from) continue;
        kept[farthest] = true;
        open.insert(open.end(), {{from, farthest}, {farthest, to}});
    }
}

}  // namespace

Line thinned(const Line& line, const Panel& panel) {
    const std::size_t count = line.x.size();
    if (count <= most_kept_whole) return line;
    std::vector<Point> points(count);
    std::vector<bool> kept(count);
    for (std::size_t i = 0, first = 0; i <= count; ++i) {
        if (i < count && !std::isnan(line.x[i])) {
            points[i] = {panel.x.place_of(line.x[i]) * panel.width,
                         panel.y.place_of(line.y[i]) * panel.height};
            continue;
        }
        if (first < i) keep_corners(points, first, i - 1, kept);
        first = i + 1;
    }
    Line result = line;
    result.x.clear(), result.y.clear();
    for (std::size_t i = 0; i < count; ++i) {
        if (kept[i] || std::isnan(line.x[i])) result.x.push_back(line.x[i]), result.y.push_back(line.y[i]);
    }
    return result;
}

}  // namespace spherebench::reports
