#include "spherebench/harness/import/history/conversion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/metrics/regime.hpp"

namespace spherebench::harness {
namespace {

/// The record that stands for an answer must be long and dense enough for the test of a steady force.
constexpr double shortest_answer = 30;
constexpr int rows_of_an_answer = 120;
/// A drift that slows by less than this from one tenth of the rows to the next is taken to slow by this.
constexpr double slowest_decay = 0.95;

/// How far the last row may still be from the limit: its distance from the rows of the last tenth or, if
/// these drift, the rest of the geometric series.
double remaining_change(const std::vector<metrics::Vec3>& forces) {
    const std::size_t last = forces.size() - 1;
    const std::size_t tenth = std::min(last, std::max<std::size_t>(last / 10, 1));
    double spread = 0;
    for (std::size_t row = last - tenth; row < last; ++row)
        spread = std::max(spread, norm(forces[row] - forces[last]));
    if (last < 2 * tenth) return spread;
    const metrics::Vec3 later = forces[last] - forces[last - tenth];
    const metrics::Vec3 earlier = forces[last - tenth] - forces[last - 2 * tenth];
    if (norm(later) < spread || !(dot(later, earlier) > 0)) return spread;
    const double ratio = std::min(norm(later) / norm(earlier), slowest_decay);
    return std::max(spread, spread * ratio / (1 - ratio));
}

}  // namespace

bool counts_iterations(const Recording& recording) {
    const ImportOptions& options = recording.options;
    return options.steady ||
           (!options.time_step && is_count_of_iterations(recording.map.columns[role::time]));
}

double keep_last_iteration(metrics::History& rows, Recording& recording, double duration) {
    // The verdict names the row.
    if (first_not_finite(rows)) return 1;
    if (rows.size() == 1 && !recording.options.steady) {
        recording.doubts.push_back(
            fmt::format("{} holds only one iteration. If that is a steady solver's answer, give --steady.",
                        recording.name));
        return 1;
    }
    const metrics::Vec3 answer = rows.force.back();
    const double change = remaining_change(rows.force) / norm(answer);
    if (change > metrics::threshold::settled) {
        recording.doubts.push_back(
            fmt::format("The iterations in {} have not converged: the force may still change by {:.2g}%, and "
                        "{:g}% is allowed. "
                        "Run more of them; or, if the rows are steps in time, give --time-step{}.",
                        recording.name, 100 * change, 100 * metrics::threshold::settled,
                        recording.options.steady ? " in place of --steady" : ""));
        return 1;
    }
    // The record ends at the last iteration, where a field of the answer stands.
    const double count = rows.time.back();
    const double end = std::max({count, duration, shortest_answer});
    rows = {};
    for (int row = 0; row <= rows_of_an_answer; ++row) {
        rows.time.push_back(end * row / rows_of_an_answer);
        rows.force.push_back(answer);
    }
    return count > 0 ? count / end : 1;
}

}  // namespace spherebench::harness
