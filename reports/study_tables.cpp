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

double value_in(const Quantities& values, const std::string& quantity) {
    return values.contains(quantity) ? values.at(quantity) : NAN;
}

std::string general(double value) {
    return std::isfinite(value) ? fmt::format("{:.7g}", value) : "";
}

Entry papers_entry(const Study& study, const reference::PublishedRun& row) {
    Entry entry{"paper", row.name + " of the paper", "", row.resolution, row.galileo};
    entry.values = row.values;
    for (const auto& [quantity, value] : row.values) entry.errors[quantity] = study.error(quantity, value);
    if (!study.by_the_paper) return entry;
    entry.errors = row.printed_errors;
    for (const auto& [quantity, error] : row.corrected_errors) {
        entry.note += fmt::format("The paper prints the error of {} in {} as {}; its values give {}.",
                                  quantity, row.name, entry.errors[quantity], error);
        entry.errors[quantity] = error;
    }
    return entry;
}

std::vector<Entry> entries_of(const Study& study) {
    std::vector<Entry> entries;
    if (!study.reference.empty())
        entries.push_back({.kind = "reference", .name = "reference", .values = study.reference_values});
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            Entry entry{"run",           run->name,    series.label,
                        run->resolution, run->galileo, std::string(name_of(run->verdict)),
                        run->regime};
            for (const std::string& quantity : study.quantities) {
                entry.values[quantity] = settled_value(*run, quantity);
                entry.errors[quantity] = study.error(quantity, entry.values[quantity]);
            }
            for (const Check& check : run->checks) {
                if (check.quantity == "regime" && check.status == Status::fail)
                    entry.note = fmt::format("{} is {}, not {}; its row holds mean values.", run->name,
                                             check.value_text, check.reference_text);
            }
            if (!run->has_settled())
                entry.note = run->name + " did not settle into a regime, so it has no values.";
            entries.push_back(entry);
            if (const auto* row = papers_row(*run)) entries.push_back(papers_entry(study, *row));
        }
    }
    return entries;
}

CaptionedTable values_table(const Study& study) {
    const bool is_fixed = study.series.front().runs.front()->is_fixed;
    CaptionedTable result{fmt::format("Case {}: values", study.case_name),
                          {{"run", "resolution", is_fixed ? "Re" : "G"}}};
    result.caption +=
        study.reference.empty() ? "." : fmt::format(", and errors against {}.", study.reference);
    Table& table = result.table;
    table.headings.insert(table.headings.end(), study.quantities.begin(), study.quantities.end());
    table.headings.emplace_back("verdict");
    const auto add = [&](Row row, const Quantities& values, const std::string& verdict) {
        for (const std::string& quantity : study.quantities)
            row.push_back(fixed(value_in(values, quantity), 4));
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

std::string caution(const Series& series, const metrics::Convergence& trend) {
    std::vector<std::string> cautions;
    if (std::isnan(trend.index)) return "";
    if (trend.sequence == Sequence::two_grids) cautions.emplace_back("first order assumed");
    if (trend.least_ratio < 1.3)
        cautions.push_back(fmt::format("ratio {:.2f} is under 1.3", trend.least_ratio));
    if (series.runs.front()->spectral) cautions.emplace_back("spectral, not a power law");
    return join(cautions);
}

CaptionedTable convergence_table(const Study& study, const Series& series) {
    const std::vector<const RunResult*> grids = grids_of(series);
    Row used;
    for (std::size_t i = grids.size() - std::min<std::size_t>(grids.size(), 3); i < grids.size(); ++i)
        used.push_back(general(grids[i]->resolution));
    CaptionedTable result{fmt::format("Case {}, {}: convergence over the resolutions {}.", study.case_name,
                                      series.label, join(used)),
                          {{"quantity", "sequence", "order", "extrapolated", "its error", "GCI", "caution"}}};
    for (const std::string& quantity : study.quantities) {
        const metrics::Convergence trend = convergence_of(series, quantity);
        if (trend.sequence == Sequence::too_short) continue;
        result.table.rows.push_back({quantity, std::string(name_of(trend.sequence)), fixed(trend.order, 2),
                                     fixed(trend.extrapolated, 4),
                                     fixed(study.error(quantity, trend.extrapolated), 4),
                                     percent(trend.index), caution(series, trend)});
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
std::vector<Entry> derived_entries(const Study& study, const Series& series, std::optional<double> target) {
    std::vector<Entry> entries;
    if (grids_of(series).size() > 1) {
        for (const char* kind : {"order", "extrapolated", "gci"})
            entries.push_back({kind, kind, series.label});
        Row notes;
        for (const std::string& quantity : study.quantities) {
            const metrics::Convergence trend = convergence_of(series, quantity);
            entries[0].values[quantity] = trend.order;
            entries[1].values[quantity] = trend.extrapolated;
            entries[1].errors[quantity] = study.error(quantity, trend.extrapolated);
            entries[2].values[quantity] = trend.index;
            const std::string warning = caution(series, trend);
            notes.push_back(fmt::format("{}: {}{}.", quantity, name_of(trend.sequence),
                                        warning.empty() ? "" : ", " + warning));
        }
        for (Entry& entry : entries) entry.note = join(notes, " ");
    }
    if (target) {
        const TargetAnswer answer = meet_target(study, series, *target);
        entries.push_back({.kind = answer.extrapolated ? "extrapolated target" : "target",
                           .name = "target",
                           .solver = series.label,
                           .resolution = answer.resolution,
                           .note = answer.text});
    }
    return entries;
}

}  // namespace

std::vector<CaptionedTable> study_tables(const Study& study, std::optional<double> target) {
    std::vector<CaptionedTable> tables{values_table(study)};
    for (const Series& series : study.series) {
        CaptionedTable convergence = convergence_table(study, series);
        const bool shown = !convergence.table.rows.empty();
        if (shown) tables.push_back(std::move(convergence));
        if (!target) continue;
        (shown ? tables.back() : tables.front())
            .notes.push_back((study.series.size() > 1 ? series.label + ": " : "") +
                             meet_target(study, series, *target).text);
    }
    return tables;
}

Table flat_table(const std::vector<Study>& studies, std::optional<double> target) {
    Row quantities;
    for (const Study& study : studies) {
        for (const std::string& quantity : study.quantities) {
            if (!contains(quantities, quantity)) quantities.push_back(quantity);
        }
    }
    Table table{{"name", "kind", "case", "solver", "resolution", "G", "verdict", "regime"}};
    for (const std::string& quantity : quantities)
        table.headings.insert(table.headings.end(), {quantity, quantity + "_error"});
    table.headings.insert(table.headings.end(), {"reference", "note"});
    for (const Study& study : studies) {
        std::vector<Entry> entries = entries_of(study);
        for (const Series& series : study.series) {
            for (Entry& entry : derived_entries(study, series, target)) entries.push_back(std::move(entry));
        }
        for (const Entry& entry : entries) {
            Row row{entry.name,
                    entry.kind,
                    study.case_name,
                    entry.solver,
                    general(entry.resolution),
                    study.series.front().runs.front()->is_fixed ? "" : general(entry.galileo),
                    entry.verdict,
                    entry.regime};
            for (const std::string& quantity : quantities)
                row.insert(row.end(), {general(value_in(entry.values, quantity)),
                                       general(value_in(entry.errors, quantity))});
            row.insert(row.end(), {study.reference, entry.note});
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
