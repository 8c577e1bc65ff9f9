// find_header() of table_layout.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/header_sentence.hpp"
#include "spherebench/harness/import/history/table_layout.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Names = std::vector<std::string>;

constexpr std::size_t most_header_lines = 100;

/// The line without a comment mark, a label such as Tecplot's "VARIABLES =", or Fluent's brackets.
std::string_view names_part(std::string_view line, char separator) {
    line.remove_prefix(comment_mark(line, separator));
    const std::size_t sign = line.find_first_of("=:");
    if (sign < 16 && contains({"variables", "columns", "fields", "units"}, simplified(line.substr(0, sign))))
        line.remove_prefix(sign + 1);
    const std::string_view inner = trim(line);
    return inner.starts_with("(\"") && inner.ends_with(')') ? inner.substr(1, inner.size() - 2) : line;
}

Names split_delimited(std::string_view line, char separator) {
    Cells cells;
    split_cells(line, separator, cells);
    Names names;
    for (std::size_t i = 0, width = filled_width(cells); i < width; ++i) names.emplace_back(bare(cells[i]));
    return names;
}

/// Words between blanks, or quoted phrases. A unit in brackets may be kept with the word before it.
Names split_words(std::string_view line, bool attach_units) {
    Names words;
    while (!(line = trim(line)).empty()) {
        const char open = line.front();
        const std::size_t kind = std::string_view("\"'[(").find(open);
        const std::size_t closed = kind < 4 ? line.find("\"'])"[kind], 1) : 0;
        const std::size_t end = std::min(line.find_first_of(" \t", closed), line.size());
        const bool is_unit = (open == '[' || open == '(') && closed + 1 == end;
        if (attach_units && is_unit && !words.empty()) {
            words.back().append(" ").append(line.substr(0, end));
        } else {
            words.emplace_back(bare(line.substr(0, end)));
        }
        line.remove_prefix(end);
    }
    return words;
}

/// Joins two words where they make one usual name, as "Drag" and "coefficient" do.
Names join_usual_pairs(const Names& words) {
    Names names;
    for (const std::string& word : words) {
        if (!names.empty() && !is_usual_name(Column(word).key) &&
            is_usual_name(Column(names.back() + word).key)) {
            names.back() += " " + word;
        } else {
            names.push_back(word);
        }
    }
    return names;
}

/// Every way in which the line may be a list of names.
std::vector<Names> splittings(std::string_view line, char separator) {
    std::vector<Names> ways;
    if (is_delimiter(separator)) ways.push_back(split_delimited(line, separator));
    for (const char other : {';', '\t', '|', ','}) ways.push_back(split_delimited(trim(line), other));
    // Where wide gaps divide the names, a comma is part of one, as in COMSOL's "Total stress, z component".
    const auto has_gap = [](const std::string& name) { return name.find("  ") != name.npos; };
    if (std::ranges::any_of(ways.back(), has_gap)) ways.pop_back();
    std::string wide(trim(line));
    replace_all(wide, "  ", "\t");
    ways.push_back(split_delimited(wide, '\t'));
    std::erase(ways.back(), "");
    ways.push_back(split_words(line, true));
    ways.push_back(join_usual_pairs(ways.back()));
    ways.push_back(split_words(line, false));
    return ways;
}

/// Lays lists of names over the columns of the first row.
class Spreader {
public:
    explicit Spreader(const TableLayout& layout) : width_(layout.width) {
        const std::string_view row = layout.first_row;
        Cells cells;
        split_cells(row, layout.separator, cells);
        room_ = cells.size();
        long depth = 0;
        const char* last_end = row.data();
        for (std::size_t i = 0; i < width_; ++i) {
            bool starts_group = depth == 0;
            for (const char c : std::string_view(last_end, cells[i].data())) {
                depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
                starts_group = starts_group || depth == 0;
            }
            last_end = cells[i].data() + cells[i].size();
            if (bare(cells[i]).empty()) continue;
            if (starts_group || groups_.empty()) groups_.emplace_back();
            groups_.back().push_back(i);
        }
    }

    /// Empty if their number fits neither the cells nor the vectors and filled cells.
    std::vector<Column> spread(const Names& names) const {
        if (names.size() >= width_ && names.size() <= room_) return {names.begin(), names.end()};
        if (names.size() != groups_.size()) return {};
        std::vector<Column> columns(width_);
        for (std::size_t g = 0; g < groups_.size(); ++g) {
            for (std::size_t c = 0; c < groups_[g].size(); ++c) {
                Column& column = columns[groups_[g][c]] = Column(names[g]);
                if (groups_[g].size() == 1) continue;
                const std::string component =
                    groups_[g].size() == 3 ? std::string(1, "xyz"[c]) : std::to_string(c + 1);
                column.name += "_" + component;
                column.key += component;
            }
        }
        return columns;
    }

