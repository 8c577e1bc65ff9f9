#include "spherebench/reports/writers.hpp"

#include <fmt/core.h>

#include "spherebench/reports/run_tables.hpp"
#include "spherebench/reports/series_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {

std::string terminal_report(const Report& report) {
    std::string text;
    for (const JudgedSeries& one : judged_series(report)) text += as_text(series_table(one)) + "\n";
    std::vector<std::string> remarks;
    for (const RunResult& run : report.runs) {
        if (is_left_to_series(run)) {
            for (const std::string& message : run.messages) add_once(remarks, message);
            continue;
        }
        text += fmt::format("{}: {}\n  {}\n", run.name, headline(run.verdict, {&run, 1}), describe(run));
        for (const std::string& message : run.messages) text += "  " + message + "\n";
        if (const Table table = check_table(run); !table.rows.empty()) text += "\n" + as_text(table, "  ");
        if (const Table table = domain_table(run); !table.rows.empty())
            text += fmt::format("\n  {}\n{}", describe_domain(run), as_text(table, "  "));
        for (const Table& table : {unjudged_table(run), curve_table(run)}) {
            if (!table.rows.empty()) text += fmt::format("\n{}", as_text(table, "  "));
        }
        const std::vector<std::string> failures = explain_failures(run);
        if (!failures.empty()) text += "\n  " + join(failures, "\n  ") + "\n";
        text += "\n";
    }
    if (!remarks.empty()) text += "Remarks on the runs:\n  " + join(remarks, "\n  ") + "\n\n";
    for (const CaptionedTable& table : sweep_tables(report.studies)) text += as_text(table) + "\n";
    return printable(text) + fmt::format("Verdict: {}\n", headline(report.verdict, report.runs));
}

}  // namespace spherebench::reports
