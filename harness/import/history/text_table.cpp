#include "spherebench/harness/import/history/text_table.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/harness/import/history/labelled_log.hpp"
#include "spherebench/harness/import/history/log_line.hpp"
#include "spherebench/harness/import/history/table_layout.hpp"
#include "spherebench/harness/import/history/unread_lines.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The lines up to and among the first rows, which show the layout.
struct Head {
    std::vector<std::string> texts;
    std::vector<Line> places;
    /// They are as many as may stand before the first row.
    bool is_over_limit = false;
};

constexpr std::size_t most_head_bytes = 4 * limit::line_bytes;

Head read_head(const Lines& lines) {
    constexpr std::size_t enough_rows = 100;
    Head head;
    std::size_t rows = 0;
    for (std::size_t bytes = 0; rows < enough_rows;) {
        const std::optional<Line> line = lines();
        if (!line) break;
        const std::string plain = plain_text(line->text);
        const bool is_row = looks_like_row(plain);
        head.texts.emplace_back(is_row ? std::string_view(plain) : line->text);
        head.places.push_back({{}, line->number, line->ended});
        rows += is_row ? 1 : 0;
        bytes += line->text.size();
        if (head.texts.size() <= limit::lines_before_data && bytes <= most_head_bytes) continue;
        head.is_over_limit = true;
        break;
    }
    return head;
}

class TableReader {
public:
    TableReader(TableLayout layout, std::size_t header_width, std::string header_line, Recording& recording)
        : layout_(std::move(layout)),
          room_(header_width),
          recording_(recording),
          recorder_(recording),
          last_header_(std::move(header_line)),
          unread_(recording.name, layout_) {
        row_[role::time] = recording.part.time;
        numbers_.resize(layout_.width);
    }

    void read(const Line& line) {
        if (parse_plain(line.text)) return accept(line);
        const bool is_comment = comment_mark(line.text, layout_.separator) > 0;
        if (!is_comment) {
            split_cells(line.text, layout_.separator, cells_);
            if (parse() || parse_with_care(line)) return accept(line);
        }
        if (recorder_.is_past_end()) return skip_past_end(line, is_comment);
        if (is_comment || !is_damaged_row(line)) {
            if (follow_header(line)) return unread_.follow_header();
            recorder_.skip_text(line.text, line.number);
            return unread_.add(line, is_comment);
        }
        if (has_stars(cleaned_))
            throw InputError("{}:{}: {}", recording_.name, line.number, overflow_problem);
        recorder_.skip_text(line.text, line.number);
        // A cut leaves at most one empty cell.
        const std::size_t filled = filled_width(cells_);
        hold_back(line, problem(), !line.ended || (filled < layout_.width && filled + 1 >= cells_.size()));
    }

    void finish() {
        if (damaged_ && !damaged_->is_cut) throw InputError("{}", damaged_->error);
        if (damaged_ && damaged_->finite && counts_iterations(recording_)) {
            recording_.doubts.push_back(
                fmt::format("{}:{}: the last iteration is the answer, but its line is cut off. Complete or "
                            "remove the line.",
                            recording_.name, damaged_->line));
        }
        if (damaged_) drop_damaged("the last line is cut off, or may be");
        unread_.finish(recording_.notes);
        recorder_.finish();
    }

private:
    /// A row that cannot be read, kept until what follows it shows whether it was cut off.
    struct Damaged {
        std::size_t line = 0;
        std::string error;
        bool is_cut = false;
        bool finite = true;
    };

    std::optional<double> number_in(std::size_t column) const {
        const std::optional<double> value = read_number(cells_[column], layout_.decimal);
        return value ? value : read_number(cells_[column], layout_.decimal == '.' ? ',' : '.');
    }

    bool has_width() const {
        return cells_.size() == layout_.width ||
               (cells_.size() > layout_.width && filled_width(cells_) <= room_);
    }

