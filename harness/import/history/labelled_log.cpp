#include "spherebench/harness/import/history/labelled_log.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/harness/import/history/log_line.hpp"
#include "spherebench/harness/import/history/unread_lines.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Fields = std::vector<LogField>;

bool is_time_or_count(const std::string& key) {
    return contains(usual::times, key) || contains(usual::steps, key) || contains(usual::iterations, key);
}

/// Splits one line after another, and gives the fields of a row the names of the last header of its width.
class LogSplitter {
public:
    explicit LogSplitter(char decimal) : decimal_(decimal) {}

    Fields operator()(std::string_view line) {
        const std::size_t mark = comment_mark(line, blanks);
        Fields fields = split_log_line(plain_text(line.substr(mark)), decimal_);
        const auto is_usual = [](const LogField& field) {
            return !field.number && !field.is_tied && is_usual_name(Column(field.text).key);
        };
        const auto is_value = [](const LogField& field) { return field.number || field.is_tied; };
        if (std::ranges::none_of(fields, is_value)) {
            if (std::ranges::any_of(fields, is_usual)) keep_header(fields);
            return {};
        }
        // A comment may give the time of a block. Any other value in it has been struck out.
        if (mark > 0)
            std::erase_if(fields,
                          [](const LogField& field) { return !is_time_or_count(Column(field.name).key); });
        const auto header = headers_.find(fields.size());
        if (mark > 0 || header == headers_.end() || std::ranges::any_of(fields, &LogField::is_tied) ||
            std::ranges::any_of(fields,
                                [](const LogField& field) { return is_usual_name(Column(field.name).key); }))
            return fields;
        for (std::size_t i = 0; i < fields.size(); ++i) fields[i].name = header->second[i];
        return fields;
    }

private:
    void keep_header(const Fields& fields) {
        std::vector<std::string> names;
        for (const LogField& field : fields) {
            if (!names.empty() && field.text.find_first_of("([") == 0) {
                names.back() += " " + field.text;
            } else if (!field.text.empty()) {
                names.emplace_back(bare(field.text));
            }
        }
        headers_[names.size()] = names;
    }

    char decimal_;
    std::map<std::size_t, std::vector<std::string>> headers_;
};

/// What tells each named field from the others of its line: its name, and how often that came before.
std::vector<std::string> identities(const Fields& fields) {
    std::vector<std::string> all(fields.size());
    std::map<std::string, int> seen;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (!fields[i].name.empty()) all[i] = fmt::format("{} {}", fields[i].name, seen[fields[i].name]++);
    }
    return all;
}

/// The places, from 0, that --columns gives by their numbers.
std::vector<std::size_t> numbered_places(const ImportOptions& options) {
    std::vector<std::string> given{options.reynolds_column};
    for (const auto& [role, column] : options.columns) given.push_back(column);
    std::vector<std::size_t> places;
    for (const std::string& term : split(join(given, "+"), '+')) {
        const double number = parse_number(term).value_or(0);
        if (number >= 1 && number <= limit::columns) places.push_back(static_cast<std::size_t>(number) - 1);
    }
    return places;
}

/// The columns of a log, as its first lines show them.
struct LogLayout {
    /// If --columns gives numbers: their places, and a line that has numbers there. Its fields are the first
    /// columns. The others are found by their names.
    std::vector<std::size_t> places;
    Fields numbered;
    std::vector<Column> columns;
    std::map<std::string, std::size_t> by_identity;
    /// For each column, a line of the head that holds it.
    std::vector<std::size_t> lines;

    /// Whether the line is of the kind that `numbered` is.
    bool is_numbered(const Fields& fields) const {
        const auto is_alike = [&](std::size_t i) {
            if (i >= fields.size()) return false;
            return numbered[i].is_tied ? fields[i].name == numbered[i].name
                                       : fields.size() == numbered.size();
        };
        const auto has_value = [&](std::size_t i) { return fields[i].number || fields[i].is_tied; };
        return !places.empty() && std::ranges::all_of(places, is_alike) &&
               std::ranges::any_of(places, has_value);
    }

    void add(const LogField& field, std::size_t line) {
        columns.emplace_back(field.name + (field.unit.empty() ? "" : " [" + field.unit + "]"));
        lines.push_back(line);
    }
};

/// The commonest kind of line that has numbers at the places.
std::optional<std::size_t> find_numbered_line(const std::vector<Fields>& head,
                                              const std::vector<std::size_t>& places) {
    std::map<std::string, std::vector<std::size_t>> kinds;
    for (std::size_t line = 0; line < head.size(); ++line) {
        const Fields& fields = head[line];
        if (!std::ranges::all_of(places,
                                 [&](std::size_t i) { return i < fields.size() && fields[i].number; }))
            continue;
        std::string kind;
        for (const std::size_t i : places)
            kind += (fields[i].is_tied ? fields[i].name : std::to_string(fields.size())) + "\n";
        kinds[kind].push_back(line);
    }
    const auto commonest =
        std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second.size(); });
    return commonest == kinds.end() ? std::nullopt : std::optional(commonest->second.front());
}

/// Some codes head the time "TIMESTEP". A count of steps would be whole, and their length would not keep
/// rising.
bool holds_times(const std::vector<double>& values) {
    return values.size() > 2 && std::ranges::adjacent_find(values, std::greater_equal()) == values.end() &&
           std::ranges::any_of(values, [](double value) { return value != std::round(value); });
}

