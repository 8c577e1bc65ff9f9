#include "spherebench/reports/html_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/comparison_tables.hpp"
#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/failure_figures.hpp"
#include "spherebench/reports/html_style.hpp"
#include "spherebench/reports/next_step.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/run_tables.hpp"
#include "spherebench/reports/series_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

std::string element(const char* tag, std::string_view text) {
    return fmt::format("<{0}>{1}</{0}>\n", tag, escape_html(text));
}

std::string details(const std::string& summary, const std::string& body, bool open) {
    return fmt::format("<details{}>{}{}</details>\n", open ? " open" : "", element("summary", summary), body);
}

/// gnuplot gives the same ids to the marks of every plot, and a page may hold each only once.
std::string with_own_ids(const std::string& svg, const std::string& prefix) {
    std::string result;
    bool in_tag = false;
    for (const char c : svg) {
        result += c;
        in_tag = c == '<' || (in_tag && c != '>');
        if (!in_tag || (c != '\'' && c != '"' && c != '#')) continue;
        for (const char* start : {" id='", " id=\"", "href='#", "href=\"#", "url(#"}) {
            if (result.ends_with(start)) result += prefix + "-";
        }
    }
    return result;
}

/// The <svg> element alone, without gnuplot's titles, which a browser would show as tips.
std::string svg_element(const std::string& file) {
    std::string svg = file.substr(file.find("<svg"));
    for (std::size_t at = 0; (at = svg.find("<title>", at)) != std::string::npos;)
        svg.erase(at, svg.find("</title>", at) + std::string_view("</title>").size() - at);
    return svg;
}

/// The checks of one status. That stands beside the quantity, where a narrow screen shows it without
/// scrolling.
Table rows_of(const RunResult& run, Status wanted) {
    Table table = check_table(run, [&](const Check& check) { return check.status == wanted; });
    table.headings.back() = "note";
    table.headings.emplace(table.headings.begin() + 2, "status");
    bool noted = false;
    for (std::vector<std::string>& row : table.rows) {
        const std::string status = split(row.back(), ':').front();
        row.back().erase(0, status.size() + 2);
        noted = noted || !row.back().empty();
        row.insert(row.begin() + 2, status);
    }
    if (!noted) table.headings.pop_back();
    return table;
}

/// The names of the figures that stand on the page so far.
using Shown = std::set<std::string>;

/// Each figure stands once, in the first place that asks for it.
std::string new_figures_html(std::vector<Figure> figures, Shown& shown) {
    std::erase_if(figures, [&](const Figure& figure) { return !shown.insert(figure.name).second; });
    return figures_html(figures);
}

/// What failed, with its figures; then what was judged; and the other rows, folded away.
std::string run_html(const RunResult& run, const std::string& figures) {
    std::string html;
    for (const std::string& failure : explain_failures(run)) html += element("p", failure);
    if (const Table failed = rows_of(run, Status::fail); !failed.rows.empty()) html += as_html(failed);
    html += figures + element("p", describe(run));
    for (const std::string& message : run.messages) html += element("p", message);
    if (!run.log_tail.empty()) html += element("p", "The end of its log:") + element("pre", run.log_tail);
    if (const Table parts = domain_table(run); !parts.rows.empty())
        html += element("p", describe_domain(run)) + as_html(parts);
    if (const Table skipped = rows_of(run, Status::skipped); !skipped.rows.empty())
        html += details("Checks that were skipped", as_html(skipped), false);
    if (const Table passed = rows_of(run, Status::pass); !passed.rows.empty())
        html += details(fmt::format("Checks that passed ({})", passed.rows.size()), as_html(passed), false);
    std::string more;
    for (const Table& table : {unjudged_table(run), curve_table(run)}) {
        if (!table.rows.empty()) more += as_html(table);
    }
    if (!run.curve_differences.empty()) more += element("p", cite_curves(run.reference));
    return more.empty() ? html : html + details("Other measurements", more, run.verdict == Verdict::measured);
}

