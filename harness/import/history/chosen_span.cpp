#include "spherebench/harness/import/history/chosen_span.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/metrics/history.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

/// Times that were summed from steps are off by round-off.
constexpr double slack = 1e-12;

/// A time that is not finite goes with the row before it.
template <class Test>
std::ptrdiff_t first_row(const std::vector<double>& times, Test test) {
    return std::find_if(times.begin(), times.end(),
                        [&](double time) { return std::isfinite(time) && test(time); }) -
           times.begin();
}

double last_finite(const std::vector<double>& times) {
    const auto last = std::find_if(times.rbegin(), times.rend(), [](double t) { return std::isfinite(t); });
    return last == times.rend() ? NAN : *last;
}

void cut(RawRows& rows, std::ptrdiff_t first, std::ptrdiff_t end) {
    const auto cut_column = [&](auto& column) {
        if (column.empty()) return;
        column.erase(column.begin() + end, column.end());
        column.erase(column.begin(), column.begin() + first);
    };
    cut_column(rows.time);
    for (std::vector<metrics::Vec3>* column : {&rows.position, &rows.main, &rows.spin}) cut_column(*column);
}

}  // namespace

void keep_chosen_span(Recording& recording) {
    if (!recording.options.from && !recording.options.until) return;
    RawRows& rows = recording.rows;
    const double from = recording.options.from.value_or(-HUGE_VAL);
    const double until = recording.options.until.value_or(HUGE_VAL);
    const auto first =
        recording.options.from
            ? first_row(rows.time, [&](double t) { return t >= from - slack * std::abs(from); })
            : 0;
    const auto end = first_row(rows.time, [&](double t) { return t > until + slack * std::abs(until); });
    const metrics::Window whole{rows.time.front(), last_finite(rows.time)};
    if (first >= end) {
        throw InputError(
            "{}: its times run from {:.9g} to {:.9g}, so --from and --until leave no row. Give them in that "
            "unit",
            recording.name, whole.start, whole.end);
    }
    const auto fault = rows.first_not_finite();
    const std::size_t all = rows.size();
    if (fault && (std::cmp_less(*fault, first) || std::cmp_greater_equal(*fault, end))) {
        recording.notes.push_back(
            fmt::format("Warning: the part that is left out holds a NaN or an infinity, first in row {} of "
                        "the data, so the run as a whole is broken.",
                        *fault + 1));
    }
    cut(rows, first, end);
    if (first > 0) recording.left_out.push_back(fmt::format("times before {:.9g}", from));
    if (whole.end >= until) recording.left_out.push_back(fmt::format("times after {:.9g}", until));
    if (std::cmp_less(end, all)) recording.uncut_end = whole.end;
    recording.notes.push_back(fmt::format(
        "As asked, only the file's times from {:.7g} to {:.7g} are judged: {} of its {} rows, which run from "
        "{:.7g} to {:.7g}.",
        rows.time.front(), last_finite(rows.time), rows.size(), all, whole.start, whole.end));
}

}  // namespace spherebench::harness
