#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::metrics {

/// A span of time.
struct Window {
    double start = 0;
    double end = 0;

    double length() const { return end - start; }
};

/// The sphere's motion relative to the ambient fluid, in the paper's units with z up. Times ascend strictly,
/// and need not be evenly spaced. `spin` and `position` are empty where they were not recorded.
/// A sphere that is held has only `force`: the coefficients of the force on it, with the stream along z.
struct History {
    std::vector<double> time;
    std::vector<Vec3> velocity;
    std::vector<Vec3> spin;
    std::vector<Vec3> position;
    std::vector<Vec3> force;

    /// The velocity or, of a sphere that is held, the force.
    const std::vector<Vec3>& main() const { return force.empty() ? velocity : force; }
    std::size_t size() const { return time.size(); }
    Window span() const { return time.empty() ? Window{} : Window{time.front(), time.back()}; }
    /// The last `length` time units, or all of a shorter record.
    Window tail(double length) const;
};

/// The first row that holds a NaN or an infinity.
std::optional<std::size_t> first_not_finite(const History& history);

/// The rows within the window, ends included.
History slice(const History& history, Window window);

/// The history with each run of rows that spans less than `interval` replaced by its mean.
History thin(const History& history, double interval);

/// The longest time between two rows that bound or lie in the window.
double longest_gap(const History& history, Window window);

/// The means over equal bins, about `step` wide, of the history's linear interpolant; at the bins' centres.
History resample(const History& history, Window window, double step);

}  // namespace spherebench::metrics