    /// The usual row, of plain numbers between delimiters, in one pass.
    bool parse_plain(std::string_view text) {
        const ColumnMap& map = recording_.map;
        if (map.has(role::id) || !is_delimiter(layout_.separator) || layout_.decimal != '.' ||
            numbers_.empty() || !split_numbers(text, layout_.separator, cells_, numbers_))
            return false;
        for (std::size_t role = 0; role < row_.size(); ++role) {
            if (!map.has(role)) continue;
            if (map.index[role] >= numbers_.size()) return false;
            row_[role] = numbers_[map.index[role]];
        }
        return map.addends.empty() || add_terms();
    }

    bool add_terms() {
        for (const auto [role, column] : recording_.map.addends) {
            const std::optional<double> value = column < cells_.size() ? number_in(column) : std::nullopt;
            if (!value) return false;
            row_[role] += *value;
        }
        return true;
    }

    bool parse() {
        if (!has_width()) return false;
        const ColumnMap& map = recording_.map;
        for (std::size_t role = 0; role < row_.size(); ++role) {
            if (!map.has(role)) continue;
            const std::size_t column = map.index[role];
            if (column >= cells_.size()) return false;
            if (read_number(cells_[column], layout_.decimal, row_[role])) continue;
            const std::optional<double> value = number_in(column);
            if (!value) return false;
            row_[role] = *value;
        }
        return add_terms() && (!map.has(role::id) || map.index[role::id] < cells_.size());
    }

    /// For a row with a comment or typographic signs, or whose numbers fill their fixed width.
    bool parse_with_care(const Line& line) {
        cleaned_ = plain_text(line.text);
        if (!layout_.cell_ends.empty() && cleaned_.size() == layout_.first_row.size()) {
            cells_.clear();
            std::size_t start = 0;
            for (const std::size_t end : layout_.cell_ends) {
                cells_.push_back(std::string_view(cleaned_).substr(start, end - start));
                start = end;
            }
            if (parse()) return true;
        }
        split_cells(cleaned_, layout_.separator, cells_);
        return parse();
    }

    /// Whether a line that cannot be read was meant for a row.
    bool is_damaged_row(const Line& line) const {
        if (cells_.empty()) return false;
        const std::size_t time = recording_.map.index[role::time];
        const bool has_time = cells_.size() == layout_.width && time < cells_.size() && number_in(time);
        // Stars fill their width, and touch the number before them.
        const std::string_view first = cells_.front().substr(0, cells_.front().find("**"));
        if (Census(cells_).is_row() || has_time || number_in(0) || read_number(first)) return true;
        Cells parts;
        split_cells(line.text, any_separator, parts);
        const Census census(parts);
        return census.numbers >= layout_.width && census.words == 0;
    }

    std::string problem() const {
        const ColumnMap& map = recording_.map;
        for (std::size_t role = 0; role < row_.size() && has_width(); ++role) {
            for (const std::size_t column : map.terms(role)) {
                if (column >= cells_.size() || number_in(column)) continue;
                return fmt::format("{} in column {} is {}, which is not a number",
                                   role::name(role, recording_.options.of_force), column + 1,
                                   excerpt(bare(cells_[column])));
            }
        }
        return fmt::format("has {} cells, but the table has {} columns", filled_width(cells_), room_);
    }

    bool is_finite() const {
        for (std::size_t role = 0; role < role::id; ++role) {
            for (const std::size_t column : recording_.map.terms(role)) {
                if (column < cells_.size() && !std::isfinite(number_in(column).value_or(0))) return false;
            }
        }
        return true;
    }

    void hold_back(const Line& line, const std::string& why, bool is_cut) {
        if (damaged_) {
            throw InputError("{}. Line {} is damaged too, so check whether the solver diverged",
                             damaged_->error, line.number);
        }
        damaged_ = {line.number,
                    fmt::format("{}:{}: {}. Mend or remove the line", recording_.name, line.number, why),
                    is_cut, is_finite()};
    }

    void drop_damaged(const char* why) {
        const Damaged damaged = std::exchange(damaged_, std::nullopt).value_or(Damaged());
        // What is left of the row may still show that the solver diverged.
        if (!damaged.finite) {
            Row diverged;
            diverged.fill(NAN);
            return recorder_.add(diverged);
        }
        recording_.notes.push_back(
            fmt::format("Warning: {}:{}: {}, so it was dropped.", recording_.name, damaged.line, why));
    }

