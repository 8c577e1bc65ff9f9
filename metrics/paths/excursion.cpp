#include "spherebench/metrics/paths/excursion.hpp"

#include <algorithm>

#include "spherebench/metrics/paths/rows.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {
namespace {

/// `means` holds one component, averaged over bins of the given width.
std::optional<Excursion> find_excursion_in(const Signal& means, double width, double size) {
    // Distances from the level, as fractions of `size`. A change of regime moves the speed by under 5%, and
    // case D oscillates by under 3%.
    constexpr double near = 0.04, far = 0.1;
    constexpr double dwell = 5;  // The signal has reached its level once it stays near it for this time.
    // An excursion must be this many times the median distance, which is over six standard deviations.
    constexpr double clear = 10;
    const auto count = static_cast<std::ptrdiff_t>(means.size());
    const double level = median({means.value.begin() + count / 2, means.value.end()});
    std::vector<double> distances;
    distances.reserve(means.size());
    for (const double value : means.value) distances.push_back(std::abs(value - level));
    const auto is_near = [&](double distance, double limit) { return distance < limit; };
    const auto arrived = std::search_n(distances.begin(), distances.end(),
                                       std::max(2, static_cast<int>(dwell / width)), near * size, is_near);
    const auto returned = std::find_if(distances.rbegin(), distances.rend(), [&](double distance) {
                              return distance < near * size;
                          }).base();
    if (arrived >= returned) return std::nullopt;
    const auto furthest = std::max_element(arrived, returned);
    if (*furthest < std::max(far * size, clear * median({arrived, returned}))) return std::nullopt;
    return Excursion{means.time[static_cast<std::size_t>(furthest - distances.begin())], *furthest};
}

}  // namespace

std::optional<Excursion> find_excursion(const History& history) {
    // A force is averaged for longer, since it may ring after a restart.
    constexpr double speed_bin = 1, force_bin = 4, most_bins = 1e5, fewest_bins = 8;
    const Window span = history.span();
    const double width = std::max(history.force.empty() ? speed_bin : force_bin, span.length() / most_bins);
    if (!(span.length() > fewest_bins * width)) return std::nullopt;
    const History even = resample(history, span, width);
    const double size = usual_size(even);
    std::optional<Excursion> found = find_excursion_in(component(even, even.main(), e_z), width, size);
    if (found || even.spin.empty()) return found;
    found = find_excursion_in(component(even, even.spin, e_z), width, size);
    if (found) found->of_spin = true;
    return found;
}

}  // namespace spherebench::metrics
