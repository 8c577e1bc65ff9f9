#include "spherebench/harness/import/common/cells.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_exponent(char c) {
    return c == 'e' || c == 'E' || c == 'd' || c == 'D' || c == 'q' || c == 'Q';
}

std::size_t digits_at(std::string_view text, std::size_t start) {
    std::size_t end = start;
    while (end < text.size() && is_digit(text[end])) ++end;
    return end - start;
}

bool is_gap(char c, bool any) {
    if (c > ')' && c < ';') return any && c == ',';
    return c == ' ' || c == '\t' || c == '(' || c == ')' || c == '[' || c == ']' || c == '"' ||
           (any && (c == ';' || c == '|'));
}

/// The end of the cell at `start`. Numbers that fill their fixed width touch: "1.5-2.5", "1.5E+002.5E+00".
std::size_t end_of_word(std::string_view line, std::size_t start, bool any) {
    std::size_t end = start + 1;
    for (; end < line.size(); ++end) {
        const char c = line[end];
        if (c >= '.' && c <= '9') continue;
        if (is_gap(c, any)) break;
        if (c != '-' && c != '+') continue;
        const std::size_t digits = digits_at(line, end + 1);
        if (end + 1 + digits == line.size() || line[end + 1 + digits] != '.') continue;
        if (is_digit(line[end - 1])) break;
        if (is_exponent(line[end - 1]) && digits >= 2) return end + 3;
    }
    return end;
}

void split_at_gaps(std::string_view line, bool any, Cells& cells) {
    for (std::size_t start = 0; start < line.size();) {
        if (is_gap(line[start], any)) {
            ++start;
            continue;
        }
        std::size_t end = end_of_word(line, start, any);
        if (end < line.size() && line[end] == '(' &&
            lower_case(line.substr(start, end - start)).ends_with("nan"))
            end = std::min(line.find(')', end), line.size() - 1) + 1;
        // One number in brackets is no vector, and may be an accountant's negative: it stays text.
        if (start > 0 && line[start - 1] == '(' && end < line.size() && line[end] == ')') {
            --start;
            ++end;
        }
        cells.push_back(line.substr(start, end - start));
        start = end;
    }
}

/// Whether the mark at `at` groups thousands, as in 12,345.
bool groups_thousands(std::string_view text, std::size_t at) {
    const std::size_t first = text.find_first_not_of("+-");
    return at > first && text[first] != '0' && digits_at(text, first) <= 3 && digits_at(text, at + 1) == 3;
}

std::optional<double> not_finite(std::string_view text) {
    if (text.starts_with('+') || text.starts_with('-')) text.remove_prefix(1);
    const std::string word = lower_case(text);
    if (word == "inf" || word == "infinity" || word == "∞" || word.starts_with("1.#inf")) return HUGE_VAL;
    const bool nan = word == "nan" || word == "nanq" || word == "nans" || word.starts_with("nan(");
    return nan || word.starts_with("1.#") ? std::optional<double>(NAN) : std::nullopt;
}

/// Spells the number as C does, and reads that.
std::optional<double> read_respelt(std::string_view text, char decimal) {
    std::array<char, 128> spelt;
    if (text.empty() || text.size() >= spelt.size()) return std::nullopt;
    char* end = spelt.data();
    bool whole_part = true;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (is_digit(c)) {
            *end++ = c;
        } else if (c == decimal || is_exponent(c)) {
            *end++ = c == decimal ? '.' : 'e';
            whole_part = false;
        } else if ((c == '-' || c == '+') && (i == 0 || is_exponent(text[i - 1]))) {
            if (c == '-') *end++ = c;
        } else if ((c == '-' || c == '+') && !whole_part && i + 4 == text.size()) {
            // Fortran leaves out the letter of an exponent of three digits.
            *end++ = 'e';
            *end++ = c;
        } else if (!whole_part || std::string_view(".,' ").find(c) == std::string_view::npos ||
                   !groups_thousands(text, i)) {
            return not_finite(text);
        }
    }
    double value = 0;
    const auto [stop, error] = fast_float::from_chars(spelt.data(), end, value);
    if (stop != end || error == std::errc::invalid_argument) return std::nullopt;
    if (error == std::errc()) return value;
    return std::find(spelt.data() + 1, end, '-') != end ? 0 : HUGE_VAL;
}

}  // namespace

