#include "spherebench/reports/study_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/escape.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using metrics::Quantities;
using metrics::Sequence;
using Row = std::vector<std::string>;

/// A line of values: the reference's, a run's, or the paper's beside that run.
struct Entry {
    std::string kind;
    std::string name;
    std::string solver;
    double resolution = NAN;
    double galileo = NAN;
    std::string verdict;
    std::string regime;
    Quantities values;
    Quantities errors;
    std::string note;
};

std::string general(double value) {
    return std::isfinite(value) ? fmt::format("{:.7g}", value) : "";
}

Entry papers_entry(const Study& study, const PublishedRun& row) {
    Entry entry{"paper", row.name + " of the paper", "", row.resolution, row.galileo};
    entry.values = row.values;
    for (const auto& [quantity, value] : row.values) entry.errors[quantity] = study.error(quantity, value);
    if (study.reference.source != Reference::Source::paper) return entry;
    entry.errors = row.printed_errors;
    for (const auto& [quantity, error] : row.corrected_errors) {
        entry.note += fmt::format("The paper prints the error of {} in {} as {}; its values give {}.",
                                  quantity.name(), row.name, entry.errors[quantity], error);
        entry.errors[quantity] = error;
    }
    return entry;
}

std::vector<Entry> entries_of(const Study& study) {
    std::vector<Entry> entries;
    if (!study.reference.name.empty())
        entries.push_back({.kind = "reference", .name = "reference", .values = study.reference.values});
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            Entry entry{"run",
                        run->name,
                        series.label,
                        run->resolution,
                        run->set_up.inertia().value,
                        std::string(name_of(run->verdict)),
                        run->regime};
            for (const metrics::Quantity quantity : study.quantities) {
                entry.values[quantity] = run->settled_value(quantity);
                entry.errors[quantity] = study.error(quantity, entry.values[quantity]);
            }
            for (const Check& check : run->checks) {
                if (check.name == "regime" && check.status == Status::fail)
                    entry.note = fmt::format("{} is {}, not {}; its row holds mean values.", run->name,
                                             check.value_text, check.reference_text);
            }
            if (!run->has_settled())
                entry.note = run->name + " did not settle into a regime, so it has no values.";
            entries.push_back(entry);
            if (const auto* row = study.papers_row(*run)) entries.push_back(papers_entry(study, *row));
        }
    }
    return entries;
}

CaptionedTable values_table(const Study& study) {
    CaptionedTable result{
        fmt::format("Case {}: values", study.case_name),
        {{"run", "resolution", study.series.front().runs.front()->set_up.inertia().symbol}}};
    result.caption +=
        study.reference.name.empty() ? "." : fmt::format(", and errors against {}.", study.reference.name);
    Table& table = result.table;
    for (const metrics::Quantity quantity : study.quantities)
        table.symbols[table.headings.emplace_back(quantity->name)] = quantity->symbol;
    table.headings.emplace_back("verdict");
    const auto add = [&](Row row, const Quantities& values, const std::string& verdict) {
        for (const metrics::Quantity quantity : study.quantities)
            row.push_back(fixed(values.get(quantity), 4));
        row.push_back(verdict);
        table.rows.push_back(std::move(row));
    };
    for (const Entry& entry : entries_of(study)) {
        const bool labelled = entry.kind == "run" && study.series.size() > 1;
        add({labelled ? fmt::format("{} ({})", entry.name, entry.solver) : entry.name,
             general(entry.resolution), entry.galileo > 0 ? fixed(entry.galileo, 2) : ""},
            entry.values, entry.verdict);
        if (std::any_of(entry.errors.begin(), entry.errors.end(),
                        [](const auto& e) { return !std::isnan(e.second); }))
            add({"  error", "", ""}, entry.errors, "");
        if (!entry.note.empty() && !contains(result.notes, entry.note)) result.notes.push_back(entry.note);
    }
    return result;
}

