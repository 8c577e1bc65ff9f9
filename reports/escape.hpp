#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Escapes a user's text, so that HTML, Markdown, LaTeX, a spreadsheet or a shell shows it and never runs it.
namespace spherebench::reports {

/// Valid UTF-8 without the characters that XML forbids or that steer a terminal.
std::string clean_text(std::string_view text);

/// For HTML and XML, in an element or a quoted attribute.
std::string escape_html(std::string_view text);

/// Each of these three returns a single line.
std::string escape_markdown(std::string_view text);
/// A letter that plain LaTeX cannot set becomes its code point, such as "[U+0416]".
std::string escape_latex(std::string_view text);
/// Quoted where needed, and with an apostrophe before what a spreadsheet would take for a formula.
std::string csv_cell(std::string_view text);

/// A fenced block of Markdown.
std::string code_block(std::string_view text);

/// The words as a POSIX shell reads them back.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace spherebench::reports
