#pragma once

#include <map>
#include <string>
#include <vector>

#include "spherebench/support/text.hpp"

namespace spherebench::reports {

/// Cells of plain text; each writer escapes them for its own format.
struct Table {
    std::vector<std::string> headings;
    std::vector<std::vector<std::string>> rows;
    /// LaTeX's notation for those of the headings that have one.
    std::map<std::string, std::string> symbols;
};

/// Aligned columns: numbers to the right, and text to the left.
std::string as_text(const Table& table, const std::string& indent = "");

std::string as_markdown(const Table& table);
std::string as_html(const Table& table);
std::string as_csv(const Table& table);
/// A `tabular` that needs no package.
std::string as_latex(const Table& table);

/// The number of characters in UTF-8 text.
std::size_t characters(const std::string& text);

/// Whether most cells of the column are numbers, so that it aligns to the right.
bool holds_numbers(const Table& table, std::size_t column);

}  // namespace spherebench::reports