void split_cells(std::string_view line, char separator, Cells& cells) {
    cells.clear();
    if (!is_delimiter(separator)) return split_at_gaps(line, separator == any_separator, cells);
    const bool has_quotes = line.find('"') != std::string_view::npos;
    for (;;) {
        std::size_t end = line.find(separator);
        if (has_quotes && trim(line.substr(0, end)).starts_with('"')) {
            bool quoted = false;
            for (end = 0; end < line.size() && (quoted || line[end] != separator); ++end)
                quoted = quoted != (line[end] == '"');
        }
        cells.emplace_back(line.data(), std::min(end, line.size()));
        if (end >= line.size()) return;
        line.remove_prefix(end + 1);
    }
}

[[gnu::flatten]] bool split_numbers(std::string_view line, char separator, Cells& cells,
                                    std::span<double> numbers) {
    cells.resize(numbers.size());
    const char* start = line.data();
    const char* const end = start + line.size();
    for (std::size_t i = 0;; ++i) {
        const auto [stop, error] = fast_float::from_chars(start, end, numbers[i]);
        if (error != std::errc()) return false;
        cells[i] = {start, stop};
        if (i + 1 == numbers.size()) return stop == end;
        if (stop == end || *stop != separator) return false;
        start = stop + 1;
    }
}

std::string_view bare(std::string_view cell) {
    const auto wraps = [](char c) { return c == ' ' || c == '\t' || c == '"' || c == '\''; };
    while (!cell.empty() && wraps(cell.front())) cell.remove_prefix(1);
    while (!cell.empty() && wraps(cell.back())) cell.remove_suffix(1);
    return cell;
}

std::size_t filled_width(const Cells& cells) {
    std::size_t width = cells.size();
    while (width > 0 && bare(cells[width - 1]).empty()) --width;
    return width;
}

bool read_number(std::string_view cell, char decimal, double& value) {
    if (!cell.empty() && cell.front() == ' ') cell = bare(cell);
    const fast_float::parse_options options(fast_float::chars_format::general, decimal);
    const auto [stop, error] =
        fast_float::from_chars_advanced(cell.data(), cell.data() + cell.size(), value, options);
    if (error == std::errc() && stop == cell.data() + cell.size()) return true;
    const std::optional<double> respelt = read_respelt(bare(cell), decimal);
    value = respelt.value_or(0);
    return respelt.has_value();
}

std::optional<double> read_number(std::string_view cell, char decimal) {
    double value = 0;
    return read_number(cell, decimal, value) ? std::optional(value) : std::nullopt;
}

std::size_t comment_mark(std::string_view line, char separator) {
    std::size_t start = 0;
    while (start < line.size() && (line[start] == ' ' || line[start] == '\t')) ++start;
    const std::string_view rest = line.substr(start);
    if (rest.empty() || is_digit(rest.front())) return 0;
    const bool marked = std::string_view("#%!@$").find(rest.front()) != std::string_view::npos ||
                        rest.starts_with("//") || rest.starts_with("* ") || rest.starts_with("-- ") ||
                        line.starts_with("C ") || (rest.front() == ';' && separator != ';');
    return marked ? std::min(line.find_first_not_of(rest.front(), start), line.size()) : 0;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
    if (text.find(from) == std::string_view::npos) return;
    std::string result;
    std::size_t start = 0;
    for (std::size_t at = 0; (at = text.find(from, start)) != std::string_view::npos;
         start = at + from.size())
        result.append(text, start, at - start).append(to);
    text = result.append(text, start);
}

std::string plain_text(std::string_view line) {
    for (const std::string_view mark : {" #", "\t#", " !", " % ", " //"}) {
        const std::string_view before = line.substr(0, line.find(mark));
        if (std::count(before.begin(), before.end(), '"') % 2 == 0) line = before;
    }
    std::string text(line);
    for (const std::string_view minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
    for (const std::string_view space : {"\u00A0", "\u202F", "\u2009"}) replace_all(text, space, " ");
    // waLBerla writes a vector as <0,0,-1>. Elsewhere these signs compare.
    for (std::size_t open = text.find('<'); open != text.npos; open = text.find('<', open + 1)) {
        const std::size_t close = text.find_first_not_of("0123456789+-.,; eEnNaAiIfF", open + 1);
        if (close != text.npos && text[close] == '>') text[open] = '(', text[close] = ')';
    }
    return text;
}

Census::Census(const Cells& cells) {
    for (const std::string_view cell : cells) {
        if (!bare(cell).empty()) ++(read_number(cell) || read_number(cell, ',') ? numbers : words);
    }
}

}  // namespace spherebench::harness
