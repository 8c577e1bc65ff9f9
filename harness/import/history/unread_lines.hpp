#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/table_layout.hpp"

namespace spherebench::harness {

/// Whether the text has the stars that Fortran writes for a number too large for its format.
bool has_stars(std::string_view text);

/// The cause and the remedy, for a row that has them.
inline constexpr const char* overflow_problem =
    "holds stars, which Fortran writes for a number that overflows its format. The solver has probably "
    "diverged; if not, widen the format and run it again";

/// The lines among a table's rows that hold no number where one belongs. Most are text: a banner, a footer.
/// The others are what is left of rows, and the rows before them must not pass for the whole record.
class UnreadLines {
public:
    UnreadLines(std::string name, const TableLayout& layout) : name_(std::move(name)), layout_(layout) {}

    /// Throws InputError at the third unreadable row in succession.
    void add(const Line& line, bool is_comment);
    void follow_header();
    void follow_row(const Line& line) {
        row_length_ = line.text.size();
        run_ = 0;
        after_header_ = false;
        ending_.clear();
    }
    /// Notes the text that was skipped. Throws InputError if the table ends in unreadable rows.
    void finish(std::vector<std::string>& notes) const;

private:
    std::string name_;
    const TableLayout& layout_;
    std::size_t row_length_ = 0;
    bool after_header_ = false;
    /// The unreadable rows in succession, and the error for the first of them.
    std::size_t run_ = 0;
    std::string error_;
    /// The error if no row follows.
    std::string ending_;
    std::size_t skipped_ = 0;
    std::string first_skipped_;
};

}  // namespace spherebench::harness
