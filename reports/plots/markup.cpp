#include "spherebench/reports/plots/markup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "spherebench/reports/escape.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::reports {
namespace {

/// It stands on both sides of a symbol. No clean text has it, and a stray one can only change the font.
constexpr char math_mark = '\x1F';

template <class Plain, class Symbol>
std::string converted(std::string_view caption, Plain plain, Symbol symbol) {
    std::string result;
    bool is_symbol = false;
    for (const std::string& part : split(caption, math_mark))
        result += std::exchange(is_symbol, !is_symbol) ? symbol(part) : plain(part);
    return result;
}

/// Markup as text, subscripts and superscripts; the first of each pair is ' ', '_' or '^'.
std::vector<std::pair<char, std::string_view>> scripts_of(std::string_view markup) {
    std::vector<std::pair<char, std::string_view>> parts;
    while (!markup.empty()) {
        const char place = markup.size() > 1 && (markup[0] == '_' || markup[0] == '^') ? markup[0] : ' ';
        if (place != ' ') markup.remove_prefix(1);
        if (place != ' ' && markup[0] == '{') {
            const std::size_t end = std::min(markup.find('}'), markup.size());
            parts.emplace_back(place, markup.substr(1, end - 1));
            markup.remove_prefix(std::min(end + 1, markup.size()));
        } else {
            parts.emplace_back(place, next_character(markup).bytes);
        }
    }
    return parts;
}

std::string symbol_as_html(std::string_view markup) {
    std::string html;
    for (const auto& [place, text] : scripts_of(markup))
        html += place == ' ' ? escape_html(text)
                             : fmt::format("<{0}>{1}</{0}>", place == '_' ? "sub" : "sup", escape_html(text));
    return "<span class=\"math\">" + html + "</span>";
}

std::string symbol_as_latex(std::string_view markup) {
    std::string latex;
    for (auto [place, text] : scripts_of(markup)) {
        std::string part;
        while (!text.empty()) {
            const std::string_view letter = next_character(text).bytes;
            const std::string escaped = escape_latex(letter);
            part += letter == "′"                                ? "{}'"
                    : escaped.starts_with('$')                   ? escaped.substr(1, escaped.size() - 2) + " "
                    : letter.size() == 1 && escaped == letter    ? escaped
                    : letter.find_first_of("<>|") != letter.npos ? std::string(letter)
                                                                 : "\\mbox{" + escaped + "}";
        }
        latex += place == ' ' ? part : fmt::format("{}{{{}}}", place, part);
    }
    return latex.empty() ? "" : "$" + latex + "$";
}

double letter_width(const Character& letter) {
    const auto is_in = [&](std::string_view set) { return set.find(letter.bytes) != set.npos; };
    if (is_in(" !'(),-./:;IJ[\\]fijlrt|′")) return 0.36;
    if (is_in("%@MWmw")) return 1;
    if (is_in("#&+<=>^~−±ω⊥") || (letter.code >= 'A' && letter.code <= 'Z')) return 0.78;
    // Past the alphabets come the signs of East Asia, and the boxes of missing ones.
    return letter.code < 0x100 ? 0.63 : letter.code < 0x2E80 ? 0.75 : 1.2;
}

}  // namespace

std::string math(std::string_view markup) {
    return fmt::format("{0}{1}{0}", math_mark, markup);
}

std::string caption_as_html(std::string_view caption) {
    return converted(caption, escape_html, symbol_as_html);
}

std::string caption_as_latex(std::string_view caption) {
    return converted(caption, escape_latex, symbol_as_latex);
}

std::string gnuplot_string(std::string_view text) {
    std::string quoted;
    bool is_special = false;
    for (const char c : clean_text(text)) {
        // gnuplot writes "&#x" and "]]>" into an SVG as they are, so an invisible U+2060 splits them.
        if ((c == 'x' && quoted.ends_with("&\\043")) || (c == '>' && quoted.ends_with("]]")))
            quoted += "\u2060";
        // gnuplot would take a digit after a code for a part of it.
        is_special = std::string_view("\"'`\\@#;$\n").find(c) != std::string_view::npos ||
                     (is_special && c >= '0' && c <= '7');
        quoted += is_special ? fmt::format("\\{:03o}", c) : std::string(1, c == '\t' ? ' ' : c);
    }
    return '"' + quoted + '"';
}

double text_width(std::string_view text, bool is_markup) {
    double widest = 0;
    for (const std::string& line : split(text, '\n')) {
        double width = 0;
        for (auto [place, part] : is_markup ? scripts_of(line) : decltype(scripts_of(line)){{' ', line}}) {
            while (!part.empty()) width += (place == ' ' ? 1 : 0.8) * letter_width(next_character(part));
        }
        widest = std::max(widest, width);
    }
    return widest;
}

std::string wrapped(std::string_view text, double width) {
    std::string done;
    std::string line;
    while (!text.empty()) {
        const std::string letter(next_character(text).bytes);
        if (letter != "\n" && text_width(line + letter, false) > width) {
            const std::size_t blank = line.rfind(' ');
            const std::size_t end = blank == line.npos ? line.size() : blank + 1;
            done += line.substr(0, end) + "\n";
            line.erase(0, end);
        }
        line += letter;
        if (letter == "\n") done += std::exchange(line, "");
    }
    return done + line;
}

}  // namespace spherebench::reports
