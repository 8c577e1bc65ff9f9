#pragma once

#include <optional>
#include <vector>

#include "spherebench/metrics/vec3.hpp"

namespace spherebench::harness {

/// Rows in a code's own units and axes. Only a conversion makes a History of them.
struct RawRows {
    std::vector<double> time;
    /// The velocity of a free sphere, or the force on one that is held.
    std::vector<metrics::Vec3> main;
    std::vector<metrics::Vec3> spin;
    std::vector<metrics::Vec3> position;

    std::size_t size() const { return time.size(); }
    /// The first row from `first` on that holds a NaN or an infinity.
    std::optional<std::size_t> first_not_finite(std::size_t first = 0) const {
        for (std::size_t row = first; row < size(); ++row) {
            const auto holds = [&](const auto& column) { return column.empty() || is_finite(column[row]); };
            if (!(std::isfinite(time[row]) && holds(main) && holds(spin) && holds(position))) return row;
        }
        return std::nullopt;
    }
};

}  // namespace spherebench::harness
