#include "spherebench/harness/import/history/unread_lines.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

/// Whether the line is blank, or a rule such as "-----" or "+====+".
bool is_rule(std::string_view text) {
    return text.find_first_not_of(std::string_view(" \t-=_~+|.,;:\"\f\0", 15)) == std::string_view::npos;
}

/// Whether it has three letters in succession, of any script, that do not spell a NaN or an infinity.
bool has_word(std::string_view text) {
    std::string letters = lower_case(text);
    for (const std::string_view number : {"infinity", "inf", "qnan", "snan", "nan", "#ind", "(ind)"})
        replace_all(letters, number, " ");
    const bool is_text = valid_utf8(text) == text;
    const auto is_letter = [&](char c, bool) {
        return (c >= 'a' && c <= 'z') || (is_text && static_cast<unsigned char>(c) >= 0x80);
    };
    return std::search_n(letters.begin(), letters.end(), 3, true, is_letter) != letters.end();
}

/// Whether it has a row's cells, and one stand-in for a number fills most of them: "NA", "#NUM!", "####".
bool is_row_of_stand_ins(std::string_view text, const TableLayout& layout) {
    Cells cells;
    split_cells(text, layout.separator, cells);
    if (filled_width(cells) != layout.width) return false;
    const std::string_view last = bare(cells[layout.width - 1]);
    const auto is_alike = [&](std::string_view cell) { return bare(cell) == last || has_stars(cell); };
    return 2 * static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_alike)) > layout.width;
}

}  // namespace

bool has_stars(std::string_view text) {
    return text.find("**") != std::string_view::npos;
}

void UnreadLines::add(const Line& line, bool is_comment) {
    if (is_rule(line.text)) return;
    const bool wordless = !has_word(line.text);
    const bool overflows = wordless && has_stars(line.text);
    // A row of units, or a rule of stars, may stand under a header.
    const bool has_shape = !std::exchange(after_header_, false) &&
                           (is_row_of_stand_ins(line.text, layout_) ||
                            (overflows && !is_comment && line.text.size() == row_length_));
    // A spreadsheet's errors start like comments.
    if (is_comment && !(has_shape && bare(line.text).starts_with('#') && !bare(line.text).starts_with("# ")))
        return;
    if (!simplified(line.text).empty() || has_shape) {
        if (skipped_++ == 0) first_skipped_ = fmt::format("line {}, {}", line.number, excerpt(line.text));
    }
    if (!has_shape && !wordless) {
        run_ = 0;
        return;
    }
    if (run_++ == 0) {
        error_ =
            fmt::format("{}:{}: {}", name_, line.number,
                        overflows ? overflow_problem
                                  : fmt::format("is {}, where a row of numbers belongs. Check whether the "
                                                "solver diverged; if not, mend or remove such lines",
                                                excerpt(line.text)));
    }
    if (run_ == 3) throw InputError("{}", error_);
    if (ending_.empty() && (has_shape || run_ == 2)) ending_ = error_;
}

void UnreadLines::follow_header() {
    run_ = 0;
    after_header_ = true;
}

void UnreadLines::finish(std::vector<std::string>& notes) const {
    if (!ending_.empty()) throw InputError("{}", ending_);
    if (skipped_ == 0) return;
    notes.push_back(fmt::format("{}: {} line{} of text among the rows skipped; the first is {}.", name_,
                                skipped_, skipped_ == 1 ? "" : "s", first_skipped_));
}

}  // namespace spherebench::harness