LogLayout find_log_layout(const std::vector<Fields>& head, const ImportOptions& options) {
    LogLayout layout{numbered_places(options)};
    if (!layout.places.empty()) {
        const std::optional<std::size_t> line = find_numbered_line(head, layout.places);
        if (!line) return {};
        layout.numbered = head[*line];
        for (const LogField& field : layout.numbered) layout.add(field.number ? field : LogField(), *line);
    }
    std::map<std::string, std::vector<double>> values;
    std::size_t most = 0;
    for (const Fields& fields : head) {
        const std::vector<std::string> names = identities(fields);
        for (std::size_t i = 0; i < fields.size() && !layout.is_numbered(fields); ++i) {
            if (names[i].empty() || !fields[i].number) continue;
            values[names[i]].push_back(*fields[i].number);
            most = std::max(most, values[names[i]].size());
        }
    }
    // A value that stands once belongs to a banner or a summary. The later lines show the usual layout.
    const std::size_t fewest = most > 2 || !layout.places.empty() ? 2 : 1;
    for (std::size_t line = head.size() / 2, count = 0; count < head.size();
         ++count, line = (line + 1) % head.size()) {
        const std::vector<std::string> names = identities(head[line]);
        for (std::size_t i = 0; i < names.size() && layout.columns.size() < limit::columns; ++i) {
            if (!head[line][i].number || values[names[i]].size() < fewest || layout.is_numbered(head[line]) ||
                !layout.by_identity.emplace(names[i], layout.columns.size()).second)
                continue;
            layout.add(head[line][i], line);
            Column& column = layout.columns.back();
            if (column.key == "timestep" && holds_times(values[names[i]])) column.key = "tstar";
        }
    }
    return layout;
}

/// Other lines may state a time too, at other intervals. That of the line with the values is meant.
void prefer_own_time(LogLayout& layout, const std::vector<Fields>& head, const ImportOptions& options) {
    const ColumnMap map = match_columns(layout.columns, options);
    const std::size_t value = *std::min_element(&map.index[map.main()], &map.index[map.main() + 3]);
    if (value == ColumnMap::absent) return;
    std::vector<bool> is_beside(layout.columns.size());
    std::fill_n(is_beside.begin(), layout.numbered.size(), value < layout.numbered.size());
    for (const std::string& name : identities(head[layout.lines[value]])) {
        const auto found = layout.by_identity.find(name);
        if (found == layout.by_identity.end() || value < layout.numbered.size()) continue;
        is_beside[found->second] = true;
        layout.lines[found->second] = layout.lines[value];
    }
    const auto is_time = [&](std::size_t i) { return contains(usual::times, layout.columns[i].key); };
    bool has_own = false;
    for (std::size_t i = 0; i < is_beside.size(); ++i) has_own = has_own || (is_beside[i] && is_time(i));
    for (std::size_t i = 0; i < is_beside.size() && has_own; ++i) {
        if (!is_beside[i] && is_time(i)) layout.columns[i] = Column();
    }
}

class LogReader {
public:
    LogReader(const LogLayout& layout, Recording& recording)
        : layout_(layout),
          recording_(recording),
          recorder_(recording),
          time_(recording.map.index[role::time]) {
        for (std::size_t column = 0; column < layout.columns.size(); ++column) {
            if (!recording.map.reads(column) || column == time_) continue;
            needed_.push_back(column);
            if (time_ != ColumnMap::absent && layout.lines[column] == layout.lines[time_])
                beside_time_.push_back(column);
        }
    }

    void read(const Line& line, const Fields& fields) {
        const std::map<std::size_t, LogField> found = values_in(fields);
        const bool has_time = found.contains(time_);
        const auto is_found = [&](std::size_t column) { return found.contains(column); };
        const bool has_value = std::ranges::any_of(needed_, is_found);
        // A summary repeats a value without its time, and a line of progress the time without a value.
        const bool is_partial =
            !beside_time_.empty() && has_time != std::ranges::any_of(beside_time_, is_found);
        if (has_time && found.at(time_).number) last_time_ = *found.at(time_).number, ++times_without_row_;
        if (is_partial || (!has_time && !has_value)) return recorder_.skip_text(line.text, line.number);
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
        doubt_missing_values();
    }

private:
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
        most_times_of_a_row_ = std::max(most_times_of_a_row_, std::exchange(times_without_row_, 0));
        if (recorder_.is_wanted(map.has(role::id) ? last_[map.index[role::id]].text : "", row[role::time]))
            recorder_.add(row);
    }

    const LogLayout& layout_;
    Recording& recording_;
    Recorder recorder_;
    std::size_t time_;
    /// The columns that are read, but for the time; and those of them that stand in its line.
    std::vector<std::size_t> needed_, beside_time_;
    /// The last value of each column, and the values of the row that is not yet complete.
    std::map<std::size_t, LogField> last_, open_;
    std::size_t open_line_ = 0, rows_of_time_ = 0;
    /// The lines with a time since the last row, and the most that have stood between two rows.
    std::size_t times_without_row_ = 0, most_times_of_a_row_ = 0;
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
    recording.format = "a log";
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