/// The runs that need attention come first, and the table of all runs after them.
std::string checks_html(const Report& report, const Gallery& gallery, Shown& shown) {
    std::string leading, others;
    for (const RunResult* run : worst_first(report)) {
        const std::string verdict = headline(run->verdict, {run, 1});
        if (is_left_to_series(*run)) {
            others +=
                details(fmt::format("{}, judged alone: {}", run->name, verdict), run_html(*run, ""), false);
            continue;
        }
        const std::vector<Figure>& figures = gallery.of_runs.at(run - report.runs.data());
        (run->verdict > Verdict::pass ? leading : others) +=
            fmt::format("<h3>{} <span class=\"badge {}\">{}</span></h3>\n{}", escape_html(run->name),
                        name_of(run->verdict), escape_html(verdict),
                        run_html(*run, new_figures_html(failure_figures(*run, figures), shown)));
    }
    const bool has_overview = report.runs.size() > 1 && !report.judges_series();
    return leading + (has_overview ? as_html(overview_table(report)) : "") + others;
}

std::string series_html(const Report& report, const Gallery& gallery, Shown& shown) {
    std::string leading, others;
    for (const JudgedSeries& one : judged_series(report)) {
        const CaptionedTable whole = series_table(one);
        std::string& html = one.judged.verdict > Verdict::pass ? leading : others;
        html += element("p", whole.caption);
        for (const std::string& note : whole.notes) html += element("p", note);
        Table open = whole.table, passed = whole.table;
        std::erase_if(open.rows, [](const auto& row) { return row.back() == "pass"; });
        std::erase_if(passed.rows, [](const auto& row) { return row.back() != "pass"; });
        if (!open.rows.empty()) html += as_html(open);
        const std::vector<Figure>& figures = gallery.of_studies.at(&one.study - report.studies.data());
        html += new_figures_html(failure_figures(one.judged, figures), shown);
        if (!passed.rows.empty())
            html +=
                details(fmt::format("Limits that passed ({})", passed.rows.size()), as_html(passed), false);
    }
    return leading + others;
}

std::string resolution_html(const Report& report, const Gallery& gallery, Shown& shown) {
    std::string html;
    const std::vector<Study>& studies = report.studies;
    for (const CaptionedTable& table : sweep_tables(studies))
        html += element("p", table.caption) + as_html(table.table);
    html += figures_html(gallery.of_sweeps);
    for (std::size_t i = 0; i < studies.size(); ++i) {
        if (!studies[i].is_sweep() && gallery.of_studies.at(i).empty()) continue;
        for (const CaptionedTable& table : study_tables(studies[i])) {
            html += element("p", table.caption) + as_html(table.table);
            for (const std::string& note : table.notes) html += element("p", note);
        }
        html += new_figures_html(gallery.of_studies.at(i), shown);
    }
    return html;
}

std::string run_figures_html(const Report& report, const Gallery& gallery, Shown& shown) {
    std::string html;
    for (std::size_t i = 0; i < report.runs.size(); ++i) {
        const RunResult& run = report.runs[i];
        const std::string figures = new_figures_html(gallery.of_runs.at(i), shown);
        if (!figures.empty())
            html += details(run.name, figures, report.runs.size() <= 4 || run.verdict != Verdict::pass);
    }
    return gallery.trouble.empty() ? html
                                   : "<p class=\"notice\">" + escape_html(gallery.trouble) + "</p>\n" + html;
}

std::string settings_text(const RunResult& run) {
    std::vector<std::string> parts;
    for (const Json& option : run.options.members())
        parts.push_back(
            option.key() + "=" +
            (option.type() == Json::Type::string ? option.string() : std::string(trim(option.dump()))));
    for (const auto& [name, value] : {std::pair{"density ratio", run.set_up.density_ratio()},
                                      {"seed", run.seed},
                                      {"duration", run.duration}}) {
        if (!std::isnan(value)) parts.push_back(fmt::format("{} {}", name, value));
    }
    if (run.set_up.has_torque()) parts.push_back("torque " + torque_text(run.set_up.torque()));
    return join(parts);
}

/// From the description that gnuplot gives each plot.
std::string gnuplot_version(const Gallery& gallery) {
    const std::string mark = "Produced by GNUPLOT ";
    for (const std::vector<Figure>& figures : gallery.of_runs) {
        const std::size_t at = figures.empty() ? std::string::npos : figures.front().svg.rfind(mark);
        if (at == std::string::npos) continue;
        const std::string_view rest = std::string_view(figures.front().svg).substr(at + mark.size());
        return fmt::format("; gnuplot {}", trim(rest.substr(0, rest.find('<'))));
    }
    return "";
}