CaptionedTable convergence_table(const Study& study, const Series& series) {
    const std::vector<const RunResult*>& grids = series.grids;
    Row used;
    for (std::size_t i = grids.size() - std::min<std::size_t>(grids.size(), 3); i < grids.size(); ++i)
        used.push_back(general(grids[i]->resolution));
    CaptionedTable result{fmt::format("Case {}, {}: convergence over the resolutions {}.", study.case_name,
                                      series.label, join(used)),
                          {{"quantity", "sequence", "order", "extrapolated", "its error", "GCI", "caution"}}};
    for (const metrics::Quantity quantity : study.quantities) {
        const metrics::Convergence trend = series.trends.at(quantity);
        if (trend.sequence == Sequence::too_short) continue;
        result.table.rows.push_back({quantity.name(), std::string(name_of(trend.sequence)),
                                     fixed(trend.order, 2), fixed(trend.extrapolated, 4),
                                     fixed(study.error(quantity, trend.extrapolated), 4),
                                     percent(trend.index), series.cautions.at(quantity)});
    }
    for (const RunResult* run : series.runs) {
        const bool repeated =
            run->has_settled() && run->resolution > 0 && std::count(grids.begin(), grids.end(), run) == 0;
        if (repeated)
            result.notes.push_back(
                fmt::format("The resolution {:g} stands twice; the last one given counts.", run->resolution));
    }
    return result;
}

