// All studies in one flat table, for a spreadsheet or a script.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/study_entries.hpp"
#include "spherebench/reports/study_tables.hpp"

namespace spherebench::reports {
namespace {

/// The series' orders, extrapolated values and indices, and its answer to the target.
std::vector<Entry> derived_entries(const Study& study, const Series& series) {
    std::vector<Entry> entries;
    if (series.grids.size() > 1) {
        for (const char* kind : {"order", "extrapolated", "gci", "lowest limit", "highest limit"})
            entries.push_back({kind, kind, series.label});
        std::vector<std::string> notes;
        for (const metrics::Quantity quantity : study.quantities) {
            const metrics::Convergence trend = series.trends.at(quantity);
            entries[0].values[quantity] = trend.order;
            entries[1].values[quantity] = trend.extrapolated;
            entries[1].errors[quantity] = study.signed_error(quantity, trend.extrapolated);
            entries[3].values[quantity] = trend.likely.low;
            entries[4].values[quantity] = trend.likely.high;
            entries[2].values[quantity] = trend.index;
            const std::string warning = series.cautions.at(quantity);
            notes.push_back(fmt::format("{}: {}{}.", quantity.name(), name_of(trend.sequence),
                                        warning.empty() ? "" : ", " + warning));
        }
        for (Entry& entry : entries) entry.note = join(notes, " ");
    }
    if (const TargetAnswer& answer = series.target; !answer.text.empty()) {
        entries.push_back({.kind = answer.extrapolated ? "extrapolated target" : "target",
                           .name = "target",
                           .solver = series.label,
                           .resolution = answer.resolution,
                           .note = answer.text});
    }
    return entries;
}

}  // namespace

Table flat_table(const std::vector<Study>& studies) {
    std::vector<metrics::Quantity> quantities, curves;
    for (const Study& study : studies) {
        for (const metrics::Quantity quantity : study.quantities) {
            if (std::ranges::count(quantities, quantity) == 0) quantities.push_back(quantity);
        }
        for (const metrics::Quantity curve : curves_of(study)) {
            if (std::ranges::count(curves, curve) == 0) curves.push_back(curve);
        }
    }
    Table table{{"name", "kind", "case", "solver", "resolution", "G", "verdict", "regime"}};
    for (const metrics::Quantity quantity : quantities)
        table.headings.insert(table.headings.end(), {quantity.name(), quantity.name() + "_error"});
    table.headings.insert(table.headings.end(), {"reference", "note"});
    const auto is_held = [](const Study& study) {
        return study.series.front().runs.front()->set_up.is_held();
    };
    const bool has_reynolds = std::ranges::any_of(studies, is_held);
    if (has_reynolds) table.headings.emplace_back("reynolds");
    // Users' scripts may address columns by their position, so new columns are added at the end.
    for (const metrics::Quantity quantity : quantities)
        table.headings.push_back(quantity.name() + "_signed_error");
    for (const metrics::Quantity curve : curves)
        table.headings.insert(table.headings.end(),
                              {curve.name() + "_error", curve.name() + "_signed_error"});
    for (const Study& study : studies) {
        std::vector<Entry> entries = entries_of(study);
        for (const Series& series : study.series) {
            for (Entry& entry : derived_entries(study, series)) entries.push_back(std::move(entry));
        }
        for (const Entry& entry : entries) {
            std::vector<std::string> row{entry.name,
                                         entry.kind,
                                         study.case_name,
                                         entry.solver,
                                         general(entry.resolution),
                                         is_held(study) ? "" : general(entry.galileo),
                                         entry.verdict,
                                         entry.regime};
            for (const metrics::Quantity quantity : quantities)
                row.insert(row.end(), {general(entry.values.get(quantity)),
                                       general(std::abs(entry.errors.get(quantity)))});
            row.insert(row.end(), {study.reference.name, entry.note});
            if (has_reynolds) row.push_back(is_held(study) ? general(entry.galileo) : "");
            for (const metrics::Quantity quantity : quantities)
                row.push_back(general(entry.errors.get(quantity)));
            for (const metrics::Quantity curve : curves)
                row.insert(row.end(),
                           {general(std::abs(entry.errors.get(curve))), general(entry.errors.get(curve))});
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

}  // namespace spherebench::reports
