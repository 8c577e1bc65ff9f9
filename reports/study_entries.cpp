#include "spherebench/reports/study_entries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

bool has_curve_error(const Check& check) {
    return check.quantity->rule == metrics::Rule::curve && !check.is_drift() && std::isfinite(check.error);
}

Entry papers_entry(const Study& study, const PublishedRun& row) {
    Entry entry{"paper", row.name + " of the paper", "", row.resolution, row.galileo};
    entry.values = row.values;
    for (const auto& [quantity, value] : row.values)
        entry.errors[quantity] = study.signed_error(quantity, value);
    if (study.reference.source != Reference::Source::paper) return entry;
    const metrics::Quantities signs = std::exchange(entry.errors, {});
    for (const auto& [quantity, error] : row.printed_errors)
        entry.errors[quantity] = std::copysign(error, signs.get(quantity));
    for (const auto& [quantity, error] : row.corrected_errors) {
        entry.note += fmt::format(
            "The paper prints the error of {} at the resolution {:g} as {}; its values give {}.",
            quantity.name(), row.resolution, percent(std::abs(entry.errors[quantity])), percent(error));
        entry.errors[quantity] = std::copysign(error, signs.get(quantity));
    }
    return entry;
}

Entry entry_of(const RunResult& run, const Study& study, const Series& series) {
    Entry entry{"run",
                run.name,
                series.label,
                run.resolution,
                run.set_up.inertia().value,
                std::string(name_of(run.verdict)),
                run.regime};
    for (const metrics::Quantity quantity : study.quantities) {
        entry.values[quantity] = run.settled_value(quantity);
        const double comparable = study.comparable_value(run, quantity);
        entry.errors[quantity] = study.signed_error(quantity, comparable);
        // The last digit that the tables print.
        if (std::abs(comparable - entry.values[quantity]) > 1e-4)
            entry.note =
                "The records end at different times, so each is compared with the reference up to its own "
                "end.";
    }
    const std::string which = "The run of " + series.label +
                              (run.resolution > 0 ? " at the resolution " + general(run.resolution) : "");
    for (const Check& check : run.checks) {
        if (check.name == "regime" && check.status == Status::fail)
            entry.note = fmt::format("{} is {}, not {}, so its row holds mean values.", which,
                                     check.value_text, check.reference_text);
        if (!has_curve_error(check)) continue;
        entry.errors[check.quantity] =
            (std::isnan(check.signed_error) ? check.error : check.signed_error) / check.scale;
        if (std::isnan(check.signed_error) && entry.note.empty())
            entry.note = "An earlier release stored the errors of the curves without their signs.";
    }
    if (!run.has_settled()) entry.note = which + " did not settle into a regime, so it has no values.";
    return entry;
}

}  // namespace

std::vector<Entry> entries_of(const Study& study) {
    std::vector<Entry> entries;
    if (!study.reference.name.empty())
        entries.push_back({.kind = "reference", .name = "reference", .values = study.reference.values});
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            entries.push_back(entry_of(*run, study, series));
            if (const auto* row = study.papers_row(*run)) entries.push_back(papers_entry(study, *row));
        }
    }
    return entries;
}

std::vector<metrics::Quantity> curves_of(const Study& study) {
    std::vector<metrics::Quantity> curves;
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            for (const Check& check : run->checks) {
                if (has_curve_error(check) && std::ranges::count(curves, check.quantity) == 0)
                    curves.push_back(check.quantity);
            }
        }
    }
    return curves;
}

std::string general(double value) {
    return std::isfinite(value) ? fmt::format("{:.7g}", value) : "";
}

}  // namespace spherebench::reports
