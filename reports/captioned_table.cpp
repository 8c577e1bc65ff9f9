// A table with its caption and notes, as text, Markdown and LaTeX.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/study_tables.hpp"

namespace spherebench::reports {
namespace {

/// How many characters fit across one column of a journal's page, and across both, in \footnotesize.
constexpr std::size_t across_column = 58, across_page = 100;

/// The table as a paper shows it: without the folders' names, and without our verdicts and advice.
Table in_print(const CaptionedTable& captioned) {
    Table table = captioned.table;
    for (std::size_t row = 0; row < captioned.print_names.size(); ++row)
        table.rows[row].front() = captioned.print_names[row];
    if (!captioned.print_names.empty()) table.headings.front() = "";
    if (!captioned.print_caption.empty() && contains({"verdict", "caution"}, table.headings.back()))
        table.headings.pop_back();
    return table;
}

/// The notes name quantities as the program does, and the paper in its own notation.
std::string latex_note(const std::string& note, const Table& table) {
    std::vector<std::string> words = split(note, ' ');
    for (std::string& word : words)
        word = table.symbols.contains(word) && word != "resolution" ? "$" + table.symbols.at(word) + "$"
                                                                    : escape_latex(word);
    return join(words, " ");
}

}  // namespace

std::string as_text(const CaptionedTable& table) {
    std::string text = table.caption + "\n\n" + as_text(table.table, "  ");
    if (!table.notes.empty()) text += "\n  " + join(table.notes, "\n  ") + "\n";
    return clean_text(text);
}

std::string as_markdown(const CaptionedTable& table) {
    std::string text = escape_markdown(table.caption) + "\n\n" + as_markdown(table.table);
    for (const std::string& note : table.notes) text += "\n" + escape_markdown(note) + "\n";
    return text;
}

std::string as_latex(const CaptionedTable& captioned) {
    const Table table = in_print(captioned);
    std::string caption =
        escape_latex(captioned.print_caption.empty() ? captioned.caption : captioned.print_caption);
    for (const std::string& note : captioned.notes) caption += " " + latex_note(note, table);
    // A symbol is narrower than its name, so the cells decide the width.
    Table cells = table;
    for (std::string& heading : cells.headings) {
        if (table.symbols.contains(heading)) heading = "symbol";
    }
    std::size_t width = 0;
    for (const std::string& line : split(as_text(cells), '\n')) width = std::max(width, line.size());
    const char* const environment = width > across_column ? "table*" : "table";
    return fmt::format("\\begin{{{0}}}[{1}]\n\\centering{2}\n{3}\\caption{{{4}}}\n\\end{{{0}}}\n",
                       environment, width > across_column ? "tbp" : "htbp",
                       width > across_page ? "\\scriptsize\\setlength{\\tabcolsep}{2pt}"
                                           : "\\footnotesize\\setlength{\\tabcolsep}{4pt}",
                       as_latex(table), caption);
}

}  // namespace spherebench::reports
