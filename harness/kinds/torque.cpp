#include "spherebench/harness/kinds/torque.hpp"

#include <algorithm>

#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/paths/fall.hpp"

namespace spherebench::harness::turning {
namespace {

/// The time of `omega_early`, when the inertia still rules the spin; and the widest gap of rows that gives
/// it.
constexpr double spin_up_time = 1, spin_up_gap = 1.01;
/// Denser rows are averaged over this, as the fall's are.
constexpr double curve_interval = 0.099;
/// A component of the spin is judged against its own size, but against at least this share of the whole
/// spin's, since the torque may have none about that axis.
constexpr double least_share_of_spin = 0.4;
/// The drift is a velocity, and has the fall's limit. Early in a fall that exceeds the drift itself, so it is
/// also held to this share of its own size, as the factor of 1.4 holds u_pH.
constexpr double most_share_of_drift = 0.4;

/// The largest size of each component's curve, up to a time.
template <std::size_t N>
std::array<double, N> sizes_of(const std::array<metrics::Definition, N>& components,
                               const Reference& expected, double end) {
    std::array<double, N> sizes{};
    for (std::size_t c = 0; c < N; ++c) {
        const metrics::Curve* const curve = find_curve(expected.curves, std::string(components[c].curve));
        for (std::size_t row = 0; curve != nullptr && row < curve->rows(); ++row) {
            if (curve->columns.front()[row] <= end)
                sizes[c] = std::fmax(sizes[c], std::abs(curve->columns.back()[row]));
        }
    }
    return sizes;
}

metrics::Curve component_curve(const metrics::Definition& component, const char* heading,
                               const std::vector<double>& times, const std::vector<metrics::Vec3>& column,
                               int axis) {
    metrics::Curve curve{std::string(component.curve), {"t", heading}};
    for (std::size_t row = 0; row < times.size(); ++row) curve.add_row({times[row], column[row][axis]});
    return curve;
}

std::optional<double> early_spin(const metrics::History& history) {
    double squares = 0;
    for (const int axis : {0, 1, 2}) {
        metrics::History component{history.time};
        for (const metrics::Vec3 omega : history.spin) component.velocity.push_back({0, 0, omega[axis]});
        const std::optional<double> found = fall_speed_at(component, spin_up_time, spin_up_gap);
        if (!found) return std::nullopt;
        squares += *found * *found;
    }
    return std::sqrt(squares);
}

/// The squared tangent of the path's angle from the vertical; NaN if the curves do not give it.
double squared_slope(const std::vector<metrics::Curve>& curves, double time) {
    const auto square_of = [&](const metrics::Definition& one) {
        const metrics::Curve* const curve = find_curve(curves, std::string(one.curve));
        if (curve == nullptr || curve->rows() < 2) return double{NAN};
        return std::pow(metrics::interpolate(curve->columns.front(), curve->columns.back(), time), 2);
    };
    return (square_of(drifts[0]) + square_of(drifts[1])) / square_of(fall::whole);
}

}  // namespace

double share_of_slowing(const std::vector<metrics::Curve>& record, const std::vector<metrics::Curve>& right,
                        double time) {
    // The slowing is in proportion to that square: from G = 37 to 61, sem's quotient of the two changes by
    // under 3% from t = 8 on. A smaller square than this is noise, and slows nothing.
    constexpr double noise = 2e-4;
    const double share = (squared_slope(record, time) + noise) / (squared_slope(right, time) + noise);
    return std::isfinite(share) ? share : 1;
}

void doubt_without_spin(const metrics::History& history, const std::string& label, Evidence& evidence) {
    if (!history.spin.empty()) return;
    evidence.doubts.push_back(
        label +
        "The record has no spin, which is needed to judge a fall under a torque. Write omega_x, "
        "omega_y and omega_z, or name their columns with --columns.");
}

void fit_limits(const Evidence& evidence, Criteria& criteria) {
    Reference& expected = criteria.reference.value();
    Tolerance& tolerance = criteria.tolerance;
    const std::string& name = criteria.benchmark.name;
    double end = 0;
    for (const metrics::History& history : evidence.histories) end = std::max(end, history.span().end);
    const auto set_limit = [&](metrics::Quantity quantity, double limit) {
        if (!tolerance.names(name, quantity)) tolerance.cases[name][quantity] = limit;
    };

    const auto [u, v] = sizes_of(drifts, expected, end);
    // The sideways speed that is allowed in a straight fall counts as noise here too.
    const double noise =
        metrics::Quantity("stray_motion")->limit * sizes_of(std::array{fall::whole}, expected, end)[0];
    for (const metrics::Definition& one : drifts)
        set_limit(one, std::fmin(tolerance.limit(name, fall::whole),
                                 std::max(most_share_of_drift * std::hypot(u, v), noise)));

    const std::array sizes = sizes_of(spins, expected, end);
    const double least = least_share_of_spin * std::hypot(sizes[0], sizes[1], sizes[2]);
    for (std::size_t c = 0; c < spins.size(); ++c) {
        set_limit(spins[c], tolerance.usual * std::max(sizes[c], least));
        const auto curve = std::ranges::find(expected.curves, spins[c].curve, &metrics::Curve::name);
        for (std::size_t row = 0; curve != expected.curves.end() && row < curve->rows(); ++row) {
            if (curve->columns.front()[row] < first_compared_time) curve->columns.back()[row] = NAN;
        }
    }
}

void measure(const metrics::History& history, bool has_sideways, Measured& result) {
    if (history.size() < 2) return;
    result.values.erase("stray_motion");
    const metrics::History rows = thin(history, curve_interval);
    if (has_sideways) {
        result.curves.push_back(component_curve(drifts[0], "u", rows.time, rows.velocity, 0));
        result.curves.push_back(component_curve(drifts[1], "v", rows.time, rows.velocity, 1));
    }
    if (history.spin.empty()) return;
    constexpr std::array headings{"omega_x", "omega_y", "omega_z"};
    for (const int axis : {0, 1, 2})
        result.curves.push_back(
            component_curve(spins.at(axis), headings.at(axis), rows.time, rows.spin, axis));
    if (const std::optional<double> found = early_spin(history)) {
        result.values[early] = *found;
    } else {
        result.uncovered[early] = "the rows do not cover " + time_text(spin_up_time, result.units, 3);
    }
}

}  // namespace spherebench::harness::turning
