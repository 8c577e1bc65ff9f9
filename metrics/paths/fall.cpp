#include "spherebench/metrics/paths/fall.hpp"

#include <algorithm>

#include "spherebench/metrics/numerics.hpp"

namespace spherebench::metrics {
namespace {

/// Long enough to hide a grid's ripple, and short beside the fall's own time.
constexpr double fall_bin = 0.5;

History binned_fall(const History& history) {
    return resample(history, history.span(), std::max(fall_bin, history.span().length() / 1e4));
}

}  // namespace

std::optional<double> fall_speed_at(const History& history, double time, double widest_gap) {
    const Window span = history.span();
    if (history.size() < 3 || span.start > time || span.end < time ||
        longest_gap(history, {time - 1e-9, time + 1e-9}) > widest_gap)
        return std::nullopt;
    std::vector<double> distances;
    distances.reserve(history.size());
    for (const double at : history.time) distances.push_back(std::abs(at - time));
    std::nth_element(distances.begin(), distances.begin() + 2, distances.end());
    const double reach = std::max(fall_bin, distances[2]) + 1e-9;
    const History rows = slice(history, {time - reach, time + reach});
    std::vector<std::vector<double>> powers(3);
    std::vector<double> speeds;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (int power = 0; power < 3; ++power)
            powers[power].push_back(std::pow(rows.time[row] - time, power));
        speeds.push_back(rows.velocity[row].z);
    }
    return least_squares(powers, speeds).coefficients.front();
}

Curve fall_curve(const History& history) {
    const History rows = thin(history, 0.099);
    Curve curve{"fall", {"t", "u_pV"}};
    for (std::size_t row = 0; row < rows.size(); ++row) curve.add_row({rows.time[row], rows.velocity[row].z});
    return curve;
}

double stray_motion(const History& history) {
    const History even = binned_fall(history);
    double largest = 0;
    for (const Vec3 velocity : even.velocity) largest = std::max(largest, horizontal(velocity));
    for (const Vec3 spin : even.spin) largest = std::max(largest, norm(spin));
    return largest;
}

Approach approach_floor(const History& history, double limit) {
    const std::size_t finite = first_not_finite(history).value_or(history.size());
    double distance = 0;
    for (std::size_t row = 1; row < finite; ++row) {
        const double elapsed = history.time[row] - history.time.front();
        const double speed = std::abs(history.velocity[row].z);
        const double before = std::abs(history.velocity[row - 1].z);
        const double further = distance + (history.time[row] - history.time[row - 1]) * (speed + before) / 2;
        // The mean speed so far feels no single row. A leap in speed is a fault, which must stay in sight.
        constexpr double under_way = 1,
                         leap = 2;  // After a diameter, no free fall changes twofold.
        const bool has_slowed = distance > under_way && speed < distance / elapsed / leap;
        if ((further > limit && speed < leap * before) || has_slowed) return {row, distance};
        distance = further;
    }
    return {history.size(), distance};
}

Peak find_peak(const History& history) {
    const History even = binned_fall(history);
    Peak peak{.last = even.velocity.back().z};
    for (const Vec3 velocity : even.velocity) {
        if (std::abs(velocity.z) > std::abs(peak.fastest)) peak.fastest = velocity.z;
    }
    return peak;
}

}  // namespace spherebench::metrics
