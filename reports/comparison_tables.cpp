#include "spherebench/reports/comparison_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "spherebench/reports/escape.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using Cells = std::vector<std::string>;
using Type = ComparedQuantity::Type;

std::string trend_word(ErrorTrend trend) {
    return std::array{"", "same", "fell", "rose", "unclear"}.at(static_cast<std::size_t>(trend));
}

/// Without a sign where all its digits are zero.
std::string signed_digits(double value, int decimals) {
    const std::string digits = fixed(std::abs(value), decimals);
    return (digits.find_first_of("123456789") == digits.npos ? "" : value < 0 ? "-" : "+") + digits;
}

std::string change_cell(const ComparedQuantity& row, const Reading& reading) {
    if (std::isnan(reading.change)) return "-";
    std::string change = signed_digits(reading.change, row.decimals);
    if (change.starts_with('0')) return change;
    if (!reading.place.empty()) return fmt::format("{} ({})", change, reading.place);
    if (std::isnan(reading.relative_change)) return change;
    return fmt::format("{} ({}%)", change, signed_digits(100 * reading.relative_change, 2));
}

std::string error_cell(const ComparedQuantity& row, const Reading& reading) {
    if (std::isnan(reading.error)) return "-";
    return row.type == Type::curve ? fixed(100 * reading.error, 3) + "%"
                                   : signed_digits(100 * reading.error, 3) + "%";
}

/// What `cell` and `change` give for each version, of which the first has no change.
template <class Cell, class Change>
Cells row_of_versions(Cells row, std::size_t versions, Cell cell, Change change) {
    for (std::size_t i = 0; i < versions; ++i) {
        row.emplace_back(cell(i));
        if (i > 0) row.emplace_back(change(i));
    }
    return row;
}

std::string shared_name(const SharedRun& shared) {
    Cells names;
    for (const RunResult* run : shared.runs) add_once(names, run->name);
    return join(names, " / ");
}

std::string seven_digits(double value) {
    return std::isfinite(value) ? fmt::format("{:.7g}", value + 0.0) : "";
}

std::vector<CaptionedTable> all_tables(const Comparison& comparison) {
    std::vector<CaptionedTable> tables;
    tables.reserve(comparison.shared.size() + 1);
    for (const SharedRun& shared : comparison.shared) tables.push_back(comparison_table(shared));
    if (!comparison.unshared.empty()) tables.push_back(unshared_table(comparison));
    return tables;
}

}  // namespace

std::string summarize(const Comparison& comparison) {
    std::map<ErrorTrend, int> counts;
    Cells risen, lost;
    for (const SharedRun& shared : comparison.shared) {
        if (shared.runs.front()->verdict == Verdict::pass && shared.runs.back()->verdict != Verdict::pass)
            add_once(lost, shared_name(shared));
        for (const ComparedQuantity& row : shared.quantities) {
            for (const Reading& reading : row.readings) {
                if (reading.trend != ErrorTrend::none) ++counts[reading.trend];
                if (reading.trend == ErrorTrend::rose) add_once(risen, shared_name(shared));
            }
        }
    }
    std::string text = fmt::format("Versions: {}. Runs: {} shared, {} not shared.", join(comparison.labels),
                                   comparison.shared.size(), comparison.unshared.size());
    Cells parts;
    parts.reserve(counts.size());
    for (const auto& [trend, count] : counts)
        parts.push_back(
            fmt::format("{} {}", count, trend == ErrorTrend::same ? "unchanged" : trend_word(trend)));
    if (!parts.empty()) text += fmt::format(" Errors: {}.", join(parts));
    if (!risen.empty()) text += fmt::format(" They rose in {}.", join(risen));
    return lost.empty() ? text : text + fmt::format(" The last version no longer passes {}.", join(lost));
}

std::string comparison_legend() {
    return "A change is the new value minus the old one. An error is positive where the magnitude is too "
           "large. "
           "A curve shows its largest change, and the size of its largest error.";
}

