#include "spherebench/reports/study_tables.hpp"

#include <fmt/core.h>

namespace spherebench::reports {
namespace {

/// Those that the paper prints for the row, in its order.
std::vector<metrics::Quantity> tabulated_quantities(const OwnRow& row) {
    std::vector<metrics::Quantity> all(metrics::row::shared.begin(), metrics::row::shared.end());
    std::erase_if(all, [&](metrics::Quantity one) {
        return !one->has_papers_error() || !row.paper.values.contains(one);
    });
    return all;
}

std::string own_value(const OwnRow& row, const metrics::Quantity quantity) {
    if (!row.values.contains(quantity)) return "-";
    return fixed(row.values.at(quantity), 4) +
           (row.uncertainty.contains(quantity) ? " ± " + fixed(row.uncertainty.at(quantity), 4) : "");
}

std::string written(const metrics::Quantities& values, const metrics::Quantity quantity) {
    return values.contains(quantity) ? fmt::format("{}", values.at(quantity)) : "";
}

void add_row(const OwnRow& row, CaptionedTable& result) {
    const std::vector<metrics::Quantity> quantities = tabulated_quantities(row);
    Table& table = result.table;
    table.headings = {"run"};
    std::vector<std::string>& cells = table.rows.emplace_back(1, row.paper.name);
    for (const metrics::Quantity quantity : quantities) {
        table.symbols[table.headings.emplace_back(quantity->name)] = quantity->symbol;
        cells.push_back(
            fmt::format("{} ({})", own_value(row, quantity), fixed(row.paper.values.at(quantity), 4)));
    }
    table.headings.insert(table.headings.end(), {"verdict", "judged over t"});
    cells.insert(cells.end(), {row.verdict, fmt::format("{:.0f} to {:.0f}", row.judged_from, row.duration)});
    if (row.planned_duration > row.duration) {
        result.notes.push_back(fmt::format(
            "{} was cut short at t = {:.0f} of {:.0f}, as {}. The rest costs about {:.1f} processor hours.",
            row.paper.name, row.duration, row.planned_duration, row.regime,
            row.processor_seconds / 3600 * (row.planned_duration / row.duration - 1)));
    }
}

}  // namespace

std::vector<CaptionedTable> immersed_tables(const std::vector<OwnRow>& rows) {
    std::vector<CaptionedTable> tables;
    for (const OwnRow& row : rows) {
        const std::string caption =
            fmt::format("Case {}: ibm with the paper's scheme, and in brackets the paper's own run.",
                        row.paper.case_name);
        if (tables.empty() || tables.back().caption != caption) tables.push_back({caption});
        add_row(row, tables.back());
    }
    return tables;
}

Table flat_immersed_table(const std::vector<OwnRow>& rows) {
    Table table{{"run", "quantity", "value", "uncertainty", "paper", "regime", "verdict", "judged_from",
                 "duration", "planned_duration", "command", "commit"}};
    for (const OwnRow& row : rows) {
        for (const metrics::Quantity quantity : tabulated_quantities(row)) {
            table.rows.push_back({row.paper.name, quantity.name(), written(row.values, quantity),
                                  written(row.uncertainty, quantity), written(row.paper.values, quantity),
                                  row.regime, row.verdict, fixed(row.judged_from, 1), fixed(row.duration, 1),
                                  fixed(row.planned_duration, 1), row.command, row.commit});
        }
    }
    return table;
}

}  // namespace spherebench::reports
