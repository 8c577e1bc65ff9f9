#include "spherebench/harness/import/history/labelled_log.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/harness/import/history/log_layout.hpp"
#include "spherebench/harness/import/history/log_rivals.hpp"
#include "spherebench/harness/import/history/log_splitter.hpp"
#include "spherebench/harness/import/history/statements.hpp"
#include "spherebench/harness/import/history/unread_lines.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

class LogReader {
public:
    LogReader(const LogLayout& layout, Recording& recording)
        : layout_(layout),
          recording_(recording),
          recorder_(recording),
          statements_(recording),
          time_(recording.map.index[role::time]) {
        for (std::size_t column = 0; column < layout.columns.size(); ++column) {
            if (!recording.map.reads(column) || column == time_) continue;
            needed_.push_back(column);
            if (time_ != ColumnMap::absent && layout.lines[column] == layout.lines[time_])
                beside_time_.push_back(column);
        }
    }

    void read(const Line& line, const Fields& fields) {
        mind_statements(line, fields);
        const std::map<std::size_t, LogField> found = values_in(fields);
        const bool has_time = found.contains(time_);
        const auto is_found = [&](std::size_t column) { return found.contains(column); };
        const bool has_value = std::ranges::any_of(needed_, is_found);
        // A summary repeats a value without its time, and a line of progress the time without a value.
        const bool is_partial =
            !beside_time_.empty() && has_time != std::ranges::any_of(beside_time_, is_found);
        if (has_time && found.at(time_).number) last_time_ = *found.at(time_).number, ++times_without_row_;
        if (is_partial || (!has_time && !has_value)) {
            if (!has_time && is_like_row(fields) && strangers_.count++ == 0) strangers_.line = line.number;
            return recorder_.skip_text(line.text, line.number);
        }
        if (!line.ended && is_cut(found, fields)) return drop_last(line.number, found);
        if (has_time) {
            require_no_open_row(line.number);
            if (!has_time_) leads_with_values_ = skipped_values_;
            has_time_ = true;
            rows_of_time_ = 0;
        } else if (time_ != ColumnMap::absent && !has_time_) {
            skipped_values_ = true;
            return;
        }
        for (const auto& [column, field] : found) {
            if (!is_readable(column, field, line.number)) return;
            if (column != time_ && open_.empty()) open_line_ = line.number;
            if (column != time_) open_[column] = field;
            last_[column] = field;
        }
        if (open_.size() == needed_.size()) add_row();
    }

    void finish() {
        if (!open_.empty()) drop_last(open_line_, open_);
        if (leads_with_values_ && rows_of_time_ == 0) {
            throw InputError(
                "{}: begins with values and ends with a time, so each time may belong to the values above it "
                "or "
                "below it. Write the time first, or in the same line",
                recording_.name);
        }
        recorder_.finish();
        statements_.finish();
        doubt_missing_values();
        doubt_other_names();
    }

private:
    /// Lines in succession that look like rows, and were not read.
    struct Strangers {
        std::size_t count = 0, line = 0;
    };

    void mind_statements(const Line& line, const Fields& fields) {
        statements_.mind_text(line.text, line.number);
        if (telling_.size() > limit::columns) telling_.clear();
        for (const LogField& field : fields) {
            const auto [entry, is_new] = telling_.try_emplace(field.name);
            std::optional<Column>& column = entry->second;
            if (is_new && Statements::is_telling(Column(field.name))) column = Column(field.name);
            if (column) statements_.mind_value(*column, field.text, line.number);
        }
    }

    /// Values may be written less often than the time. But where they stop, the rows are not the whole run.
    void doubt_missing_values() {
        constexpr std::size_t of_a_summary = 2;  // So many lines with a time may follow the run.
        const std::vector<double>& times = recording_.rows.time;
        if (times_without_row_ <= of_a_summary + most_times_of_a_row_ || recorder_.is_past_end()) return;
        recording_.doubts.push_back(
            fmt::format("{}: its times go on to {:.9g}, but its values stop at {:.9g}. Check whether the "
                        "solver diverged. "
                        "To judge the first part alone, give --until {:.9g}.",
                        recording_.name, last_time_, times.back(), times.back()));
    }

