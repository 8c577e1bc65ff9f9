#include "spherebench/reports/table.hpp"

#include <algorithm>
#include <cmath>

namespace spherebench::reports {
namespace {

bool starts_like_a_number(const std::string& cell) {
    std::size_t digit = 0;
    for (const std::string_view sign : {"-", "+", "±", "≤", "≥"}) {
        if (cell.starts_with(sign)) digit = sign.size();
    }
    return cell.size() > digit && cell[digit] >= '0' && cell[digit] <= '9';
}

}  // namespace

std::size_t characters(const std::string& text) {
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

bool holds_numbers(const Table& table, std::size_t column) {
    std::size_t numbers = 0;
    std::size_t words = 0;
    for (const std::vector<std::string>& row : table.rows) {
        if (column < row.size() && !row[column].empty() && row[column] != "-")
            ++(starts_like_a_number(row[column]) ? numbers : words);
    }
    return column > 0 && numbers >= words;
}

std::string as_text(const Table& table, const std::string& indent) {
    std::vector<std::vector<std::string>> lines = table.rows;
    lines.insert(lines.begin(), table.headings);
    for (std::vector<std::string>& line : lines) line.resize(table.headings.size());
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
        std::size_t width = 0;
        for (const std::vector<std::string>& line : lines) width = std::max(width, characters(line[column]));
        const bool right = holds_numbers(table, column);
        for (std::vector<std::string>& line : lines) {
            std::string& cell = line[column];
            cell.insert(right ? 0 : cell.size(), width - characters(cell), ' ');
        }
    }
    std::string text;
    for (const std::vector<std::string>& line : lines) {
        const std::string joined = indent + join(line, "  ");
        text += joined.substr(0, joined.find_last_not_of(' ') + 1) + "\n";
    }
    return printable(text);
}

}  // namespace spherebench::reports
