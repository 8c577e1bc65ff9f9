#include "spherebench/harness/import/history/table_layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace spherebench::harness {
namespace {

/// Where two fit as well, the first wins.
constexpr std::array separators{';', '\t', '|', ',', blanks, any_separator, ':'};

/// The lines that are rows of the commonest width, for one separator.
struct Fit {
    char separator = ',';
    std::size_t width = 0;
    std::vector<std::size_t> rows;
    std::size_t words = 0;
};

/// With `is_lone`, a row is one number.
Fit fit_separator(const std::vector<std::string>& lines, char separator, bool is_lone = false) {
    std::map<std::size_t, Fit> by_width;
    Cells cells;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (comment_mark(lines[i], separator) > 0) continue;
        split_cells(lines[i], separator, cells);
        const Census census(cells);
        if (is_lone ? census.numbers != 1 || filled_width(cells) != 1 : !census.is_row()) continue;
        Fit& fit = by_width[filled_width(cells)];
        fit.rows.push_back(i);
        fit.words += census.words;
    }
    Fit best;
    for (const auto& [width, fit] : by_width) {
        if (fit.rows.size() >= best.rows.size()) best = {separator, width, fit.rows, fit.words};
    }
    return best;
}

/// The mark that most numbers have last.
char decimal_mark(const std::vector<std::string>& lines, const Fit& fit) {
    long commas_ahead = 0;
    Cells cells;
    for (const std::size_t row : fit.rows) {
        split_cells(lines[row], fit.separator, cells);
        for (const std::string_view cell : cells) {
            const std::size_t mark = cell.find_last_of(".,");
            if (mark != std::string_view::npos && read_number(cell, cell[mark]))
                commas_ahead += cell[mark] == ',' ? 1 : -1;
        }
    }
    return commas_ahead > 0 ? ',' : '.';
}

std::vector<std::size_t> fixed_cell_ends(const std::vector<std::string>& lines, const Fit& fit) {
    std::vector<std::size_t> common;
    Cells cells;
    for (const std::size_t row : fit.rows) {
        split_cells(lines[row], blanks, cells);
        std::vector<std::size_t> ends;
        ends.reserve(cells.size());
        for (const std::string_view cell : cells)
            ends.push_back(static_cast<std::size_t>(cell.data() - lines[row].data()) + cell.size());
        if (!common.empty() && ends != common) return {};
        common = ends;
    }
    return common;
}

std::vector<bool> rising_columns(const std::vector<std::string>& lines, const Fit& fit, char decimal) {
    std::vector<bool> rises(fit.width, true);
    std::vector<double> last(fit.width, -HUGE_VAL);
    Cells cells;
    for (const std::size_t row : fit.rows) {
        split_cells(lines[row], fit.separator, cells);
        for (std::size_t i = 0; i < fit.width; ++i) {
            const double value = read_number(cells[i], decimal).value_or(NAN);
            // A damaged cell says nothing either way.
            if (std::isfinite(value) && value <= std::exchange(last[i], value)) rises[i] = false;
        }
    }
    return rises;
}

/// Whether the fit's rows are rows of `other` in which numbers of a fixed width have run together.
bool is_run_together(const std::vector<std::string>& lines, const Fit& fit, const Fit& other) {
    const std::vector<std::size_t> ends = fixed_cell_ends(lines, other);
    return fit.words > 0 && other.words == 0 && other.width > fit.width && !ends.empty() &&
           lines[fit.rows.front()].size() == lines[other.rows.front()].size();
}

/// Whether the lines are one column, and not the table `wide`. Rows such as "1,08" are one column with
/// decimal commas, unless two names stand above them.
bool is_one_column(const std::vector<std::string>& lines, const Fit& lone, const Fit& wide) {
    if (lone.rows != wide.rows) return lone.rows.size() > wide.rows.size();
    if (lone.rows.empty() || lone.rows.front() == 0) return true;
    Cells names;
    split_cells(lines[lone.rows.front() - 1], ',', names);
    const auto is_phrase = [](std::string_view name) { return std::ranges::count(bare(name), ' ') > 3; };
    return filled_width(names) != 2 || std::ranges::any_of(names, is_phrase);
}

}  // namespace

bool looks_like_row(const std::string& line) {
    Cells cells;
    const auto is_row = [&](char separator) {
        split_cells(line, separator, cells);
        return Census(cells).is_row();
    };
    return comment_mark(line, ';') == 0 && (is_row(any_separator) || is_row(':'));
}

std::optional<TableLayout> find_layout(const std::vector<std::string>& lines) {
    Fit best;
    for (const char separator : separators) {
        const Fit fit = fit_separator(lines, separator);
        const bool as_many = fit.rows.size() == best.rows.size();
        if (fit.rows.size() > best.rows.size() || (as_many && fit.words < best.words)) best = fit;
    }
    for (const char separator : {blanks, ';', ','}) {
        const Fit lone = fit_separator(lines, separator, true);
        if (!lone.rows.empty() && (best.width != 1 || lone.rows != best.rows) &&
            is_one_column(lines, lone, best))
            best = lone;
    }
    if (best.rows.empty()) return std::nullopt;
    if (best.separator == blanks && best.width > 1 && best.rows.front() > 0) {
        const auto start = static_cast<long>(best.rows.front());
        const Fit earlier = fit_separator({lines.begin(), lines.begin() + start}, blanks);
        if (is_run_together(lines, best, earlier)) best = earlier;
    }
    TableLayout layout{.separator = best.separator,
                       .decimal = decimal_mark(lines, best),
                       .width = best.width,
                       .first_row = lines[best.rows.front()],
                       .start = best.rows.front()};
    if (best.separator == blanks) layout.cell_ends = fixed_cell_ends(lines, best);
    layout.rises = rising_columns(lines, best, layout.decimal);
    return layout;
}

}  // namespace spherebench::harness
