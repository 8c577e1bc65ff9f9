#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// From a line of text to its cells, and from a cell to its number.
namespace spherebench::harness {

using Cells = std::vector<std::string_view>;

/// A separator that stands for any run of blanks and brackets, and for none between numbers that touch.
inline constexpr char blanks = ' ';
/// The same, with commas, semicolons and bars as blanks.
inline constexpr char any_separator = '*';

inline bool is_delimiter(char separator) {
    return separator != blanks && separator != any_separator;
}

/// Replaces `cells` by those of the line. A delimiter within double quotes does not count.
void split_cells(std::string_view line, char separator, Cells& cells);

/// Splits and reads a line that holds just so many numbers, one or more, as C writes them. False for any
/// other.
bool split_numbers(std::string_view line, char separator, Cells& cells, std::span<double> numbers);

/// `cell` without the blanks and quotes around it.
std::string_view bare(std::string_view cell);

/// How many cells there are, up to the last that is not empty.
std::size_t filled_width(const Cells& cells);

/// A number as C, Fortran or a spreadsheet writes it, with the decimal mark '.' or ','. NaN and infinity
/// count.
std::optional<double> read_number(std::string_view cell, char decimal = '.');
/// The same for a hot loop, where returning an optional costs as much as reading it.
bool read_number(std::string_view cell, char decimal, double& value);

/// The length of the blanks and the comment mark that the line starts with; 0 if it is no comment.
std::size_t comment_mark(std::string_view line, char separator);

/// The line without a comment at its end, and with typographic signs, spaces and brackets as plain ones.
std::string plain_text(std::string_view line);

void replace_all(std::string& text, std::string_view from, std::string_view to);

/// How many of a line's cells are numbers, and how many are other text.
struct Census {
    explicit Census(const Cells& cells);
    bool is_row() const { return numbers >= 3 ? numbers >= words : numbers == 2 && words == 0; }

    std::size_t numbers = 0;
    std::size_t words = 0;
};

}  // namespace spherebench::harness