CaptionedTable comparison_table(const SharedRun& shared) {
    const RunResult& last = *shared.runs.back();
    std::string caption = fmt::format("{}: case {}", shared_name(shared), last.case_name);
    if (last.resolution > 0) caption += fmt::format(" at resolution {:g}", last.resolution);
    Cells references;
    for (const RunResult* run : shared.runs) {
        if (!run->reference.name.empty()) add_once(references, run->reference.name);
    }
    if (references.size() == 1) caption += ", judged by " + references.front();
    const std::size_t count = shared.runs.size();
    const auto blank = [](std::size_t) { return ""; };
    Table table{row_of_versions(
        {"quantity", "reference"}, count, [&](std::size_t i) { return shared.labels[i]; },
        [](std::size_t) { return "change"; })};
    table.rows.push_back(row_of_versions(
        {"verdict", ""}, count,
        [&](std::size_t i) {
            const RunResult& run = *shared.runs[i];
            return std::string(name_of(run.verdict)) + (run.excused.empty() ? "" : " (misses the reference)");
        },
        blank));
    table.rows.push_back(row_of_versions(
        {"regime", ""}, count, [&](std::size_t i) { return shared.runs[i]->regime; }, blank));
    for (const ComparedQuantity& row : shared.quantities) {
        const std::vector<Reading>& all = row.readings;
        table.rows.push_back(row_of_versions(
            {row.name, std::isnan(row.reference) ? "" : fixed(row.reference, row.decimals)}, count,
            [&](std::size_t i) { return row.type == Type::curve ? "" : fixed(all[i].value, row.decimals); },
            [&](std::size_t i) { return change_cell(row, all[i]); }));
        if (std::ranges::all_of(all, [](const Reading& one) { return std::isnan(one.error); })) continue;
        table.rows.push_back(row_of_versions(
            {"  error", ""}, count, [&](std::size_t i) { return error_cell(row, all[i]); },
            [&](std::size_t i) { return trend_word(all[i].trend); }));
    }
    return {caption + ".", table, shared.notes};
}

CaptionedTable unshared_table(const Comparison& comparison) {
    CaptionedTable result{"Runs that are not shared.", {{"run", "version", "verdict", "reason"}}};
    for (const LoneRun& lone : comparison.unshared)
        result.table.rows.push_back(
            {lone.run->name, lone.label, std::string(name_of(lone.run->verdict)), lone.reason});
    return result;
}

std::string comparison_as_text(const Comparison& comparison) {
    std::string text;
    for (const CaptionedTable& table : all_tables(comparison)) text += as_text(table) + "\n";
    if (!comparison.shared.empty()) text += comparison_legend() + "\n";
    return text + clean_text(summarize(comparison)) + "\n";
}

std::string comparison_as_markdown(const Comparison& comparison) {
    // More tables than this would push a merge request's discussion off the screen.
    constexpr std::size_t most_unfolded = 3;
    std::string text =
        "## spherebench: versions compared\n\n" + escape_markdown(summarize(comparison)) + "\n";
    for (const SharedRun& shared : comparison.shared) {
        const std::string table = as_markdown(comparison_table(shared));
        text += fmt::format("\n### {}\n\n", escape_markdown(shared_name(shared)));
        text += comparison.shared.size() <= most_unfolded
                    ? table
                    : "<details><summary>Quantities</summary>\n\n" + table + "\n</details>\n";
    }
    if (!comparison.unshared.empty())
        text += "\n### Runs that are not shared\n\n" + as_markdown(unshared_table(comparison).table);
    return comparison.shared.empty() ? text : text + "\n" + comparison_legend() + "\n";
}

std::string comparison_as_latex(const Comparison& comparison) {
    Cells parts;
    for (const CaptionedTable& table : all_tables(comparison)) parts.push_back(as_latex(table));
    return join(parts, "\n");
}

std::string comparison_as_csv(const Comparison& comparison) {
    Table table{{"run", "case", "label", "verdict", "regime", "quantity", "value", "change",
                 "relative_change", "place", "error", "signed_error", "trend", "reference", "note"}};
    const auto add = [&](const RunResult& run, const std::string& label, const std::string& quantity,
                         const Reading& one, bool has_sign, const std::string& note) {
        table.rows.push_back({run.name, run.case_name, label, std::string(name_of(run.verdict)), run.regime,
                              quantity, seven_digits(one.value), seven_digits(one.change),
                              seven_digits(one.relative_change), one.place, seven_digits(std::abs(one.error)),
                              has_sign ? seven_digits(one.error) : "", trend_word(one.trend),
                              run.reference.name, note});
    };
    for (const SharedRun& shared : comparison.shared) {
        for (const ComparedQuantity& row : shared.quantities) {
            for (std::size_t i = 0; i < shared.runs.size(); ++i)
                add(*shared.runs[i], shared.labels[i], row.name, row.readings[i], row.type == Type::value,
                    "");
        }
        if (!shared.notes.empty())
            add(*shared.runs.back(), shared.labels.back(), "", {}, false, join(shared.notes, " "));
    }
    for (const LoneRun& lone : comparison.unshared) add(*lone.run, lone.label, "", {}, false, lone.reason);
    return as_csv(table);
}

}  // namespace spherebench::reports
