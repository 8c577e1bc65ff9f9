#pragma once

#include <string>
#include <string_view>

/// The texts of a figure, for gnuplot, the page and LaTeX.
namespace spherebench::reports {

/// A symbol or formula within a caption, in the markup of labels: "u_{pV}", "D/Δx = 15".
std::string math(std::string_view markup);

/// Any text, with the symbols of math() set as such.
std::string caption_as_html(std::string_view caption);
std::string caption_as_latex(std::string_view caption);

/// A string of gnuplot's. Each character that could end it, or start a command or a macro, is an octal code.
std::string gnuplot_string(std::string_view text);

/// Of the longest line, in units of the font's size. It is that of DejaVu Sans, the widest of the usual
/// fonts.
double text_width(std::string_view text, bool is_markup);

/// With line breaks added where a line would be wider than `width`, after a blank if there is one.
std::string wrapped(std::string_view text, double width);

}  // namespace spherebench::reports
