#include "spherebench/harness/judge/curve_reach.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace spherebench::harness {
namespace {

/// Diameters from the centre. On a usable grid, no stencil beyond it reads the solid.
constexpr double axis_clearance = 0.7;
/// The curves run to 2 diameters ahead and aside, and to 9.9 behind. The paper's own domains may cut their
/// ends: the small cylinder has case C's inclined wake only 1.8 from its wall, and the box leaves a sphere
/// 0.76 to drift downstream. So a curve is whole without the outer 15% of its reach.
constexpr double whole_aside = 1.7;
constexpr double whole_behind = 8.4;
/// A curve has a row at least this near to every place that it covers.
constexpr double row_reach = 0.025;

bool has_value_near(const metrics::Curve& curve, std::size_t column, double place) {
    for (std::size_t row = 0; row < curve.rows(); ++row) {
        if (std::abs(curve.columns[0][row] - place) <= row_reach && !std::isnan(curve.columns[column][row]))
            return true;
    }
    return false;
}

}  // namespace

metrics::Curve clear_of_wall(metrics::Curve curve) {
    for (std::size_t row = 0; curve.name == "axis" && row < curve.rows(); ++row) {
        if (std::abs(curve.columns[0][row]) < axis_clearance) curve.columns[1][row] = NAN;
    }
    return curve;
}

std::string describe_gap(const metrics::Curve& curve) {
    const bool is_axis = curve.name == "axis";
    const double high = curve.headings.at(0) == "theta" ? std::numbers::pi : whole_aside;
    const double low = is_axis ? -whole_behind : -high;
    int due = 0;
    int covered = 0;
    std::string gap;
    for (std::size_t column = 1; column < curve.columns.size(); ++column) {
        double nearest = HUGE_VAL;
        for (int i = 0; low + i * row_reach <= high; ++i) {
            const double place = low + i * row_reach;
            if (is_axis && std::abs(place) < axis_clearance) continue;
            ++due;
            if (has_value_near(curve, column, place)) {
                ++covered;
            } else if (std::abs(place) < std::abs(nearest)) {
                nearest = place;
            }
        }
        if (gap.empty() && std::isfinite(nearest))
            gap = fmt::format("{} at {} = {:.1f}", curve.headings[column], curve.headings[0], nearest);
    }
    if (gap.empty()) return "";
    const int share = 100 * covered / due;
    return fmt::format("covers {} of it, and first lacks {}",
                       share > 0 ? fmt::format("{}%", share) : "less than 1%", gap);
}

}  // namespace spherebench::harness
