#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"

namespace spherebench::harness {

/// How a text table is written, as its first lines show.
struct TableLayout {
    char separator = ',';
    char decimal = '.';
    /// The cells of a row, up to the last that is filled.
    std::size_t width = 0;
    /// Where its cells end, if they do so at the same places in all rows.
    std::vector<std::size_t> cell_ends;
    /// The first row of data, and its place among the lines.
    std::string first_row;
    std::size_t start = 0;
    /// For each column, whether it rises from each of the first rows to the next.
    std::vector<bool> rises;
};

/// Whether the line is a row of numbers, with any separator.
bool looks_like_row(const std::string& line);

/// Nothing if none of the lines is a row of numbers.
std::optional<TableLayout> find_layout(const std::vector<std::string>& lines);

struct Header {
    ColumnMap map;
    /// At least as many as the layout's width; more if the last ones are named but empty.
    std::vector<Column> columns;
    /// Its place among the lines; the first row's if there is no header.
    std::size_t line = 0;
    /// What was assumed, as the end of a sentence.
    std::string note;
};

/// Reads the names and units in whichever of the lines before the first row are the header.
Header find_header(const std::vector<std::string>& lines, const TableLayout& layout,
                   const ImportOptions& options);

}  // namespace spherebench::harness
