#include "spherebench/harness/campaign/campaign.hpp"

#include <fmt/core.h>

#include <type_traits>

#include "spherebench/harness/campaign/figure_files.hpp"
#include "spherebench/harness/campaign/report_files.hpp"
#include "spherebench/harness/judge/drift.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reports/comparison_tables.hpp"
#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/html_report.hpp"
#include "spherebench/reports/latex_report.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

void write_run_curves(Draft& run, const std::string& version, const Path& out, ReportFiles& files) {
    const Path folder = RunFolder(run.name).curves();
    if (run.duration > 0 || misses_before_settling(run)) {
        // A resumed run must not be blessed with other samples than its own.
        files.make_room(folder / (std::string(samples_name) + ".csv"));
        const double least = std::fmax(run.duration, 0);
        if (auto samples =
                run.kind != nullptr ? sample_whole_run(run.histories, least, *run.kind) : std::nullopt)
            run.curves.push_back(std::move(*samples));
    }
    for (metrics::Curve& curve : run.curves) {
        curve.notes = {"Measured by spherebench " + version + " from the run " + run.name + "."};
        const Path name = folder / (curve.name + ".csv");
        files.make_room(name);
        reference::write_curves(out / folder, {curve});
        files.claim(name);
    }
}

void mask_secrets(Report& report) {
    const Secrets& secrets = command_secrets();
    for (std::string& word : report.command) word = secrets.mask(word);
    for (RunResult& run : report.runs) {
        run.options = masked_options(run.options);
        run.label = secrets.mask(run.label);
        run.log_tail = secrets.mask(run.log_tail);
        for (std::string& message : run.messages) message = secrets.mask(message);
        for (std::string& need : run.needs) need = secrets.mask(need);
        for (Check& check : run.checks) check.note = secrets.mask(check.note);
    }
}

/// Of a report or a comparison.
template <class Results>
void write_page(const Results& report, ReportFiles& files) {
    reports::Gallery gallery = reports::draw_gallery(report);
    if (!gallery.trouble.empty()) fmt::print(stderr, "{}\n", printable(gallery.trouble));
    write_figures(gallery.all(), files);
    if constexpr (std::is_same_v<Results, Report>)
        files.write_unflushed("report.tex", latex_report(report, gallery));
    files.write("report.html", html_report(report, gallery));
    files.save();
    // Only gnuplot's last message shows whether one of its writes failed.
    for (const char* cause : {"File size limit exceeded", "File too large", "No space left on device"}) {
        if (gallery.trouble.find(cause) != std::string::npos) throw WriteError("the plots", cause);
    }
}

}  // namespace

Report publish(Report report, std::vector<Draft> runs, const JudgingOptions& options, const Path& out) {
    ReportFiles files(out);
    for (Draft& run : runs) write_run_curves(run, report.version, out, files);
    const auto bless = [&](const std::string& name) {
        const Path folder = name.empty() || runs.size() == 1 ? out : out / name;
        return reports::shell_line({"spherebench", "bless", folder.string(), "--to", options.baseline->name});
    };
    if (options.baseline) apply_gate(*options.baseline, bless, runs);
    for (Draft& run : runs) {
        for (const auto* sentences : {&run.advice, &run.unmet})
            run.messages.insert(run.messages.end(), sentences->begin(), sentences->end());
        // If the file may have been misread, that comes before any advice on the run.
        run.needs = run.advice;
        run.needs.insert(run.doubts.empty() ? run.needs.end() : run.needs.begin(), run.unmet.begin(),
                         run.unmet.end());
        run.label = options.label.value_or(run.label);
        report.verdict = report.runs.empty() ? run.verdict : std::max(report.verdict, run.verdict);
        report.runs.push_back(std::move(run));
    }
    mask_secrets(report);
    report.studies = study_runs(report.runs, reference::all_quantities(), reference::published_runs());
    if (report.judges_series()) judge_convergence(report, reference::parse_tolerance("strict"));
    files.write(reports::json_report_name, reports::to_json(report).dump());
    files.write("junit.xml", reports::junit_report(report));
    files.write("report.md", reports::markdown_report(report));
    files.save();
    // Last, so that the verdict is on disk whatever gnuplot does.
    write_page(report, files);
    return report;
}

void publish(const Comparison& comparison, const Path& out) {
    ReportFiles files(out);
    files.write("report.md", reports::comparison_as_markdown(comparison));
    write_page(comparison, files);
}

}  // namespace spherebench::harness