    /// Whether the line has a time and a drag or a velocity, under any usual names.
    bool is_like_row(const Fields& fields) const {
        bool has_time = false, has_value = false;
        for (const LogField& field : fields) {
            if (!field.number || field.name.empty()) continue;
            const std::string key = Column(field.name).key;
            has_time = has_time || is_time_or_count(key);
            has_value =
                has_value ||
                (has_time &&
                 usual::is_among(recording_.options.of_force ? usual::forces() : usual::velocities(), key));
        }
        return has_value;
    }

    /// A restart of another version may write its values under other names.
    void doubt_other_names() {
        constexpr std::size_t of_a_summary = 2;
        const Strangers first = first_strangers_.value_or(Strangers());
        const Strangers most = first.count > strangers_.count ? first : strangers_;
        if (most.count <= of_a_summary + 2 * most_strangers_between_ || recorder_.is_past_end() ||
            (recording_.options.from && most.line != strangers_.line))
            return;
        recording_.doubts.push_back(fmt::format(
            "{}:{}: here begin {} lines that look like rows, but have other names than those that were read. "
            "Give all rows the same names, or remove what does not belong to this run.",
            recording_.name, most.line, most.count));
    }

    /// By their columns.
    std::map<std::size_t, LogField> values_in(const Fields& fields) const {
        std::map<std::size_t, LogField> found;
        const bool is_numbered = layout_.is_numbered(fields);
        const std::vector<std::string> names = identities(fields);
        for (std::size_t i = 0; i < fields.size(); ++i) {
            const auto named = layout_.by_identity.find(names[i]);
            if (is_numbered ? i >= layout_.numbered.size() : named == layout_.by_identity.end()) continue;
            const std::size_t column = is_numbered ? i : named->second;
            if (recording_.map.reads(column)) found[column] = fields[i];
        }
        return found;
    }

    /// Whether a line without an end stops within a value that is needed.
    bool is_cut(const std::map<std::size_t, LogField>& found, const Fields& fields) const {
        const auto digits = [](const LogField& field) {
            return field.text.size() - (field.text.starts_with('-') ? 1 : 0);
        };
        return std::ranges::any_of(found, [&](const auto& entry) {
            const auto& [column, field] = entry;
            return field.name == fields.back().name && field.text == fields.back().text &&
                   last_.contains(column) && (!field.number || digits(field) < digits(last_.at(column)));
        });
    }

    bool is_readable(std::size_t column, const LogField& field, std::size_t line) const {
        const std::string& name = layout_.columns[column].name;
        const bool has_same_unit = !last_.contains(column) || last_.at(column).unit == field.unit;
        if ((field.number && has_same_unit) || column == recording_.map.index[role::id]) return true;
        if (recorder_.is_past_end()) return false;
        if (has_stars(field.text)) throw InputError("{}:{}: {}", recording_.name, line, overflow_problem);
        throw InputError(
            "{}:{}: {} is {}, which {}. Check whether the solver diverged; if not, mend the line",
            recording_.name, line, name.empty() ? fmt::format("column {}", column + 1) : name,
            excerpt(field.text + field.unit),
            field.number ? "has another unit than the lines above" : "is not a number");
    }

    void require_no_open_row(std::size_t line) {
        if (std::exchange(open_, {}).empty() || recorder_.is_past_end()) return;
        throw InputError(
            "{}:{}: the values of this time are not complete when the next one begins in line {}. "
            "Mend or remove these lines",
            recording_.name, open_line_, line);
    }

    /// What is left of the row may still show that the solver diverged.
    void drop_last(std::size_t line, std::map<std::size_t, LogField> values) {
        open_.clear();
        if (std::ranges::any_of(
                values, [](const auto& entry) { return !std::isfinite(entry.second.number.value_or(0)); })) {
            Row diverged;
            diverged.fill(NAN);
            return recorder_.add(diverged);
        }
        (counts_iterations(recording_) ? recording_.doubts : recording_.notes)
            .push_back(fmt::format("Warning: {}:{}: the last row is cut off, or may be, so it was dropped.",
                                   recording_.name, line));
    }

