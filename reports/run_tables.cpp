#include "spherebench/reports/run_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using metrics::Rule;

std::string value_cell(const RunResult& run, const metrics::Quantity quantity, double value) {
    std::string cell = fixed(value, quantity->decimals);
    if (run.uncertainty.contains(quantity))
        cell += " ± " + fixed(run.uncertainty.at(quantity), quantity->decimals);
    return cell;
}

}  // namespace

std::string headline(Verdict verdict, std::span<const RunResult> runs) {
    const std::vector<std::string> missing = coverage_of(runs).missing;
    std::vector<std::string> left_out = missing;
    std::vector<std::string> missed, remarks;
    for (const RunResult& run : runs) {
        for (const std::string& name : run.excused) add_once(missed, name);
        for (const Check& check : run.checks) {
            if (check.status == Status::skipped && !contains(missing, name_of(check.quantity->needs)) &&
                !contains(run.excused, check.name) &&
                !(run.converge > 0 && std::isfinite(check.signed_error)))
                add_once(left_out, check.name);
        }
    }
    if (!missed.empty()) remarks.push_back("misses the reference: " + join(missed));
    if (!left_out.empty()) remarks.push_back("not checked: " + join(left_out));
    return std::string(name_of(verdict)) + (remarks.empty() ? "" : " (" + join(remarks, "; ") + ")");
}

std::vector<const RunResult*> worst_first(const Report& report) {
    std::vector<const RunResult*> runs;
    runs.reserve(report.runs.size());
    for (const RunResult& run : report.runs) runs.push_back(&run);
    std::ranges::stable_sort(runs, std::greater(), &RunResult::verdict);
    return runs;
}

bool is_finding(const Check& check) {
    return check.quantity->rule == Rule::holds && check.reference_text.empty() && std::isnan(check.error);
}

bool is_curve(const Check& check) {
    return check.quantity->rule == Rule::curve || check.name.starts_with("drift:curve:");
}

bool has_reference_value(const Check& check) {
    const Rule rule = check.quantity->rule;
    return !is_curve(check) && rule != Rule::at_most && rule != Rule::at_least &&
           !std::isnan(check.reference);
}

double error_share(const Check& check) {
    const Rule rule = check.quantity->rule;
    if (rule == Rule::curve) return check.signed_share();
    const bool is_share = rule == Rule::none || rule == Rule::holds || check.quantity->has_papers_error();
    if (!is_share || !check.reference_text.empty()) return NAN;
    return is_curve(check) ? check.error : with_sign(check.error, check.value, check.reference);
}

std::string limit_text(const Check& check) {
    if (std::isnan(check.tolerance)) return "-";
    switch (check.quantity->rule) {
        case Rule::at_most:
            return fmt::format("≤{:.3g}", check.tolerance);
        case Rule::at_least:
            return fmt::format("≥{:.3g}", check.tolerance);
        case Rule::within:
        case Rule::within_degrees:
            return fmt::format("±{:.3g}", check.tolerance);
        case Rule::within_factor:
            return fmt::format("{:.3g} times", check.tolerance);
        default:
            return "±" + percent(check.tolerance / check.scale);
    }
}

bool is_diagnosed(const Check& check, const RunResult& run) {
    return check.status == Status::fail && !check.is_drift() &&
           std::ranges::count(run.diagnosis.explains, check.quantity) > 0;
}

std::vector<std::string> explain_failures(const RunResult& run) {
    std::vector<std::string> sentences;
    std::vector<std::string> told, diagnosed;
    for (const Check& check : run.checks) {
        if (is_diagnosed(check, run)) diagnosed.push_back(check.name);
        if (check.status != Status::fail || is_diagnosed(check, run) || contains(told, check.cause)) continue;
        told.push_back(check.cause);
        std::vector<std::string> names;
        for (const Check& other : run.checks) {
            if (other.status == Status::fail && other.cause == check.cause && !is_diagnosed(other, run))
                names.push_back(other.name);
        }
        const std::string found = is_finding(check) ? check.note + " " : "";
        sentences.push_back(fmt::format("Failed {}. {}Usual cause: {}", join(names), found, check.cause));
    }
    if (!run.diagnosis.sentence.empty()) {
        sentences.push_back(fmt::format("{}Diagnosis: {}",
                                        diagnosed.empty() ? "" : "Failed " + join(diagnosed) + ". ",
                                        run.diagnosis.sentence));
    }
    return sentences;
}

std::string summarize(const Report& report) {
    std::map<Verdict, int, std::greater<>> verdicts;
    std::map<Status, int> statuses;
    for (const RunResult& run : report.runs) {
        ++verdicts[run.verdict];
        for (const Check& check : run.checks) ++statuses[check.status];
    }
    const auto tally = [](const char* what, const auto& counts) {
        std::vector<std::string> parts;
        parts.reserve(counts.size());
        for (const auto& [kind, count] : counts) parts.push_back(fmt::format("{} {}", count, name_of(kind)));
        return fmt::format("{}: {}.", what, parts.empty() ? "none" : join(parts));
    };
    if (report.judges_series())
        return "The verdict is that of the series. " + tally("Runs, each judged alone", verdicts);
    return tally("Runs", verdicts) + " " + tally("Checks", statuses);
}