    /// What follows --until may be anything, but for a restart.
    void skip_past_end(const Line& line, bool is_comment) {
        if (is_comment || !is_damaged_row(line)) return static_cast<void>(follow_header(line));
        if (std::exchange(damaged_past_end_, true)) return;
        recording_.notes.push_back(fmt::format(
            "Warning: {}:{}, in the part that is left out, is damaged; the solver may have diverged.",
            recording_.name, line.number));
    }

    void accept(const Line& line) {
        if (!line.ended && is_finite() && !counts_iterations(recording_) &&
            seems_cut(cells_, last_cell_, row_, recording_))
            return hold_back(line, "has no end", true);
        last_cell_ = cells_.back();
        unread_.follow_row(line);
        const ColumnMap& map = recording_.map;
        if (!recorder_.is_wanted(map.has(role::id) ? bare(cells_[map.index[role::id]]) : "",
                                 row_[role::time]))
            return;
        if (damaged_) {
            const std::vector<double>& times = recording_.rows.time;
            if (times.empty() || !(row_[role::time] <= times.back())) throw InputError("{}", damaged_->error);
            drop_damaged("the line is damaged where the run was restarted");
        }
        recorder_.add(row_);
    }

    /// Follows a header among the rows, as a restart writes one. Returns whether the line is one.
    bool follow_header(const Line& line) {
        if (!last_header_.empty() && line.text == last_header_) return true;
        split_cells(line.text, any_separator, cells_);
        const Census census(cells_);
        if (census.words < 4 || census.numbers > 0) return false;
        TableLayout below = layout_;
        below.start = 1;
        const ColumnMap map = find_header({std::string(line.text)}, below, recording_.options).map;
        if (map.named < 4) return false;
        for (std::size_t role = 0; role < role::names.size(); ++role) {
            const Column& before = recording_.map.columns[role];
            const bool same_unit = map.columns[role].unit.empty() || map.columns[role].unit == before.unit;
            const bool is_whole = map.problem.empty() && !recording_.part.choose;
            if (is_whole && map.has(role) == recording_.map.has(role) && same_unit) continue;
            throw InputError(
                "{}:{}: this header has other columns or units than the first. Split the file here",
                recording_.name, line.number);
        }
        recording_.map.index = map.index;
        recording_.map.addends = map.addends;
        last_header_ = line.text;
        return true;
    }

    TableLayout layout_;
    std::size_t room_;
    Recording& recording_;
    Recorder recorder_;
    Cells cells_;
    std::vector<double> numbers_;
    Row row_{};
    std::string cleaned_;
    std::string last_cell_;
    std::string last_header_;
    std::optional<Damaged> damaged_;
    UnreadLines unread_;
    bool damaged_past_end_ = false;
};

/// A doubled tab makes an empty cell that a user does not see. The header's names show how they counted.
void mind_empty_cells(const TableLayout& layout, Header& header, const ImportOptions& options) {
    Cells cells;
    split_cells(layout.first_row, layout.separator, cells);
    std::vector<std::size_t> filled;
    for (std::size_t i = 0; i < layout.width; ++i) {
        if (!bare(cells[i]).empty()) filled.push_back(i + 1);
    }
    ImportOptions skipping = options;
    for (auto& [key, column] : skipping.columns) {
        std::vector<std::string> terms = split(column, '+');
        for (std::string& term : terms) {
            const double number = parse_number(term).value_or(0);
            if (number >= 1 && number <= static_cast<double>(filled.size()))
                term = std::to_string(filled[static_cast<std::size_t>(number) - 1]);
        }
        column = join(terms, "+");
    }
    if (layout.separator != '\t' || skipping.columns == options.columns) return;
    std::size_t empty = 1;
    while (empty <= filled.size() && filled[empty - 1] == empty) ++empty;
    const std::size_t w = match_columns(header.columns, {}).index[role::velocity + 2];
    ColumnMap map = match_columns(header.columns, skipping);
    const bool skips = w != ColumnMap::absent && w == map.index[role::velocity + 2] && map.problem.empty();
    if (skips) header.map = std::move(map);
    header.note = fmt::format("a doubled tab leaves its column {} empty, which --columns {}", empty,
                              skips ? "was taken not to count, as the header shows" : "counts too");
}