    void add_row() {
        const ColumnMap& map = recording_.map;
        Row row{};
        if (!map.has(role::time)) row[role::time] = recording_.part.time;
        for (std::size_t role = 0; role < row.size(); ++role) {
            for (const std::size_t term : map.terms(role)) row[role] += last_[term].number.value_or(NAN);
        }
        open_.clear();
        ++rows_of_time_;
        if (first_strangers_) most_strangers_between_ = std::max(most_strangers_between_, strangers_.count);
        if (!first_strangers_) first_strangers_ = strangers_;
        strangers_ = {};
        most_times_of_a_row_ = std::max(most_times_of_a_row_, std::exchange(times_without_row_, 0));
        if (recorder_.is_wanted(map.has(role::id) ? last_[map.index[role::id]].text : "", row[role::time]))
            recorder_.add(row);
    }

    const LogLayout& layout_;
    Recording& recording_;
    Recorder recorder_;
    Statements statements_;
    /// By name, the columns of the values so far that may contradict the rows; nothing for the others.
    std::map<std::string, std::optional<Column>> telling_;
    std::size_t time_;
    /// The columns that are read, but for the time; and those of them that stand in its line.
    std::vector<std::size_t> needed_, beside_time_;
    /// The last value of each column, and the values of the row that is not yet complete.
    std::map<std::size_t, LogField> last_, open_;
    std::size_t open_line_ = 0, rows_of_time_ = 0;
    /// The lines with a time since the last row, and the most that have stood between two rows.
    std::size_t times_without_row_ = 0, most_times_of_a_row_ = 0;
    /// Those since the last row, those before the first, and the most that have stood between two rows.
    Strangers strangers_;
    std::optional<Strangers> first_strangers_;
    std::size_t most_strangers_between_ = 0;
    double last_time_ = 0;
    bool has_time_ = false, skipped_values_ = false, leads_with_values_ = false;
};

}  // namespace

bool read_labelled_log(const std::vector<std::string>& head, const Lines& lines, bool may_be_table,
                       Recording& recording) {
    const char decimal = decimal_mark_of_log(head);
    std::vector<Fields> split_head;
    split_head.reserve(head.size());
    LogSplitter first_pass(decimal);
    for (const std::string& line : head) split_head.push_back(first_pass(line));
    LogLayout layout = find_log_layout(split_head, recording.options);
    prefer_own_time(layout, split_head, recording.options);
    const ColumnMap own = match_columns(layout.columns, recording.options);
    const auto is_usual = [](const Column& column) { return is_usual_name(column.key); };
    const auto is_tied = [](const Fields& fields) { return std::ranges::any_of(fields, &LogField::is_tied); };
    // Its own message is the better one where most lines hold names and values.
    const bool is_plainly_log = 2 * std::ranges::count_if(split_head, is_tied) > std::ssize(head);
    if (layout.columns.empty() || (!own.problem.empty() && !is_plainly_log &&
                                   (may_be_table || std::ranges::none_of(layout.columns, is_usual))))
        return false;
    recording.map = recording.part.match(layout.columns, recording.options);
    if (!recording.map.problem.empty()) throw InputError("{}: {}", recording.name, recording.map.problem);
    require_one_result(layout, recording);
    recording.format = log_format;
    LogSplitter split_line(decimal);
    LogReader reader(layout, recording);
    if (recording.part.is_glance && !recording.map.has(role::time)) {
        recording.rows.time = {recording.part.time};
        return true;
    }
    while (const std::optional<Line> line = lines()) {
        reader.read(*line, split_line(line->text));
        if (recording.part.is_glance && recording.rows.size() > 0) return true;
    }
    reader.finish();
    return true;
}

}  // namespace spherebench::harness
