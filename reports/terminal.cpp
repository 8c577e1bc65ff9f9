// What `run` and `check` print: the verdict, the next step, and then as much as explains them.
#include "spherebench/reports/writers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "spherebench/reports/next_step.hpp"
#include "spherebench/reports/run_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

constexpr std::size_t screen_width = 100;
/// A screen has 24 lines, and the last two name the folder and repeat the verdict.
constexpr std::size_t lines_of_a_pass = 22;
/// However long the messages are, a pass shows this many rows.
constexpr std::size_t fewest_rows = 4;

std::size_t lines_on_screen(const std::string& text) {
    std::size_t lines = 0;
    for (const std::string& line : split(text.substr(0, text.size() - 1), '\n'))
        lines += std::max<std::size_t>(1, (characters(line) + screen_width - 1) / screen_width);
    return lines;
}

/// What `write` gives for the greatest number of rows that fits on the screen.
template <class Write>
std::string fit_to_screen(std::size_t rows, const Write& write) {
    while (rows > fewest_rows && lines_on_screen(write(rows)) > lines_of_a_pass) --rows;
    return write(rows);
}

/// Of messages that differ only in their numbers and file names, the first stands for all.
std::vector<std::string> fold_alike(const std::vector<std::string>& messages) {
    const auto form_of = [](const std::string& message) {
        std::vector<std::string> words = split(message, ' ');
        std::erase_if(words, [](const std::string& word) {
            return word.find_first_of("0123456789/") != std::string::npos ||
                   word.substr(0, word.size() - 1).find('.') != std::string::npos;
        });
        return words;
    };
    std::map<std::vector<std::string>, int> counts;
    std::vector<std::string> folded;
    for (const std::string& message : messages) {
        if (counts[form_of(message)]++ == 0) folded.push_back(message);
    }
    for (std::string& message : folded) {
        if (const int more = counts.at(form_of(message)) - 1; more > 0)
            message += fmt::format(" (report.html has {} more like this.)", more);
    }
    return folded;
}

/// Adds a line for each sentence that `text` and the next step do not hold already.
void add_lines(std::string& text, const std::vector<std::string>& sentences, const std::string& next) {
    for (const std::string& sentence : sentences) {
        if (sentence != next && text.find(" " + sentence) == std::string::npos)
            text += "  " + sentence + "\n";
    }
}

/// The checks that were skipped for a reason that the headline does not give, with one sentence a reason.
std::vector<std::string> explain_skips(const RunResult& run) {
    std::map<std::string, std::vector<std::string>> names;
    for (const Check& check : run.checks) {
        if (check.status == Status::skipped && !contains(run.missing, name_of(check.quantity->needs)) &&
            check.quantity->rule != metrics::Rule::holds)
            names[check.note].push_back(check.name);
    }
    std::vector<std::string> sentences;
    sentences.reserve(names.size());
    for (const auto& [reason, skipped] : names)
        sentences.push_back(fmt::format("Skipped {}: {}.", join(skipped), reason));
    return sentences;
}

/// The checks that earn a row, the most telling first: the main quantity, the worst curve, the other values
/// and the other curves. Values and curves are each ordered by how near they come to their limits.
std::vector<const Check*> telling_checks(const RunResult& run) {
    const auto regime = metrics::regime_named(run.regime).value_or(metrics::Regime::transient);
    std::vector<const Check*> checks;
    for (const Check& check : run.checks) {
        const bool has_error = std::isfinite(error_share(check)) && !check.quantity->vanishes_in(regime);
        if (check.status == Status::fail ? !is_finding(check) : has_error) checks.push_back(&check);
    }
    const auto bring_forward = [&](const auto& is_meant) {
        const auto found = std::ranges::find_if(checks, is_meant);
        if (found != checks.end()) std::rotate(checks.begin(), found, found + 1);
    };
    const auto main = std::ranges::find_if(run.checks, [](const Check& c) { return c.is_left_to_series(); });
    std::ranges::stable_sort(checks, {}, [](const Check* check) {
        return std::pair(is_curve(*check), -std::fmax(check->error / check->tolerance, 0));
    });
    bring_forward([](const Check* check) { return is_curve(*check); });
    if (main != run.checks.end()) bring_forward([&](const Check* check) { return check == &*main; });
    return checks;
}