    /// How many names would fit.
    std::size_t places() const { return groups_.size(); }

private:
    std::size_t width_;
    std::size_t room_ = 0;
    /// The columns of each vector in brackets, and each other filled column alone.
    std::vector<std::vector<std::size_t>> groups_;
};

/// The names of a header of two rows, in which a name of the upper one spans the empty cells after it.
Names stacked(const Names& upper, Names lower) {
    lower.resize(std::max(lower.size(), upper.size()));
    std::string above;
    for (std::size_t i = 0; i < lower.size(); ++i) {
        if (i < upper.size() && !upper[i].empty()) above = upper[i];
        lower[i] = std::string(trim(above + " " + lower[i]));
    }
    return lower;
}

/// A row above the header may put blocks of columns under headings, such as "Experiment" and "Simulation".
void mark_quoted_blocks(const Names& headings, std::vector<Column>& columns) {
    const auto blank = std::ranges::count(headings, "");
    if (blank == 0 || std::ssize(headings) - blank < 2 || headings.size() > columns.size()) return;
    bool is_quoted = false;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (i < headings.size() && !headings[i].empty())
            is_quoted = contains(usual::quotations, simplified(headings[i]));
        if (is_quoted) columns[i].key.insert(0, "reference");
    }
}

/// Whether the cells are units and nothing else, one of which is known.
bool are_units(const std::vector<Column>& cells) {
    const auto is_known = [](const Column& cell) {
        const std::string unit = simplified_unit(cell.name);
        return is_unit(unit) || is_root_of_gravity(unit);
    };
    const auto may_be = [&](const Column& cell) {
        constexpr std::size_t longest_symbol = 3;
        if (cell.name.find_first_of("=:") != cell.name.npos) return false;
        return is_known(cell) || cell.name.size() <= longest_symbol || cell.name.find_first_of("[(") == 0 ||
               (cell.name.find('/') != cell.name.npos && cell.name.find(' ') == cell.name.npos);
    };
    return std::ranges::any_of(cells, is_known) && std::ranges::all_of(cells, may_be);
}

/// A name of more words than a column's usually has.
bool is_sentence(const Column& column) {
    constexpr std::size_t most_words = 5;
    return split_words(column.name, true).size() > most_words;
}

/// How much the columns look like a header, whatever the options: by their usual names, by being no title,
/// rule or row of units, and by stating units.
std::tuple<long, bool, long> likeness_to_header(const std::vector<Column>& columns) {
    const auto is_usual = [](const Column& column) { return is_usual_name(column.key); };
    const auto has_unit = [](const Column& column) { return column.marks_unit; };
    const auto is_blank = [](const Column& column) { return column.key.empty(); };
    return {std::ranges::count_if(columns, is_usual),
            !std::ranges::any_of(columns, is_sentence) && !std::ranges::all_of(columns, is_blank) &&
                !are_units(columns),
            std::ranges::count_if(columns, has_unit)};
}

/// Takes the units that a line of their own gives. Above the header stand titles too, so there the line must
/// hold nothing else.
void add_units(const std::vector<Names>& ways, const Spreader& spreader, bool is_above, Header& header) {
    const std::size_t time = header.map.index[role::time];
    for (const Names& names : ways) {
        const std::vector<Column> units = spreader.spread(names);
        if (is_above && !are_units(units)) continue;
        // A unit that is not known must not be lost, so it counts where the others show that the line holds
        // units.
        const auto is_like_unit = [](const Column& cell) {
            return is_unit(simplified_unit(cell.name)) || cell.name.starts_with('[') ||
                   cell.name.starts_with('(');
        };
        const auto like_units =
            static_cast<std::size_t>(std::count_if(units.begin(), units.end(), is_like_unit));
        const bool holds_units =
            like_units > 1 || are_units(units) || (time < units.size() && is_like_unit(units[time]));
        for (std::size_t i = 0; i < std::min(units.size(), header.columns.size()); ++i) {
            Column& column = header.columns[i];
            const std::string unit = simplified_unit(units[i].name);
            if (!column.unit.empty() || !(holds_units || is_unit(unit))) continue;
            column.unit = unit;
            column.marks_unit = true;
        }
    }
    for (std::size_t role = 0; role < role::id; ++role) {
        if (!header.map.has(role) || !header.map.columns[role].unit.empty()) continue;
        header.map.columns[role].unit = header.columns[header.map.index[role]].unit;
        header.map.columns[role].marks_unit = header.columns[header.map.index[role]].marks_unit;
    }
}

