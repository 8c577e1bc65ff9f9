#include "spherebench/reports/writers.hpp"

#include <fmt/core.h>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/next_step.hpp"
#include "spherebench/reports/run_tables.hpp"
#include "spherebench/reports/series_tables.hpp"

namespace spherebench::reports {
namespace {

std::string run_section(const RunResult& run, bool folded) {
    std::string body;
    for (const std::string& failure : explain_failures(run)) body += escape_markdown(failure) + "\n\n";
    body += escape_markdown(describe(run)) + "\n";
    for (const std::string& message : run.messages) body += "\n" + escape_markdown(message) + "\n";
    const Table table = run.checks.empty() ? unjudged_table(run) : check_table(run);
    if (!table.rows.empty()) body += "\n" + as_markdown(table);
    if (const Table parts = domain_table(run); !parts.rows.empty())
        body += "\n" + escape_markdown(describe_domain(run)) + "\n\n" + as_markdown(parts);
    if (!run.log_tail.empty()) body += "\nThe end of its log:\n\n" + code_block(run.log_tail);
    const std::string heading = fmt::format("### {}: {}\n\n", escape_markdown(run.name),
                                            escape_markdown(headline(run.verdict, {&run, 1})));
    return heading + (folded ? "<details><summary>Checks</summary>\n\n" + body + "\n</details>\n" : body);
}

}  // namespace

std::string markdown_report(const Report& report) {
    std::string text = fmt::format("## spherebench: {}\n\nNext: {}\n\n{}\n",
                                   escape_markdown(headline(report.verdict, report.runs)),
                                   escape_markdown(next_step(report)), summarize(report));
    for (const JudgedSeries& one : judged_series(report)) text += "\n" + as_markdown(series_table(one));
    const bool several = report.runs.size() > 1;
    if (several) text += "\n" + as_markdown(overview_table(report));
    for (const RunResult* run : worst_first(report))
        text +=
            "\n" + run_section(*run, several && (run->verdict == Verdict::pass || is_left_to_series(*run)));
    for (const CaptionedTable& table : sweep_tables(report.studies)) text += "\n" + as_markdown(table);
    for (const Study& study : report.studies) {
        if (!study.is_sweep()) continue;
        text += fmt::format("\n### Case {} per resolution\n", escape_markdown(study.case_name));
        for (const CaptionedTable& table : study_tables(study)) text += "\n" + as_markdown(table);
    }
    return text + fmt::format("\n{}\nspherebench {} on {}\n", code_block(shell_line(report.command)),
                              escape_markdown(report.version), escape_markdown(report.machine));
}

}  // namespace spherebench::reports