Table overview_table(const Report& report) {
    Table table{{"run", "verdict", "regime", "failed", "skipped"}};
    for (const RunResult& run : report.runs) {
        std::map<Status, std::vector<std::string>> names;
        for (const Check& check : run.checks) names[check.status].push_back(check.name);
        if (!run.missing.empty()) names[Status::skipped] = run.missing;
        table.rows.push_back({run.name, std::string(name_of(run.verdict)), run.regime,
                              join(names[Status::fail]), join(names[Status::skipped])});
    }
    return table;
}

std::string describe(const RunResult& run) {
    if (run.solver.empty()) return fmt::format("Case {}, of the baseline {}.", run.case_name, run.baseline);
    std::string text = "Case " + run.case_name;
    // `check` calls a code "results" unless it is given a name.
    if (run.solver != "results") text += ", " + run.solver;
    if (!run.label.empty()) text += fmt::format(" (version {})", run.label);
    if (run.resolution > 0) text += fmt::format(" at resolution {:g}", run.resolution);
    if (const auto number = run.set_up.inertia(); number.value > 0)
        text += fmt::format(", {} = {:.6g}", number.symbol, number.value);
    if (!run.regime.empty()) text += ": " + run.regime;
    if (run.windows.size() == 1)
        text += fmt::format(" over t = {:.1f} to {:.1f}", run.windows[0].start, run.windows[0].end);
    if (run.windows.size() > 1) text += fmt::format(" in {} realizations", run.windows.size());
    if (!run.reference.name.empty())
        text += fmt::format(". Judged by {}, tolerance {}", run.reference.plain_name(), run.tolerance);
    if (!run.baseline.empty()) text += fmt::format(". Drift is from the baseline {}", run.baseline);
    return text + ".";
}

Table check_table(const RunResult& run, const std::function<bool(const Check&)>& is_chosen) {
    Table table{{"group", "quantity", "value", "reference", "error", "limit", "status"}};
    std::vector<const Check*> checks;
    for (const Check& check : run.checks) {
        if (!is_chosen || is_chosen(check)) checks.push_back(&check);
    }
    std::ranges::stable_sort(checks, {}, &Check::group);
    std::string_view last_group;
    for (const Check* const chosen : checks) {
        const Check& check = *chosen;
        const bool is_blank = check.status == Status::skipped && std::isnan(check.value);
        if (is_blank && !check.is_drift() && !check.quantity->has_papers_error()) continue;
        const std::string_view group = name_of(check.group);
        std::vector<std::string> cells{std::string(std::exchange(last_group, group) != group ? group : ""),
                                       check.name};
        if (!check.reference_text.empty()) {
            cells.insert(cells.end(), {check.value_text, check.reference_text});
        } else if (!is_finding(check)) {
            const double error = error_share(check);
            cells.insert(cells.end(),
                         {is_curve(check) ? "" : value_cell(run, check.quantity, check.value),
                          has_reference_value(check) ? fixed(check.reference, check.quantity->decimals) : "",
                          std::isnan(error) ? "" : signed_percent(error), limit_text(check)});
        }
        cells.resize(table.headings.size() - 1);
        cells.push_back(std::string(name_of(check.status)) +
                        (check.note.empty() || is_finding(check) ? "" : ": " + check.note));
        table.rows.push_back(std::move(cells));
    }
    return table;
}

Table domain_table(const RunResult& run) {
    Table table{{"quantity", "right in this domain", "error", "the domain's part", "the rest"}};
    for (const auto& [quantity, domain, rest] : run.error_parts) {
        table.rows.push_back({quantity.name(), fixed(run.own_domain.values.at(quantity), quantity->decimals),
                              signed_percent(domain + rest), signed_percent(domain), signed_percent(rest)});
    }
    return table;
}

std::string describe_domain(const RunResult& run) {
    return fmt::format("The domain's part is the error of {}.", run.own_domain.plain_name());
}

Table unjudged_table(const RunResult& run) {
    Table table{{"measured", "value", "reference"}};
    for (const auto& entry : run.measured) {
        const metrics::Quantity quantity = entry.first;
        const auto judges = [&](const Check& check) {
            return check.quantity == quantity || check.name == quantity->counterpart;
        };
        if (std::ranges::any_of(run.checks, judges) || quantity->decimals == 0) continue;
        const metrics::Quantities& theirs = run.reference.values;
        table.rows.push_back(
            {quantity.name(), value_cell(run, quantity, entry.second),
             fixed(theirs.get(theirs.stand_in(quantity).value_or(quantity)), quantity->decimals)});
    }
    if (std::ranges::all_of(table.rows, [](const auto& row) { return row.back() == "-"; }))
        table.headings.pop_back();
    return table;
}

Table curve_table(const RunResult& run) {
    Table table{{"curve", "largest difference", "rms difference"}};
    const std::vector<metrics::CurveDifference>& all = run.curve_differences;
    for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
        double largest = 0;
        double squares = 0;
        for (end = first; end < all.size() && all[end].curve == all[first].curve; ++end) {
            largest = std::max(largest, all[end].largest);
            squares += all[end].rms * all[end].rms;
        }
        const auto judges = [&](const Check& check) { return check.quantity->curve == all[first].curve; };
        if (std::ranges::any_of(run.checks, judges)) continue;
        table.rows.push_back({all[first].curve, fixed(largest, 5),
                              fixed(std::sqrt(squares / static_cast<double>(end - first)), 5)});
    }
    return table;
}

}  // namespace spherebench::reports
