#pragma once

#include <algorithm>
#include <cmath>
#include <map>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/history/log_line.hpp"

namespace spherebench::harness {

using Fields = std::vector<LogField>;

/// What tells each named field from the others of its line: its name, and how often that came before.
std::vector<std::string> identities(const Fields& fields);

/// The columns of a log, as its first lines show them.
struct LogLayout {
    /// If --columns gives numbers: their places, and a line that has numbers there. Its fields are the first
    /// columns. The others are found by their names.
    std::vector<std::size_t> places;
    Fields numbered;
    std::vector<Column> columns;
    std::map<std::string, std::size_t> by_identity;
    /// For each column, a line of the head that holds it.
    std::vector<std::size_t> lines;
    /// For each column, its value there.
    std::vector<double> examples;

    /// Whether the line is of the kind that `numbered` is.
    bool is_numbered(const Fields& fields) const {
        const auto is_alike = [&](std::size_t i) {
            if (i >= fields.size()) return false;
            return numbered[i].is_tied ? fields[i].name == numbered[i].name
                                       : fields.size() == numbered.size();
        };
        const auto has_value = [&](std::size_t i) { return fields[i].number || fields[i].is_tied; };
        return !places.empty() && std::ranges::all_of(places, is_alike) &&
               std::ranges::any_of(places, has_value);
    }

    void add(const LogField& field, std::size_t line) {
        columns.emplace_back(field.name + (field.unit.empty() ? "" : " [" + field.unit + "]"));
        lines.push_back(line);
        examples.push_back(field.number.value_or(NAN));
    }
};

LogLayout find_log_layout(const std::vector<Fields>& head, const ImportOptions& options);

/// Other lines may state a time too, at other intervals. That of the line with the values is meant.
void prefer_own_time(LogLayout& layout, const std::vector<Fields>& head, const ImportOptions& options);

}  // namespace spherebench::harness