/// The series' orders, extrapolated values and indices, and its answer to the target.
std::vector<Entry> derived_entries(const Study& study, const Series& series) {
    std::vector<Entry> entries;
    if (series.grids.size() > 1) {
        for (const char* kind : {"order", "extrapolated", "gci"})
            entries.push_back({kind, kind, series.label});
        Row notes;
        for (const metrics::Quantity quantity : study.quantities) {
            const metrics::Convergence trend = series.trends.at(quantity);
            entries[0].values[quantity] = trend.order;
            entries[1].values[quantity] = trend.extrapolated;
            entries[1].errors[quantity] = study.error(quantity, trend.extrapolated);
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

std::vector<CaptionedTable> study_tables(const Study& study) {
    std::vector<CaptionedTable> tables{values_table(study)};
    for (const Series& series : study.series) {
        CaptionedTable convergence = convergence_table(study, series);
        const bool shown = !convergence.table.rows.empty();
        if (shown) tables.push_back(std::move(convergence));
        if (series.target.text.empty()) continue;
        (shown ? tables.back() : tables.front())
            .notes.push_back((study.series.size() > 1 ? series.label + ": " : "") + series.target.text);
    }
    return tables;
}

std::vector<CaptionedTable> sweep_tables(const std::vector<Study>& studies) {
    const auto inertia_of = [](const Study* study) {
        return study->series.front().runs.front()->set_up.inertia();
    };
    std::map<std::string, std::vector<const Study*>> sweeps;
    for (const Study& study : studies) {
        if (inertia_of(&study).value > 0) sweeps[study.case_name].push_back(&study);
    }
    std::vector<CaptionedTable> tables;
    for (auto& [case_name, sweep] : sweeps) {
        std::ranges::stable_sort(sweep, {}, [&](const Study* study) { return inertia_of(study).value; });
        if (inertia_of(sweep.front()).value == inertia_of(sweep.back()).value) continue;
        const bool is_judged =
            std::ranges::any_of(sweep, [](const Study* study) { return !study->reference.name.empty(); });
        const char* const symbol = inertia_of(sweep.front()).symbol;
        Table& table = tables
                           .emplace_back(CaptionedTable{
                               fmt::format("Case {} against {}{}.", case_name, symbol,
                                           is_judged ? ": each value, its reference and its error" : ""),
                               {{"run", "resolution", symbol}}})
                           .table;
        std::vector<metrics::Quantity> quantities;
        for (const Study* study : sweep) {
            for (const metrics::Quantity one : study->quantities) {
                // What symmetry makes zero, or what no run has, would only widen the table.
                const bool is_shown = std::ranges::any_of(study->series, [&](const Series& series) {
                    const RunResult& run = *series.runs.back();
                    return !std::isnan(run.settled_value(one)) &&
                           !one->vanishes_in(
                               metrics::regime_named(run.regime).value_or(metrics::Regime::transient));
                });
                if (!is_shown || std::ranges::count(quantities, one) > 0) continue;
                quantities.push_back(one);
                table.symbols[one.name()] = one->symbol;
                table.headings.push_back(one.name());
                if (is_judged) table.headings.insert(table.headings.end(), {"reference", "error"});
            }
        }
        table.headings.emplace_back("verdict");
        for (const Study* study : sweep) {
            for (const Entry& entry : entries_of(*study)) {
                if (entry.kind != "run") continue;
                Row& row = table.rows.emplace_back(
                    Row{entry.name, general(entry.resolution), general(entry.galileo)});
                for (const metrics::Quantity one : quantities) {
                    row.push_back(fixed(entry.values.get(one), 4));
                    if (is_judged)
                        row.insert(row.end(), {fixed(study->reference.values.get(one), 4),
                                               fixed(entry.errors.get(one), 4)});
                }
                row.push_back(entry.verdict);
            }
        }
    }
    return tables;
}

Table flat_table(const std::vector<Study>& studies) {
    std::vector<metrics::Quantity> quantities;
    for (const Study& study : studies) {
        for (const metrics::Quantity quantity : study.quantities) {
            if (std::ranges::count(quantities, quantity) == 0) quantities.push_back(quantity);
        }
    }
    Table table{{"name", "kind", "case", "solver", "resolution", "G", "verdict", "regime"}};
    for (const metrics::Quantity quantity : quantities)
        table.headings.insert(table.headings.end(), {quantity.name(), quantity.name() + "_error"});
    table.headings.insert(table.headings.end(), {"reference", "note"});
    const auto is_held = [](const Study& study) {
        return study.series.front().runs.front()->set_up.is_held();
    };
    if (std::ranges::any_of(studies, is_held)) table.headings.emplace_back("reynolds");
    for (const Study& study : studies) {
        std::vector<Entry> entries = entries_of(study);
        for (const Series& series : study.series) {
            for (Entry& entry : derived_entries(study, series)) entries.push_back(std::move(entry));
        }
        for (const Entry& entry : entries) {
            Row row{entry.name,
                    entry.kind,
                    study.case_name,
                    entry.solver,
                    general(entry.resolution),
                    is_held(study) ? "" : general(entry.galileo),
                    entry.verdict,
                    entry.regime};
            for (const metrics::Quantity quantity : quantities)
                row.insert(row.end(),
                           {general(entry.values.get(quantity)), general(entry.errors.get(quantity))});
            row.insert(row.end(),
                       {study.reference.name, entry.note, is_held(study) ? general(entry.galileo) : ""});
            row.resize(table.headings.size());
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

std::string as_text(const CaptionedTable& table) {
    std::string text = table.caption + "\n\n" + as_text(table.table, "  ");
    if (!table.notes.empty()) text += "\n  " + join(table.notes, "\n  ") + "\n";
    return clean_text(text);
}

std::string as_markdown(const CaptionedTable& table) {
    std::string text = escape_markdown(table.caption) + "\n\n" + as_markdown(table.table);
    for (const std::string& note : table.notes) text += "\n" + escape_markdown(note) + "\n";
    return text;
}

std::string as_latex(const CaptionedTable& table) {
    Row caption = table.notes;
    caption.insert(caption.begin(), table.caption);
    const bool wide = table.table.headings.size() > 9;
    return fmt::format(
        "\\begin{{table}}[htbp]\n\\centering{}\n{}\\caption{{{}}}\n\\end{{table}}\n",
        wide ? "\\scriptsize\\setlength{\\tabcolsep}{2pt}" : "\\footnotesize\\setlength{\\tabcolsep}{4pt}",
        as_latex(table.table), escape_latex(join(caption, " ")));
}

}  // namespace spherebench::reports
