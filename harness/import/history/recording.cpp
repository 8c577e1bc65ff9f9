#include "spherebench/harness/import/history/recording.hpp"

#include <sys/mman.h>

#include <memory>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

bool is_same_id(std::string_view a, std::string_view b) {
    if (a == b) return true;
    const std::optional<double> number = read_number(a);
    return number && number == read_number(b);
}

/// Appends a value. A long column grows into huge pages: in a virtual machine, the faults of small ones can
/// take longer than all the parsing.
template <class Value>
void push(std::vector<Value>& column, const Value& value) {
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    if (column.size() == column.capacity() && column.size() * sizeof(Value) >= huge_page) {
        std::vector<Value> larger;
        larger.reserve(2 * column.size());
        void* start = larger.data();
        std::size_t bytes = larger.capacity() * sizeof(Value);
        if (std::align(huge_page, huge_page, start, bytes) != nullptr) ::madvise(start, bytes, MADV_HUGEPAGE);
        larger.assign(column.begin(), column.end());
        column.swap(larger);
    }
    column.push_back(value);
}

}  // namespace

void Recorder::add(const Row& row) {
    metrics::History& rows = recording_.rows;
    if (++added_ > limit::rows) {
        throw InputError("{}: has more than the limit of {} rows. Keep every tenth", recording_.name,
                         limit::rows);
    }
    const double time = row[role::time];
    if (!rows.time.empty() && rows.time.back() >= time) {
        ++(rows.time.back() == time ? repeats_ : restarts_);
        // A time that is not finite stays, for the verdict to see.
        while (!rows.time.empty() && rows.time.back() >= time && std::isfinite(rows.time.back()))
            rows.time.pop_back();
    }
    const auto append = [&](std::vector<metrics::Vec3>& column, std::size_t first) {
        if (!recording_.map.has(first)) return;
        if (column.size() > rows.size()) column.resize(rows.size());
        push(column, {row[first], row[first + 1], row[first + 2]});
    };
    append(rows.position, role::position);
    append(rows.velocity, role::velocity);
    append(rows.spin, role::spin);
    push(rows.time, time);
}

bool Recorder::is_wanted(std::string_view id, double time) {
    const std::string& chosen = recording_.options.particle;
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
        throw InputError("{}: has no rows of the particle {}. Give --particle an id that it has, such as {}",
                         name, excerpt(recording_.options.particle), excerpt(last_id_));
    }
    if (kept == 0) throw InputError("{}: holds no rows of data. Check that the solver wrote it", name);
    if (restarts_ > 3 && restarts_ > added_ / 4) {
        throw InputError(
            "{}: the time goes back in {} of {} rows. Sort them by time, or name the time with --columns "
            "t=...",
            name, restarts_, added_);
    }
    if (restarts_ > 0) {
        recording_.notes.push_back(
            fmt::format("{}: the time goes back {}, as at a restart. The later rows win, so {} were dropped.",
                        name, restarts_ == 1 ? "once" : fmt::format("{} times", restarts_), added_ - kept));
    } else if (repeats_ > 0) {
        recording_.notes.push_back(fmt::format(
            "{}: {} rows repeat the time of the row before, and replace it. If they are of several "
            "particles, give --columns id=... and --particle.",
            name, repeats_));
    }
}

}  // namespace spherebench::harness
