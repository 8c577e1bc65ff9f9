// join_columns() of history_formats.hpp.
#include <algorithm>

#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// More files than this are the steps of a run, and not its columns.
constexpr std::size_t most_column_files = 40;

/// Reads one column of a file as the first component of `main`, with the rows counted in place of a time.
Recording read_one_column(const Path& file, const ImportOptions& options, std::size_t column) {
    ColumnMap map;
    map.index[role::velocity] = column;
    return read_history(file, options,
                        {.choose = [&](const auto&, const auto&) { return map; }, .counts_rows = true});
}

/// A column that has no name takes that of its file: "time.txt", "vz.txt", or "velocity.txt" for three.
std::vector<Column> columns_of_file(const Path& file, const ImportOptions& options) {
    std::vector<Column> columns;
    const auto choose = [&](const std::vector<Column>& found, const ImportOptions&) {
        columns = found;
        return ColumnMap();
    };
    try {
        read_history(file, options, {.choose = choose, .is_glance = true});
    } catch (const EmptyHistory&) {
        return {};
    }
    const std::string stem = (file.extension() == ".gz" ? file.stem() : file).stem().string();
    for (std::size_t c = 0; c < columns.size() && (columns.size() == 1 || columns.size() == 3); ++c) {
        const Column named(columns.size() == 1 ? stem : fmt::format("{}_{}", stem, "xyz"[c]));
        if (columns[c].name.empty()) columns[c] = named;
        // Its one heading may be a title, or a unit.
        if (is_usual_name(columns[c].key) && !is_unit(columns[c].key)) continue;
        if (is_usual_name(named.key)) columns[c].key = named.key;
    }
    return columns;
}

}  // namespace

std::optional<Recording> join_columns(const std::vector<Path>& files, const ImportOptions& options) {
    if (files.size() > most_column_files) return std::nullopt;
    std::vector<Column> columns;
    std::vector<std::pair<Path, std::size_t>> origins;
    std::optional<Path> empty;
    bool has_single = false;
    for (const Path& file : files) {
        const std::vector<Column> own = columns_of_file(file, options);
        has_single = has_single || own.size() == 1;
        if (own.empty()) empty = file;
        for (std::size_t i = 0; i < own.size(); ++i) origins.emplace_back(file, i);
        columns.insert(columns.end(), own.begin(), own.end());
    }
    if (!has_single) return std::nullopt;
    if (empty) throw InputError("{}: holds no rows of data. Check that the solver wrote it", empty->string());

    Recording whole{
        .name = files.front().string(), .map = match_columns(columns, options), .options = options};
    if (files.size() > 1) whole.name += fmt::format(" and {} more", files.size() - 1);
    if (!whole.map.problem.empty()) throw InputError("{}: {}", whole.name, whole.map.problem);
    std::array<std::vector<double>, role::names.size()> values;
    std::string first;
    std::size_t count = 0;
    for (std::size_t role = 0; role < values.size(); ++role) {
        for (const std::size_t term : whole.map.terms(role)) {
            const Recording part = read_one_column(origins[term].first, options, origins[term].second);
            if (first.empty()) first = part.name, count = part.rows.size(), whole.format = part.format;
            // Nothing shows which row is missing, so every later one might get a wrong time.
            if (part.rows.size() != count) {
                throw InputError(
                    "{}: has {} rows, but {} has {}. Files of one column are joined row by row, so give each "
                    "the same rows",
                    part.name, part.rows.size(), first, count);
            }
            values[role].resize(count);
            for (std::size_t row = 0; row < count; ++row) values[role][row] += part.rows.main[row].x;
            for (const std::string& note : part.notes) add_once(whole.notes, note);
            for (const std::string& doubt : part.doubts) add_once(whole.doubts, doubt);
        }
    }
    Recorder recorder(whole);
    for (std::size_t i = 0; i < count; ++i) {
        Row row{};
        for (std::size_t role = 0; role < row.size(); ++role)
            row[role] = whole.map.has(role) ? values[role][i] : 0;
        const std::string id = whole.map.has(role::id) ? fmt::format("{}", values[role::id][i]) : "";
        if (recorder.is_wanted(id, row[role::time])) recorder.add(row);
    }
    recorder.finish();
    return whole;
}

}  // namespace spherebench::harness
