#include "spherebench/harness/import/results/drag_table.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Each row costs a computed reference.
constexpr std::size_t most_table_rows = 200;

bool is_time(const Column& column) {
    return contains(usual::times, column.key);
}

/// Gives the column of Re the first role of the force. It gives none if the columns are those of a history.
ColumnMap choose_reynolds(const std::vector<Column>& columns, const ImportOptions& options) {
    ColumnMap map;
    std::string wanted = options.reynolds_column;
    if (wanted.empty()) {
        const auto found = std::ranges::find_if(
            columns, [](const Column& column) { return contains(usual::reynolds, column.key); });
        // Behind a leading Re, a time may be what each run has cost.
        if (found == columns.end() || (found != columns.begin() && std::ranges::any_of(columns, is_time)))
            return map;
        wanted = found->name;
    }
    const ColumnMap found =
        match_columns(columns, {.columns = {{"u", wanted}}, .of_force = true, .steady = true});
    map.index[role::velocity] = found.index[role::velocity];
    if (!map.has(role::velocity)) map.problem = found.problem;
    return map;
}

}  // namespace

std::vector<DragRow> read_drag_table(const Path& file, ImportOptions options) {
    const bool is_named = !options.reynolds_column.empty();
    const bool has_time =
        options.time_step || (options.columns.contains("t") && options.columns["t"] != "none");
    std::error_code unreadable;
    if (options.join || has_time || options.reynolds_column == "none" || !is_regular_file(file, unreadable))
        return {};
    const bool is_steady = options.steady;
    options.of_force = options.steady = true;
    options.columns["t"] = options.columns["id"] = "none";
    try {
        if (!read_history(file, options, {.choose = choose_reynolds, .is_glance = true})
                 .map.has(role::velocity))
            return {};
    } catch (const InputError&) {
        // Reading it as a history gives the better message.
        if (is_named) throw;
        return {};
    }
    bool has_count = false, has_times = false;
    const auto choose = [&](const std::vector<Column>& columns, const ImportOptions& own) {
        has_count = std::ranges::any_of(columns, [](const Column& column) {
            return contains(usual::steps, column.key) || contains(usual::iterations, column.key);
        });
        has_times = std::ranges::any_of(columns, is_time);
        return choose_reynolds(columns, own);
    };
    const Recording table = read_history(file, options, {.choose = choose});
    const std::vector<metrics::Vec3>& numbers = table.rows.main;
    // A history may repeat its one Re in every row.
    const bool is_constant =
        std::ranges::all_of(numbers, [&](metrics::Vec3 v) { return v.x == numbers[0].x; });
    if (is_constant && !is_named && (numbers.size() > 1 || has_times || (has_count && !is_steady))) return {};
    if (numbers.size() > most_table_rows) {
        // It may also begin each row with the Re that it has measured.
        if (has_times && !is_named) return {};
        throw InputError("{}: is a table of {} Reynolds numbers, over the limit of {}. Keep fewer rows",
                         table.name, numbers.size(), most_table_rows);
    }
    if (const std::size_t drags = read_history(file, options).rows.size(); drags != numbers.size()) {
        throw InputError(
            "{}: has {} Reynolds numbers, but {} drags. Give each Re its drag, or remove its line",
            table.name, numbers.size(), drags);
    }
    std::vector<DragRow> rows;
    rows.reserve(numbers.size());
    for (const metrics::Vec3 number : numbers) {
        if (!(number.x > 0 && std::isfinite(number.x)))
            throw InputError("{}: row {} has Re = {}. Give each row an Re above 0", table.name,
                             rows.size() + 1, number.x);
        if (std::ranges::count(rows, number.x, &DragRow::reynolds) > 0) {
            throw InputError(
                "{}: has Re = {:g} in several rows. Keep one row for each Re. For several grids, give one "
                "table for each, with --resolution",
                table.name, number.x);
        }
        options.table_row = rows.size();
        rows.push_back({number.x, options});
    }
    return rows;
}

}  // namespace spherebench::harness