/// The columns of a header that names only the first ones. Empty unless the time then rises, as it would at
/// no place further right.
std::vector<Column> spread_from_left(const Names& names, const Spreader& spreader, const TableLayout& layout,
                                     const ImportOptions& options) {
    // More likely, commas are also the decimal marks.
    if (layout.separator == ',' && layout.first_row.find('.') == std::string::npos) return {};
    std::vector<Column> from_left;
    for (std::size_t shift = 0; shift + names.size() <= spreader.places() && shift < 100; ++shift) {
        Names padded(shift);
        padded.insert(padded.end(), names.begin(), names.end());
        padded.resize(spreader.places());
        const std::vector<Column> columns = spreader.spread(padded);
        const std::size_t time = match_columns(columns, options).index[role::time];
        if ((time < layout.rises.size() && layout.rises[time]) != (shift == 0)) return {};
        if (shift == 0) from_left = columns;
        // An empty first name stands for a comment mark, and fixes the place.
        if (names.front().empty()) break;
    }
    return from_left;
}

}  // namespace

Header find_header(const std::vector<std::string>& lines, const TableLayout& layout,
                   const ImportOptions& options) {
    const Spreader spreader(layout);
    const auto ways_of = [&](std::size_t line) {
        const std::string_view names = names_part(lines[line], layout.separator);
        std::vector<Names> ways = splittings(names, layout.separator);
        // A mark may start a comment, or be part of a name such as "Step #".
        if (const std::string plain = plain_text(names); plain != names) {
            for (Names& way : splittings(plain, layout.separator)) ways.push_back(std::move(way));
        }
        return ways;
    };
    Header best{match_columns(std::vector<Column>(layout.width), options), std::vector<Column>(layout.width),
                layout.start};
    const auto consider = [&](const Names& names, std::size_t line, bool wins_a_tie) {
        std::vector<Column> columns = spreader.spread(names);
        if (columns.empty()) return;
        if (line > 0 && is_delimiter(layout.separator))
            mark_quoted_blocks(split_delimited(lines[line - 1], layout.separator), columns);
        ColumnMap map = match_columns(columns, options);
        // Where --columns gives numbers, no name is looked up.
        const bool is_first = best.line == layout.start;
        const bool tie_won =
            map.named > 0
                ? wins_a_tie && line != best.line
                : is_first || (wins_a_tie && likeness_to_header(columns) > likeness_to_header(best.columns));
        // A comment that falls into names only at commas which the rows do not have is a sentence.
        const bool is_title =
            map.named == 0 && std::ranges::any_of(columns, is_sentence) &&
            !(is_delimiter(layout.separator) && lines[line].find(layout.separator) != std::string::npos) &&
            lines[line].find('"') == std::string::npos;
        if (map.named > best.map.named || (map.named == best.map.named && tie_won && !is_title))
            best = {std::move(map), columns, line};
    };
    const std::size_t first = layout.start - std::min(layout.start, most_header_lines);
    for (std::size_t line = first; line < layout.start; ++line) {
        for (const Names& names : ways_of(line)) consider(names, line, true);
    }
    for (std::size_t line = first + 1; line < layout.start; ++line) {
        const auto row = [&](std::size_t i) {
            return is_delimiter(layout.separator) ? ways_of(i).front() : ways_of(i).back();
        };
        if (row(line).size() <= best.columns.size()) consider(stacked(row(line - 1), row(line)), line, false);
    }
    for (std::size_t line = best.line + 1; line < layout.start; ++line)
        add_units(ways_of(line), spreader, false, best);
    for (std::size_t line = best.line; line-- > first;) add_units(ways_of(line), spreader, true, best);
    for (std::size_t line = first; line < layout.start; ++line) {
        if (line != best.line) take_units_of_sentence(lines[line], options.of_force, best.map);
    }
    if (best.map.problem.empty() || best.map.named > 0) return best;

    for (std::size_t line = first; line < layout.start; ++line) {
        for (const Names& names : ways_of(line)) {
            if (match_columns({names.begin(), names.end()}, options).named < 4) continue;
            if (const auto columns = spread_from_left(names, spreader, layout, options); !columns.empty()) {
                return {match_columns(columns, options), columns, line,
                        "its header has fewer names than its rows have cells, so it was taken to name the "
                        "first ones"};
            }
            best.line = line;
            best.map.problem = fmt::format(
                "the header has {} names, but the rows have {} cells. Mend it, or number the columns from 1, "
                "{}",
                names.size(), layout.width,
                options.of_force ? "with --columns" : "as in --columns t=1,u=2,v=3,w=4");
            // A looser splitting would lose an empty first name, and shift the rest.
            break;
        }
    }
    return best;
}

}  // namespace spherebench::harness
