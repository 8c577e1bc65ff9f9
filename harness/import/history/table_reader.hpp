#pragma once

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/harness/import/history/log_line.hpp"
#include "spherebench/harness/import/history/statements.hpp"
#include "spherebench/harness/import/history/table_layout.hpp"
#include "spherebench/harness/import/history/text_table.hpp"
#include "spherebench/harness/import/history/unread_lines.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

/// Reads the lines of a table whose layout and columns are known, one after another.
class TableReader {
public:
    TableReader(TableLayout layout, const std::vector<Column>& columns, std::string header_line,
                Recording& recording)
        : layout_(std::move(layout)),
          room_(columns.size()),
          recording_(recording),
          recorder_(recording),
          statements_(recording),
          last_header_(std::move(header_line)),
          unread_(recording.name, layout_) {
        row_[role::time] = recording.part.time;
        numbers_.resize(layout_.width);
        for (std::size_t i = 0; i < columns.size(); ++i) {
            if (!recording.map.reads(i) && Statements::is_telling(columns[i]))
                telling_.emplace_back(i, columns[i]);
        }
    }

    void read_title(const Line& line) {
        statements_.mind_text(line.text, line.number);
        for (const LogField& field : split_log_line(line.text, '.')) {
            if (field.is_tied && ends_with_reynolds(field.name))
                statements_.mind_value(Column("Re"), field.text, line.number);
        }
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
            statements_.mind_text(line.text, line.number);
            return unread_.add(line, is_comment);
        }
        if (has_stars(cleaned_))
            throw InputError("{}:{}: {}", recording_.name, line.number, overflow_problem);
        recorder_.skip_text(line.text, line.number);
        // A cut leaves at most one empty cell. A spreadsheet's "#NUM!" leaves one too, as it reads like a
        // comment.
        const std::size_t filled = filled_width(cells_);
        const bool is_cut = !line.ended || (filled < layout_.width && filled + 1 >= cells_.size());
        hold_back(line, problem(), is_cut && (line.text.find('#') == line.text.npos || !is_finite()));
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
        statements_.finish();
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
            throw InputError(
                "{}. Line {} is damaged too, so check whether the solver diverged. If the file is a log with "
                "several kinds of rows, keep only those of the sphere, as with grep",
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
        for (const auto& [place, column] : telling_) {
            if (place < cells_.size()) statements_.mind_value(column, cells_[place], line.number);
        }
        recorder_.add(row_);
    }

    /// Follows a header among the rows, as a restart writes one. Returns whether the line is one.
    bool follow_header(const Line& line) {
        if (!last_header_.empty() && line.text == last_header_) return true;
        split_cells(line.text, any_separator, cells_);
        const Census census(cells_);
        // Fewer usual names may stand in any remark, unless the first header had no more.
        const int fewest = recording_.map.named < 2 ? 4 : std::min(recording_.map.named, 4);
        if (std::cmp_less(census.words, fewest) || census.numbers > 0) return false;
        TableLayout below = layout_;
        below.start = 1;
        const ColumnMap map = find_header({std::string(line.text)}, below, recording_.options).map;
        if (map.named < fewest) return false;
        for (std::size_t role = 0; role < role::names.size(); ++role) {
            const Column& before = recording_.map.columns[role];
            const bool same_unit =
                (map.columns[role].unit.empty() || map.columns[role].unit == before.unit) &&
                is_coefficient(map.columns[role]) == is_coefficient(before);
            const bool is_whole = map.problem.empty() && !recording_.part.choose;
            if (is_whole && map.has(role) == recording_.map.has(role) && same_unit) continue;
            throw InputError(
                "{}:{}: this header has other columns or units than the first. Split the file here",
                recording_.name, line.number);
        }
        if (recording_.map.index != map.index) telling_.clear();
        recording_.map.index = map.index;
        recording_.map.addends = map.addends;
        last_header_ = line.text;
        return true;
    }

    TableLayout layout_;
    std::size_t room_;
    Recording& recording_;
    Recorder recorder_;
    Statements statements_;
    /// The unread columns that may contradict the rows, with their places.
    std::vector<std::pair<std::size_t, Column>> telling_;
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

}  // namespace spherebench::harness
