#include "spherebench/metrics/paths/fall_family.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

constexpr int widest_stencil = 6;

struct NodeWeights {
    std::size_t first = 0, count = 0;
    std::array<double, widest_stencil> weights{};
};

NodeWeights weights_at(const std::vector<double>& nodes, double at, std::ptrdiff_t width) {
    width = std::min(at < nodes.front() || at > nodes.back() ? 2 : width, std::ssize(nodes));
    const std::ptrdiff_t next = std::ranges::lower_bound(nodes, at) - nodes.begin();
    NodeWeights found{
        static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(next - width / 2, 0, std::ssize(nodes) - width)),
        static_cast<std::size_t>(width)};
    lagrange(&nodes[found.first], static_cast<int>(width), at, found.weights.data());
    return found;
}

/// The logarithms of the time and the speed at distances from 1e-5 to 1e4 diameters, which hold every record.
Signal at_common_distances(const KnownFall& fall) {
    constexpr double nearest = -11.5, spacing = 0.125, step = 0.02;
    constexpr int distances = 168;
    Signal logs;
    for (std::size_t row = 0; row < fall.size(); ++row) {
        if (!(fall.time[row] > 0 && fall.value[row] > 0)) continue;
        logs.time.push_back(std::log(fall.time[row]));
        logs.value.push_back(std::log(fall.value[row]));
    }
    // At first the speed grows as the time does.
    const auto log_speed = [&](double log_time) {
        return interpolate_smoothly(logs, std::clamp(log_time, logs.time.front(), logs.time.back())) +
               std::min(0.0, log_time - logs.time.front());
    };
    const auto growth = [&](double log_time) { return std::exp(log_time + log_speed(log_time)); };
    Signal table;
    double log_time = nearest, way = growth(log_time) / 2;
    while (std::ssize(table.time) < distances) {
        const double further = way + step * growth(log_time + step / 2);
        const double wanted = nearest + spacing * static_cast<double>(table.size());
        if (std::log(further) < wanted) {
            log_time += step, way = further;
            continue;
        }
        table.time.push_back(log_time + step * (wanted - std::log(way)) / std::log(further / way));
        table.value.push_back(log_speed(table.time.back()));
    }
    return table;
}

}  // namespace

double interpolate_smoothly(const Signal& signal, double at) {
    const NodeWeights near = weights_at(signal.time, at, 4);
    double sum = 0;
    for (std::size_t i = 0; i < near.count; ++i) sum += near.weights[i] * signal.value[near.first + i];
    return sum;
}

FallFamily::FallFamily(const std::vector<KnownFall>& falls) {
    for (const KnownFall& fall : falls) {
        if (fall.density_ratio == falls.front().density_ratio)
            log_galileos_.push_back(std::log(fall.galileo));
        if (fall.galileo == falls.front().galileo)
            log_inertias_.push_back(std::log(inertia_of(fall.density_ratio)));
        falls_.push_back(at_common_distances(fall));
    }
}

std::vector<double> FallFamily::speeds(double galileo, double density_ratio,
                                       const std::vector<double>& times) const {
    const NodeWeights across = weights_at(log_galileos_, std::log(galileo), widest_stencil);
    const NodeWeights along = weights_at(log_inertias_, std::log(inertia_of(density_ratio)), widest_stencil);
    const std::size_t rows = falls_.front().size();
    Signal blend{std::vector<double>(rows), std::vector<double>(rows)};
    for (std::size_t g = 0; g < across.count; ++g) {
        for (std::size_t i = 0; i < along.count; ++i) {
            const Signal& fall = falls_[(across.first + g) * log_inertias_.size() + along.first + i];
            const double weight = across.weights[g] * along.weights[i];
            for (std::size_t row = 0; row < rows; ++row) {
                blend.time[row] += weight * fall.time[row];
                blend.value[row] += weight * fall.value[row];
            }
        }
    }
    // Extrapolation far outside the known falls could make the time run backwards.
    for (std::size_t row = 1; row < rows; ++row)
        blend.time[row] = std::max(blend.time[row], blend.time[row - 1] + 1e-3);
    std::vector<double> found;
    found.reserve(times.size());
    for (const double time : times)
        found.push_back(time > 0 ? std::exp(interpolate_smoothly(blend, std::log(time))) : 0);
    return found;
}

double FallFamily::excess(double galileo, double density_ratio) const {
    const auto beyond = [](const std::vector<double>& nodes, double value) {
        return std::max({0.0, nodes.front() - std::log(value), std::log(value) - nodes.back()});
    };
    return std::exp(
        std::max(beyond(log_galileos_, galileo), beyond(log_inertias_, inertia_of(density_ratio))));
}

}  // namespace spherebench::metrics