/// Whether the lines end with a header, or hold nothing but comments. Then no row was ever written.
bool holds_header_alone(const std::vector<std::string>& lines) {
    bool ends_well = true;
    Cells cells;
    for (const std::string& line : lines) {
        if (tells_of_divergence(line)) return false;
        if (trim(line).empty() || comment_mark(line, blanks) > 0) continue;
        split_cells(line, any_separator, cells);
        const auto is_name = [](std::string_view cell) {
            return is_usual_name(Column(cell).key) || is_unit(simplified_unit(cell));
        };
        ends_well = Census(cells).numbers == 0 && std::ranges::any_of(cells, is_name);
    }
    return ends_well;
}

/// Whether the rows are those of a log with decimal commas, and look like a table only where those divide
/// them.
bool splits_decimals(const TableLayout& layout, const std::vector<std::string>& lines) {
    Cells cells;
    split_cells(layout.first_row, layout.separator, cells);
    return (layout.separator == ',' || layout.separator == any_separator) && Census(cells).words > 0 &&
           decimal_mark_of_log(lines) == ',';
}

[[noreturn]] void refuse_without_rows(const Head& head, const std::string& name) {
    if (head.is_over_limit) {
        throw InputError(
            "{}: has no row of numbers within the limit of {} lines or {} MiB. Remove what is before them",
            name, limit::lines_before_data, most_head_bytes >> 20);
    }
    const auto last = std::find_if(head.texts.rbegin(), head.texts.rend(),
                                   [](const std::string& text) { return !trim(text).empty(); });
    const std::string message = fmt::format(
        "{}: holds no rows of data{}. Check that the solver wrote its rows, such as the time and the "
        "velocity",
        name, last == head.texts.rend() ? "" : "; its last line is " + excerpt(*last));
    if (holds_header_alone(head.texts)) throw EmptyHistory("{}", message);
    throw InputError("{}", message);
}

}  // namespace

void read_text_table(const Lines& lines, Recording& recording) {
    Head head = read_head(lines);
    const Lines from_the_top = [&, next = std::size_t{0}]() mutable -> std::optional<Line> {
        if (next == head.texts.size()) return lines();
        head.places[next].text = head.texts[next];
        return head.places[next++];
    };
    const std::optional<TableLayout> layout = find_layout(head.texts);
    if (layout && layout->width > limit::columns) {
        throw InputError("{}: has {} columns, over the limit of {}. Keep those of the sphere", recording.name,
                         layout->width, limit::columns);
    }
    Header header = layout ? find_header(head.texts, *layout, recording.options) : Header();
    if (!layout || !header.map.problem.empty() || splits_decimals(*layout, head.texts)) {
        if (read_labelled_log(head.texts, from_the_top, layout.has_value(), recording)) return;
        if (!layout) refuse_without_rows(head, recording.name);
    }
    if (recording.part.choose) {
        header.map = recording.part.choose(header.columns, recording.options);
    } else {
        mind_empty_cells(*layout, header, recording.options);
    }
    if (!header.map.problem.empty())
        throw InputError("{}:{}: {}", recording.name, head.places[header.line].number, header.map.problem);
    recording.map = header.map;
    if (!header.note.empty()) recording.notes.push_back(fmt::format("{}: {}.", recording.name, header.note));

    TableReader reader(*layout, header.columns.size(),
                       header.line < layout->start ? head.texts[header.line] : "", recording);
    for (std::size_t i = layout->start; i < head.texts.size(); ++i) {
        head.places[i].text = head.texts[i];
        reader.read(head.places[i]);
        if (recording.part.is_glance && recording.rows.size() > 0) return;
    }
    while (const std::optional<Line> line = lines()) reader.read(*line);
    reader.finish();
}

}  // namespace spherebench::harness