std::string checks_text(const RunResult& run, std::span<const Check* const> shown) {
    const auto is_shown = [&](const Check& check) { return std::ranges::count(shown, &check) > 0; };
    Table table = check_table(run, is_shown);
    for (std::vector<std::string>& row : table.rows) {
        // explain_skips() has given the reason.
        if (row.back().starts_with("skipped")) row.back() = "skipped";
    }
    std::string text = table.rows.empty() ? "" : "\n" + as_text(table, "  ");
    const auto others = std::ranges::count_if(
        run.checks, [&](const Check& check) { return check.status == Status::pass && !is_shown(check); });
    if (others > 0) {
        text += fmt::format("  {} {}check{}; report.html lists them all.\n", others,
                            shown.empty() ? "" : "more ", others == 1 ? " passes" : "s pass");
    }
    Table parts = domain_table(run);
    std::erase_if(parts.rows, [&](const std::vector<std::string>& row) {
        return std::ranges::count(shown, row.front(), &Check::name) == 0;
    });
    return parts.rows.empty() ? text
                              : fmt::format("{}  {}\n{}", text, describe_domain(run), as_text(parts, "  "));
}

std::string next_line(const std::string& next, bool leads) {
    return leads ? "  Next: " + next + "\n" : "";
}

/// `next` is the report's next step, which only the part that `leads` prints.
std::string run_text(const RunResult& run, const std::string& next, bool leads) {
    std::string text =
        fmt::format("{}: {}\n{}", run.name, headline(run.verdict, {&run, 1}), next_line(next, leads));
    const bool passes = run.verdict == Verdict::pass;
    add_lines(text, explain_failures(run), "");
    add_lines(text, {describe(run)}, "");
    if (run.verdict == Verdict::error) return text;
    add_lines(text, passes ? fold_alike(run.messages) : run.messages, leads || run.converge > 0 ? next : "");
    add_lines(text, explain_skips(run), "");
    const std::vector<const Check*> checks = telling_checks(run);
    const auto with_rows = [&](std::size_t rows) { return text + checks_text(run, {checks.data(), rows}); };
    if (passes) return fit_to_screen(checks.size(), with_rows);
    const bool has_values =
        std::ranges::any_of(checks, [](const Check* c) { return c->is_left_to_series(); });
    const Table values = has_values ? Table() : unjudged_table(run);
    return with_rows(checks.size()) + (values.rows.empty() ? "" : "\n" + as_text(values, "  "));
}

std::string series_text(const JudgedSeries& one, const std::string& next, bool leads) {
    const CaptionedTable whole = series_table(one);
    std::string text = whole.caption + "\n" + next_line(next, leads);
    add_lines(text, whole.notes, leads ? next : "");
    std::vector<std::string> messages;
    for (const RunResult* run : one.series.runs) {
        if (!is_left_to_series(*run)) continue;
        for (const std::string& message : run->messages) {
            // Such a run needs something only for its own verdict, which the series replaces.
            if (!contains(run->needs, message)) add_once(messages, message);
        }
    }
    add_lines(text, fold_alike(messages), "");
    if (whole.table.rows.empty()) return text;
    if (one.judged.verdict != Verdict::pass) return text + "\n" + as_text(whole.table, "  ");
    return fit_to_screen(whole.table.rows.size(), [&](std::size_t rows) {
        Table table = whole.table;
        // The last column is the status, which is "pass" in every row.
        table.headings.pop_back();
        table.rows.resize(rows);
        const std::size_t others = whole.table.rows.size() - rows;
        return text + "\n" + as_text(table, "  ") +
               (others > 0 ? fmt::format("  report.html has {} more rows, which pass too.\n", others) : "");
    });
}

}  // namespace

std::string terminal_report(const Report& report) {
    const std::string next = next_step(report);
    const std::vector<JudgedSeries> series = judged_series(report);
    const std::vector<const RunResult*> runs = worst_first(report);
    std::vector<std::string> parts;
    for (const Verdict verdict :
         {Verdict::error, Verdict::fail, Verdict::inconclusive, Verdict::pass, Verdict::measured}) {
        // Under --converge a run may fail where its series, and so the report, is only inconclusive.
        const auto stands_here = [&](Verdict own) { return std::min(own, report.verdict) == verdict; };
        for (const JudgedSeries& one : series) {
            if (stands_here(one.judged.verdict)) parts.push_back(series_text(one, next, parts.empty()));
        }
        for (const RunResult* run : runs) {
            if (stands_here(run->verdict) && !is_left_to_series(*run))
                parts.push_back(run_text(*run, next, parts.empty()));
        }
    }
    for (const CaptionedTable& table : sweep_tables(report.studies)) parts.push_back(as_text(table));
    return printable(join(parts, "\n"));
}

std::string verdict_line(const Report& report) {
    return printable(fmt::format("Verdict: {}\n", headline(report.verdict, report.runs)));
}

}  // namespace spherebench::reports
