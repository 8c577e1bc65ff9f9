#include <fmt/core.h>

#include <cmath>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/table.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using Row = std::vector<std::string>;

/// The row's cells, one for each heading, each as `write` gives it.
template <class Write>
Row written(const Table& table, Row row, Write write) {
    row.resize(table.headings.size());
    for (std::string& cell : row) cell = write(cell);
    return row;
}

/// A number or a percentage, with a true minus sign; empty if the cell is neither.
std::string latex_number(std::string_view cell) {
    const bool is_percent = cell.ends_with('%');
    cell.remove_suffix(is_percent ? 1 : 0);
    return std::isfinite(parse_number(cell).value_or(NAN))
               ? fmt::format("${}{}$", trim(cell), is_percent ? "\\%" : "")
               : "";
}

std::string latex_cell(const std::string& cell) {
    if (cell == "-") return "--";
    if (std::string number = latex_number(cell); !number.empty()) return number;
    if (const std::vector<std::string> words = split(cell, ' '); words.size() == 3 && words[1] == "to") {
        const std::string low = latex_number(words[0]), high = latex_number(words[2]);
        if (!low.empty() && !high.empty()) return low + " to " + high;
    }
    return (cell.starts_with("  ") ? "\\quad " : "") + escape_latex(trim(cell));
}

}  // namespace

std::string as_markdown(const Table& table) {
    const auto line = [&](const Row& row) {
        return "| " + join(written(table, row, escape_markdown), " | ") + " |\n";
    };
    std::string text = line(table.headings) + "|";
    for (std::size_t column = 0; column < table.headings.size(); ++column)
        text += holds_numbers(table, column) ? " ---: |" : " --- |";
    text += "\n";
    for (const Row& row : table.rows) text += line(row);
    return text;
}

std::string as_html(const Table& table) {
    const auto line = [&](const Row& row, const char* tag) {
        const Row cells = written(table, row, escape_html);
        std::string html = "<tr>";
        for (std::size_t column = 0; column < cells.size(); ++column) {
            std::string kind = holds_numbers(table, column) ? "number" : "";
            if (cells[column].starts_with("  ")) kind = "under";
            if (contains({"status", "verdict"}, table.headings[column])) {
                for (const char* word : {"pass", "fail", "skipped", "error", "inconclusive"}) {
                    if (cells[column].starts_with(word)) kind = fmt::format("status {}", word);
                }
            }
            html += fmt::format("<{0}{1}>{2}</{0}>", tag, kind.empty() ? "" : " class=\"" + kind + "\"",
                                cells[column]);
        }
        return html + "</tr>\n";
    };
    std::string html =
        "<div class=\"table\"><table>\n<thead>" + line(table.headings, "th") + "</thead>\n<tbody>\n";
    for (const Row& row : table.rows) html += line(row, "td");
    return html + "</tbody></table></div>\n";
}

std::string as_csv(const Table& table) {
    std::string text = join(written(table, table.headings, csv_cell), ",") + "\n";
    for (const Row& row : table.rows) text += join(written(table, row, csv_cell), ",") + "\n";
    return text;
}

std::string as_latex(const Table& table) {
    const auto latex_heading = [&](const std::string& heading) {
        return table.symbols.contains(heading) ? "$" + table.symbols.at(heading) + "$"
               : heading == "resolution"       ? "res."
                                               : escape_latex(heading);
    };
    std::string columns;
    for (std::size_t column = 0; column < table.headings.size(); ++column)
        columns += holds_numbers(table, column) ? 'r' : 'l';
    std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{} \\\\\n\\hline\n", columns,
                                   join(written(table, table.headings, latex_heading), " & "));
    for (const Row& row : table.rows) {
        Row cells = written(table, row, latex_cell);
        if (table.headings.front() == "quantity" && table.symbols.contains(row.front()))
            cells.front() = latex_heading(row.front());
        text += join(cells, " & ") + " \\\\\n";
    }
    return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace spherebench::reports