std::string record_html(const Report& report, const Gallery& gallery) {
    std::string html = element("pre", shell_line(report.command)) + "<dl>\n";
    const auto add = [&](const std::string& term, const std::string& text) {
        html += element("dt", term) + element("dd", text);
    };
    add("Versions", fmt::format("spherebench {}, built by {}{}", report.version, report.compiler,
                                gnuplot_version(gallery)));
    add("Machine", report.machine);
    Table costs{{"run", "steps", "cells", "seconds", "processor seconds"}};
    for (const RunResult& run : report.runs) {
        if (const std::string settings = settings_text(run); !settings.empty()) add(run.name, settings);
        if (run.cost.empty()) continue;
        const auto cost = [&](const char* key, int decimals) {
            return run.cost.contains(key) ? fmt::format("{:.{}f}", run.cost.at(key), decimals) : "-";
        };
        costs.rows.push_back(
            {run.name, cost("steps", 0), cost("cells", 0), cost("seconds", 1), cost("processor_seconds", 1)});
    }
    return html + "</dl>\n" + (costs.rows.empty() ? "" : as_html(costs));
}

std::string html_page(const std::string& title, const std::string& body) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>spherebench: {}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                       escape_html(title), html_style, body);
}

}  // namespace

std::string figures_html(const std::vector<Figure>& figures) {
    std::string html;
    for (const Figure& figure : figures) {
        if (figure.svg.empty()) continue;
        std::string links;
        for (const std::string extension : {"svg", "pdf", "gp", "dat"}) {
            if (extension != "pdf" || !figure.pdf.empty())
                links += fmt::format(" <a href=\"plots/{0}.{1}\">.{1}</a>", figure.name, extension);
        }
        html += fmt::format("<figure{}>{}<figcaption><strong>{}.</strong> {} {}{}</figcaption></figure>\n",
                            figure.wide ? " class=\"wide\"" : "",
                            with_own_ids(svg_element(figure.svg), figure.name), caption_as_html(figure.title),
                            caption_as_html(figure.caption), caption_as_html(figure.note), links);
    }
    return html.empty() ? "" : "<div class=\"figures\">\n" + html + "</div>\n";
}

std::string html_report(const Report& report, const Gallery& gallery) {
    std::string links;
    std::string sections =
        fmt::format("<p class=\"next\"><strong>Next:</strong> {}</p>\n", escape_html(next_step(report)));
    const auto add = [&](const char* id, const char* heading, const std::string& body) {
        if (body.empty()) return;
        links += fmt::format("<a href=\"#{}\">{}</a> ", id, heading);
        sections += fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", id, heading, body);
    };
    Shown shown;
    add("series", "Convergence", series_html(report, gallery, shown));
    add("checks", "Checks", checks_html(report, gallery, shown));
    add("resolution", "Error and resolution", resolution_html(report, gallery, shown));
    add("figures", "Figures", run_figures_html(report, gallery, shown));
    add("record", "How it was made", record_html(report, gallery));
    const std::string verdict = headline(report.verdict, report.runs);
    return html_page(verdict, fmt::format(R"(<header class="{}">
<h1>Verdict: {}</h1>
{}<p>The settling-sphere benchmark of Uhlmann &amp; Dušek, Int. J. Multiphase Flow 59 (2014).</p>
</header>
<nav>{}</nav>
<main>
{}</main>
)",
                                          name_of(report.verdict), escape_html(verdict),
                                          element("p", summarize(report)), links, sections));
}

std::string html_report(const Comparison& comparison, const Gallery& gallery) {
    std::string html = "<header class=\"measured\">\n<h1>Versions compared</h1>\n" +
                       element("p", summarize(comparison)) + "</header>\n<main>\n" +
                       element("p", comparison_legend());
    if (!gallery.trouble.empty()) html += "<p class=\"notice\">" + escape_html(gallery.trouble) + "</p>\n";
    const auto add = [&](const CaptionedTable& table) {
        html += element("h2", table.caption) + as_html(table.table);
        for (const std::string& note : table.notes) html += element("p", note);
    };
    for (std::size_t i = 0; i < comparison.shared.size(); ++i) {
        add(comparison_table(comparison.shared[i]));
        html += figures_html(gallery.of_runs.at(i));
    }
    if (!comparison.unshared.empty()) add(unshared_table(comparison));
    return html_page("versions compared", html + "</main>\n");
}

}  // namespace spherebench::reports
