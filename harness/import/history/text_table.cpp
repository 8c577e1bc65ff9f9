#include "spherebench/harness/import/history/text_table.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/labelled_log.hpp"
#include "spherebench/harness/import/history/log_line.hpp"
#include "spherebench/harness/import/history/table_layout.hpp"
#include "spherebench/harness/import/history/table_reader.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The lines up to and among the first rows, which show the layout.
struct Head {
    std::vector<std::string> texts;
    std::vector<Line> places;
    /// They are as many as may stand before the first row.
    bool is_over_limit = false;
};

constexpr std::size_t most_head_bytes = 4 * limit::line_bytes;

Head read_head(const Lines& lines) {
    constexpr std::size_t enough_rows = 100;
    Head head;
    std::size_t rows = 0;
    for (std::size_t bytes = 0; rows < enough_rows;) {
        const std::optional<Line> line = lines();
        if (!line) break;
        const std::string plain = plain_text(line->text);
        const bool is_row = looks_like_row(plain);
        head.texts.emplace_back(is_row ? std::string_view(plain) : line->text);
        head.places.push_back({{}, line->number, line->ended});
        rows += is_row ? 1 : 0;
        bytes += line->text.size();
        if (head.texts.size() <= limit::lines_before_data && bytes <= most_head_bytes) continue;
        head.is_over_limit = true;
        break;
    }
    return head;
}

/// A doubled tab makes an empty cell that a user does not see. The header's names show how they counted.
void mind_empty_cells(const TableLayout& layout, Header& header, const ImportOptions& options) {
    Cells cells;
    split_cells(layout.first_row, layout.separator, cells);
    std::vector<std::size_t> filled;
    for (std::size_t i = 0; i < layout.width; ++i) {
        if (!bare(cells[i]).empty()) filled.push_back(i + 1);
    }
    ImportOptions skipping = options;
    for (auto& [key, column] : skipping.columns) {
        std::vector<std::string> terms = split(column, '+');
        for (std::string& term : terms) {
            const double number = parse_number(term).value_or(0);
            if (number >= 1 && number <= static_cast<double>(filled.size()))
                term = std::to_string(filled[static_cast<std::size_t>(number) - 1]);
        }
        column = join(terms, "+");
    }
    if (layout.separator != '\t' || skipping.columns == options.columns) return;
    std::size_t empty = 1;
    while (empty <= filled.size() && filled[empty - 1] == empty) ++empty;
    const std::size_t w = match_columns(header.columns, {}).index[role::velocity + 2];
    ColumnMap map = match_columns(header.columns, skipping);
    const bool skips = w != ColumnMap::absent && w == map.index[role::velocity + 2] && map.problem.empty();
    if (skips) header.map = std::move(map);
    header.note = fmt::format("a doubled tab leaves its column {} empty, which --columns {}", empty,
                              skips ? "was taken not to count, as the header shows" : "counts too");
}

/// Whether the lines end with a header, or hold nothing but comments. Then no row was ever written.
bool holds_header_alone(const std::vector<std::string>& lines) {
    bool ends_well = true;
    Cells cells;
    for (const std::string& line : lines) {
        if (tells_of_divergence(line)) return false;
        if (trim(line).empty() || comment_mark(line, blanks) > 0) continue;
        split_cells(line, any_separator, cells);
        const auto is_name = [](std::string_view cell) {
            return is_usual_name(Column(cell).key) || is_unit(simplified_unit(cell));
        };
        ends_well = Census(cells).numbers == 0 && std::ranges::any_of(cells, is_name);
    }
    return ends_well;
}

/// Whether the rows are those of a log with decimal commas, and look like a table only where those divide
/// them.
bool splits_decimals(const TableLayout& layout, const std::vector<std::string>& lines) {
    Cells cells;
    split_cells(layout.first_row, layout.separator, cells);
    return (layout.separator == ',' || layout.separator == any_separator) && Census(cells).words > 0 &&
           decimal_mark_of_log(lines) == ',';
}

[[noreturn]] void refuse_without_rows(const Head& head, const std::string& name) {
    if (head.is_over_limit) {
        throw InputError(
            "{}: has no row of numbers within the limit of {} lines or {} MiB. Remove what is before them",
            name, limit::lines_before_data, most_head_bytes >> 20);
    }
    const auto last = std::find_if(head.texts.rbegin(), head.texts.rend(),
                                   [](const std::string& text) { return !trim(text).empty(); });
    const std::string message = fmt::format(
        "{}: holds no rows of data{}. Check that the solver wrote its rows, such as the time and the "
        "velocity",
        name, last == head.texts.rend() ? "" : "; its last line is " + excerpt(*last));
    if (holds_header_alone(head.texts)) throw EmptyHistory("{}", message);
    throw InputError("{}", message);
}

}  // namespace

void read_text_table(const Lines& lines, Recording& recording) {
    Head head = read_head(lines);
    const Lines from_the_top = [&, next = std::size_t{0}]() mutable -> std::optional<Line> {
        if (next == head.texts.size()) return lines();
        head.places[next].text = head.texts[next];
        return head.places[next++];
    };
    const std::optional<TableLayout> layout = find_layout(head.texts);
    if (layout && layout->width > limit::columns) {
        throw InputError("{}: has {} columns, over the limit of {}. Keep those of the sphere", recording.name,
                         layout->width, limit::columns);
    }
    Header header = layout ? find_header(head.texts, *layout, recording.options) : Header();
    if (!layout || !header.map.problem.empty() || splits_decimals(*layout, head.texts)) {
        if (read_labelled_log(head.texts, from_the_top, layout.has_value(), recording)) return;
        if (!layout) refuse_without_rows(head, recording.name);
    }
    if (recording.part.choose) {
        header.map = recording.part.choose(header.columns, recording.options);
    } else {
        mind_empty_cells(*layout, header, recording.options);
    }
    if (!header.map.problem.empty())
        throw InputError("{}:{}: {}", recording.name, head.places[header.line].number, header.map.problem);
    recording.map = header.map;
    if (!header.note.empty()) recording.notes.push_back(fmt::format("{}: {}.", recording.name, header.note));

    TableReader reader(*layout, header.columns, header.line < layout->start ? head.texts[header.line] : "",
                       recording);
    for (std::size_t i = 0; i < head.texts.size(); ++i) {
        head.places[i].text = head.texts[i];
        if (i >= layout->start) reader.read(head.places[i]);
        if (i < layout->start && i != header.line) reader.read_title(head.places[i]);
        if (recording.part.is_glance && recording.rows.size() > 0) return;
    }
    while (const std::optional<Line> line = lines()) reader.read(*line);
    reader.finish();
}

}  // namespace spherebench::harness
