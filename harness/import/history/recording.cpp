#include "spherebench/harness/import/history/recording.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/pages.hpp"

namespace spherebench::harness {
namespace {

bool is_same_id(std::string_view a, std::string_view b) {
    if (a == b) return true;
    const std::optional<double> number = read_number(a);
    return number && number == read_number(b);
}

/// Appends a value. A long column grows into huge pages: in a virtual machine, the faults of small ones can
/// take longer than all the parsing. It grows to the `expected` size at once, which saves the copies.
template <class Value>
void push(std::vector<Value>& column, const Value& value, std::size_t expected) {
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    if (column.size() == column.capacity() && column.size() * sizeof(Value) >= huge_page) {
        std::vector<Value> larger;
        constexpr std::size_t most_growth = 64;  // The lines may be those of many particles.
        larger.reserve(std::clamp(expected, 2 * column.size(), most_growth * column.size()));
        advise_huge_pages(larger.data(), larger.capacity() * sizeof(Value));
        larger.assign(column.begin(), column.end());
        column.swap(larger);
    }
    column.push_back(value);
}

}  // namespace

Row row_of(const RawRows& history, std::size_t row) {
    const auto at = [&](const std::vector<metrics::Vec3>& column) {
        return column.empty() ? metrics::Vec3() : column[row];
    };
    const metrics::Vec3 x = at(history.position), u = at(history.main), omega = at(history.spin);
    return {history.time[row], x.x, x.y, x.z, u.x, u.y, u.z, omega.x, omega.y, omega.z};
}

void Recorder::compare_with_last(const Row& row) {
    const RawRows& rows = recording_.rows;
    const Row last = row_of(rows, rows.size() - 1);
    const bool repeats = row[role::time] == last[role::time];
    if (!repeats && rows.size() < 2) return;
    // Between two times like is compared with like: the last row of each.
    const Row other = repeats ? row : row_of(rows, rows.size() - 2);
    const auto change = [&](std::size_t first) {
        double sum = 0;
        for (std::size_t role = first; role < first + 3; ++role) sum += std::abs(other[role] - last[role]);
        return sum;
    };
    if (!std::isfinite(change(role::position) + change(role::velocity))) return;
    Changes& changes = repeats ? within_a_time_ : between_times_;
    ++changes.count;
    changes.position += change(role::position);
    changes.velocity += change(role::velocity);
}

/// Iterations within a step, and times of few digits, repeat the time too. But their rows differ no more than
/// those of successive times.
bool Recorder::holds_several_particles() const {
    const auto stands_out = [&](double Changes::*sum) {
        return within_a_time_.*sum * static_cast<double>(std::max<std::size_t>(between_times_.count, 1)) >
               3 * between_times_.*sum * static_cast<double>(within_a_time_.count);
    };
    return 5 * repeats_ >= 2 * added_ && (stands_out(&Changes::position) || stands_out(&Changes::velocity));
}

bool Recorder::is_past_end() const {
    const ImportOptions& options = recording_.options;
    const std::vector<double>& times = recording_.rows.time;
    return options.until && !times.empty() && times.back() >= *options.until;
}

void Recorder::skip_text(std::string_view text, std::size_t line) {
    const std::vector<double>& times = recording_.rows.time;
    if (times.empty()) return;
    if (tells_of_divergence(text)) {
        divergences_.add_text(times.back(), fmt::format("line {}, {}", line, excerpt(text)));
    } else if (crash_.empty() && tells_of_crash(text)) {
        crash_ = fmt::format("{}: {}", line, excerpt(text));
    }
}

void Recorder::add(Row row, const std::optional<Divergences::Source>& replaced) {
    RawRows& rows = recording_.rows;
    crash_.clear();
    if (++added_ > limit::rows) {
        throw InputError("{}: has more than the limit of {} rows. Keep every tenth", recording_.name,
                         limit::rows);
    }
    // A steady solver's rows need no column that counts them.
    if (!recording_.map.has(role::time) && std::isnan(recording_.part.time) &&
        (recording_.options.steady || recording_.part.counts_rows))
        row[role::time] = static_cast<double>(added_);
    const double time = row[role::time];
    if (!rows.time.empty() && (repeats_ > 0 || rows.time.back() == time)) compare_with_last(row);
    if (!rows.time.empty() && rows.time.back() >= time) {
        ++(rows.time.back() == time ? repeats_ : restarts_);
        // A time that is not finite stays, for the verdict to see.
        std::size_t kept = rows.size();
        while (kept > 0 && rows.time[kept - 1] >= time && std::isfinite(rows.time[kept - 1])) --kept;
        if (kept < rows.size()) divergences_.replace(rows, kept, time, replaced);
        rows.time.resize(kept);
    }
    const auto append = [&](std::vector<metrics::Vec3>& column, std::size_t first) {
        if (!recording_.map.has_any(first)) return;
        if (column.size() > rows.size()) column.resize(rows.size());
        push(column, {row[first], row[first + 1], row[first + 2]}, recording_.expected_lines);
    };
    append(rows.position, role::position);
    append(rows.main, role::velocity);
    append(rows.spin, role::spin);
    push(rows.time, time, recording_.expected_lines);
}

bool Recorder::is_wanted(std::string_view id, double time) {
    const std::string& chosen = recording_.options.particle;
    if (!recording_.map.has(role::id)) {
        if (chosen.empty() || recording_.part.is_glance) return true;
        place_ = std::exchange(last_time_, time) == time ? place_ + 1 : 0;
        last_id_ = std::to_string(place_);
        // A row whose time is not finite may be any particle's.
        return is_same_id(last_id_, chosen) || !std::isfinite(time);
    }
    if (chosen.empty() && added_ > 0 && !is_same_id(id, last_id_)) {
        // An id that rises with the time only counts the rows.
        const bool counts_rows =
            time > recording_.rows.time.back() && read_number(id) > read_number(last_id_);
        if (!counts_rows) {
            throw InputError("{}: holds several particles, such as {} and {}. Choose one with --particle",
                             recording_.name, excerpt(last_id_), excerpt(id));
        }
    }
    if (last_id_ != id) last_id_ = id;
    return chosen.empty() || is_same_id(id, chosen);
}

void Recorder::finish() {
    const std::string& name = recording_.name;
    const std::size_t kept = recording_.rows.size();
    if (kept == 0 && !last_id_.empty()) {
        throw InputError(
            "{}: has no rows of the particle {}. Give --particle an id that it has, such as {}{}", name,
            excerpt(recording_.options.particle), excerpt(last_id_),
            recording_.map.has(role::id) ? ""
                                         : ". It has no column of ids, so each time's rows count from 0");
    }
    if (kept == 0) throw InputError("{}: holds no rows of data. Check that the solver wrote it", name);
    if (holds_several_particles()) {
        throw InputError(
            "{}: has rows of the same time that differ, so it holds several particles, or a row for each "
            "component. Choose one with --particle, which counts each time's rows from 0. If a column labels "
            "the rows, name it with --columns id=..., and give the label to --particle",
            name);
    }
    if (restarts_ > 3 && restarts_ > added_ / 4) {
        throw InputError(
            "{}: the time goes back in {} of {} rows. Sort them by time, or name the time with --columns "
            "t=...",
            name, restarts_, added_);
    }
    divergences_.report(name, recording_.rows, recording_.options.until, recording_.notes, recording_.doubts);
    // The next of several joined files may go on where this one crashed.
    if (!crash_.empty() && !is_past_end() && !recording_.options.join) {
        recording_.doubts.push_back(
            fmt::format("{}:{} follows the last row, so the solver has crashed. Find out why. To judge the "
                        "rows as they are, remove that text.",
                        name, crash_));
    }
    if (restarts_ > 0) {
        recording_.notes.push_back(
            fmt::format("{}: the time goes back {}, as at a restart. The later rows win, so {} were dropped.",
                        name, restarts_ == 1 ? "once" : fmt::format("{} times", restarts_), added_ - kept));
    } else if (repeats_ > 0) {
        recording_.notes.push_back(fmt::format(
            "{}: {} rows repeat the time of the row before, and replace it. If they are of several "
            "particles, choose one with --particle.",
            name, repeats_));
    }
}

}  // namespace spherebench::harness
