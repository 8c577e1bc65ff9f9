#include "spherebench/metrics/convergence.hpp"

#include <algorithm>
#include <array>

namespace spherebench::metrics {
namespace {

constexpr double lowest_order = 1e-3, highest_order = 50;   ///< They bracket the order of any scheme.
constexpr double usual_safety = 1.25, two_grid_safety = 3;  ///< Two grids cannot confirm an order.

/// The coarser difference over the finer one, in a sequence of this order. It rises with the order.
double shrinkage(double order, double fine_ratio, double coarse_ratio) {
    return std::pow(fine_ratio, order) * (std::pow(coarse_ratio, order) - 1) /
           (std::pow(fine_ratio, order) - 1);
}

double observed_order(double observed_shrinkage, double fine_ratio, double coarse_ratio) {
    double low = lowest_order;
    double high = highest_order;
    while (high - low > 1e-12) {
        const double middle = (low + high) / 2;
        (shrinkage(middle, fine_ratio, coarse_ratio) < observed_shrinkage ? low : high) = middle;
    }
    return low;
}

}  // namespace

std::string_view name_of(Sequence sequence) {
    return std::array{"too few grids", "two grids", "unchanged", "converging", "oscillating", "diverging"}.at(
        static_cast<std::size_t>(sequence));
}

double Convergence::predict(double resolution) const {
    return extrapolated + (finest.value - extrapolated) * std::pow(finest.resolution / resolution, order);
}

Convergence assess_convergence(std::vector<GridValue> values, double noise) {
    std::erase_if(values, [](GridValue v) { return !std::isfinite(v.value) || !(v.resolution > 0); });
    std::sort(values.begin(), values.end(),
              [](GridValue a, GridValue b) { return a.resolution > b.resolution; });
    if (values.size() < 2) return {};

    const double fine_ratio = values[0].resolution / values[1].resolution;
    const double fine_change = values[0].value - values[1].value;
    Convergence result{.least_ratio = fine_ratio, .finest = values[0]};
    const auto index = [&](double safety, double order) {
        const double band = safety * std::abs(fine_change) / (std::pow(fine_ratio, order) - 1);
        return result.finest.value != 0 ? band / std::abs(result.finest.value) : NAN;
    };
    const bool still = std::abs(fine_change) <= noise;
    if (values.size() == 2) {
        result.sequence = still ? Sequence::unchanged : Sequence::two_grids;
        if (!still) result.index = index(two_grid_safety, 1);
        return result;
    }

    const double coarse_ratio = values[1].resolution / values[2].resolution;
    const double coarse_change = values[1].value - values[2].value;
    result.least_ratio = std::min(fine_ratio, coarse_ratio);
    if (still && (fine_change * coarse_change <= 0 || std::abs(coarse_change) <= noise)) {
        result.sequence = Sequence::unchanged;
    } else if (fine_change * coarse_change < 0) {
        result.sequence = Sequence::oscillating;
    } else if (coarse_change / fine_change <= shrinkage(lowest_order, fine_ratio, coarse_ratio)) {
        // At uneven ratios the differences of a converging sequence may grow, as at 15, 18 and 24.
        result.sequence = Sequence::diverging;
    } else {
        result.sequence = Sequence::converging;
        result.order = observed_order(coarse_change / fine_change, fine_ratio, coarse_ratio);
        result.extrapolated = result.finest.value + fine_change / (std::pow(fine_ratio, result.order) - 1);
        result.index = index(usual_safety, result.order);
    }
    return result;
}

}  // namespace spherebench::metrics
