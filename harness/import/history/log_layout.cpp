#include "spherebench/harness/import/history/log_layout.hpp"

#include <fmt/core.h>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The places, from 0, that --columns gives by their numbers.
std::vector<std::size_t> numbered_places(const ImportOptions& options) {
    std::vector<std::string> given{options.reynolds_column};
    for (const auto& [role, column] : options.columns) given.push_back(column);
    std::vector<std::size_t> places;
    for (const std::string& term : split(join(given, "+"), '+')) {
        const double number = parse_number(term).value_or(0);
        if (number >= 1 && number <= limit::columns) places.push_back(static_cast<std::size_t>(number) - 1);
    }
    return places;
}

/// The commonest kind of line that has numbers at the places.
std::optional<std::size_t> find_numbered_line(const std::vector<Fields>& head,
                                              const std::vector<std::size_t>& places) {
    std::map<std::string, std::vector<std::size_t>> kinds;
    for (std::size_t line = 0; line < head.size(); ++line) {
        const Fields& fields = head[line];
        if (!std::ranges::all_of(places,
                                 [&](std::size_t i) { return i < fields.size() && fields[i].number; }))
            continue;
        std::string kind;
        for (const std::size_t i : places)
            kind += (fields[i].is_tied ? fields[i].name : std::to_string(fields.size())) + "\n";
        kinds[kind].push_back(line);
    }
    const auto commonest =
        std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second.size(); });
    return commonest == kinds.end() ? std::nullopt : std::optional(commonest->second.front());
}

/// Some codes head the time "TIMESTEP". A count of steps would be whole, and their length would not keep
/// rising.
bool holds_times(const std::vector<double>& values) {
    return values.size() > 2 && std::ranges::adjacent_find(values, std::greater_equal()) == values.end() &&
           std::ranges::any_of(values, [](double value) { return value != std::round(value); });
}

/// Calls two values of one name "Cd#1" and "Cd#2", so that --columns can choose between them.
void number_namesakes(std::vector<Column>& columns) {
    std::map<std::string, int> all, seen;
    for (const Column& column : columns) ++all[column.name];
    for (Column& column : columns) {
        if (!column.name.empty() && all[column.name] > 1)
            column.name += fmt::format("#{}", ++seen[column.name]);
    }
}

}  // namespace

std::vector<std::string> identities(const Fields& fields) {
    std::vector<std::string> all(fields.size());
    std::map<std::string, int> seen;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (!fields[i].name.empty()) all[i] = fmt::format("{} {}", fields[i].name, seen[fields[i].name]++);
    }
    return all;
}

LogLayout find_log_layout(const std::vector<Fields>& head, const ImportOptions& options) {
    LogLayout layout{numbered_places(options)};
    if (!layout.places.empty()) {
        const std::optional<std::size_t> line = find_numbered_line(head, layout.places);
        if (!line) return {};
        layout.numbered = head[*line];
        for (const LogField& field : layout.numbered) layout.add(field.number ? field : LogField(), *line);
    }
    std::map<std::string, std::vector<double>> values;
    std::size_t most = 0;
    for (const Fields& fields : head) {
        const std::vector<std::string> names = identities(fields);
        for (std::size_t i = 0; i < fields.size() && !layout.is_numbered(fields); ++i) {
            if (names[i].empty() || !fields[i].number) continue;
            values[names[i]].push_back(*fields[i].number);
            most = std::max(most, values[names[i]].size());
        }
    }
    // A value that stands once belongs to a banner or a summary. The later lines show the usual layout.
    const std::size_t fewest = most > 2 || !layout.places.empty() ? 2 : 1;
    for (std::size_t line = head.size() / 2, count = 0; count < head.size();
         ++count, line = (line + 1) % head.size()) {
        const std::vector<std::string> names = identities(head[line]);
        for (std::size_t i = 0; i < names.size() && layout.columns.size() < limit::columns; ++i) {
            if (!head[line][i].number || values[names[i]].size() < fewest || layout.is_numbered(head[line]) ||
                !layout.by_identity.emplace(names[i], layout.columns.size()).second)
                continue;
            layout.add(head[line][i], line);
            Column& column = layout.columns.back();
            if (column.key == "timestep" && holds_times(values[names[i]])) column.key = "tstar";
        }
    }
    number_namesakes(layout.columns);
    return layout;
}

void prefer_own_time(LogLayout& layout, const std::vector<Fields>& head, const ImportOptions& options) {
    const ColumnMap map = match_columns(layout.columns, options);
    const std::size_t value = *std::min_element(&map.index[map.main()], &map.index[map.main() + 3]);
    if (value == ColumnMap::absent) return;
    std::vector<bool> is_beside(layout.columns.size());
    std::fill_n(is_beside.begin(), layout.numbered.size(), value < layout.numbered.size());
    for (const std::string& name : identities(head[layout.lines[value]])) {
        const auto found = layout.by_identity.find(name);
        if (found == layout.by_identity.end() || value < layout.numbered.size()) continue;
        is_beside[found->second] = true;
        layout.lines[found->second] = layout.lines[value];
    }
    const auto is_time = [&](std::size_t i) { return contains(usual::times, layout.columns[i].key); };
    bool has_own = false;
    for (std::size_t i = 0; i < is_beside.size(); ++i) has_own = has_own || (is_beside[i] && is_time(i));
    for (std::size_t i = 0; i < is_beside.size() && has_own; ++i) {
        if (!is_beside[i] && is_time(i)) layout.columns[i] = Column();
    }
}

}  // namespace spherebench::harness
