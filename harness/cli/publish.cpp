#include "spherebench/harness/cli/publish.hpp"

#include <fmt/core.h>

#include "spherebench/harness/campaign/report_files.hpp"
#include "spherebench/harness/cli/version.hpp"
#include "spherebench/harness/judge/gate.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/html_report.hpp"
#include "spherebench/reports/json_report.hpp"
#include "spherebench/reports/junit_report.hpp"
#include "spherebench/reports/markdown_report.hpp"
#include "spherebench/reports/terminal.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

namespace spherebench::harness {
namespace {

void write_run_curves(reports::RunResult& run, const Path& out, ReportFiles& files) {
    const Path folder = Path(run.name) / "curves";
    if (run.duration > 0) {
        // A resumed run must not be blessed with other samples than its own.
        files.make_room(folder / (std::string(samples_name) + ".csv"));
        if (auto samples = sample_whole_run(run.histories, run.duration, run.is_fixed))
            run.curves.push_back(std::move(*samples));
    }
    for (metrics::Curve& curve : run.curves) {
        curve.notes = {"Measured by spherebench " + version() + " from the run " + run.name + "."};
        const Path name = folder / (curve.name + ".csv");
        files.make_room(name);
        reference::write_curves(out / folder, {curve});
        files.claim(name);
    }
}

void mask_secrets(reports::Report& report) {
    const Secrets& secrets = command_secrets();
    for (std::string& word : report.command) word = secrets.mask(word);
    for (reports::RunResult& run : report.runs) {
        run.options = masked_options(run.options);
        run.log_tail = secrets.mask(run.log_tail);
        for (std::string& message : run.messages) message = secrets.mask(message);
        for (reports::Check& check : run.checks) check.note = secrets.mask(check.note);
    }
}

void write_page(const reports::Report& report, const Path& out, ReportFiles& files) {
    const reports::Gallery gallery = draw_gallery(report);
    if (!gallery.trouble.empty()) fmt::print(stderr, "{}\n", printable(gallery.trouble));
    create_directories(out / "plots");
    for (const auto* owners : {&gallery.of_runs, &gallery.of_studies}) {
        for (const std::vector<reports::Figure>& figures : *owners) {
            for (const reports::Figure& figure : figures) {
                if (!figure.svg.empty()) files.write(Path("plots") / (figure.name + ".svg"), figure.svg);
            }
        }
    }
    files.write("report.html", html_report(report, gallery));
    files.save();
    // Of gnuplot's writes only its last words tell.
    for (const char* cause : {"File size limit exceeded", "File too large", "No space left on device"}) {
        if (gallery.trouble.find(cause) != std::string::npos) throw WriteError("the plots", cause);
    }
}

}  // namespace

int publish_results(std::vector<reports::RunResult> runs, const JudgingOptions& options, const Path& out) {
    ReportFiles files(out);
    for (reports::RunResult& run : runs) write_run_curves(run, out, files);
    for (reports::RunResult& run : runs) {
        run.own_verdict = run.verdict;
        for (const reports::Check& check : run.checks) {
            if (check.status == reports::Status::fail) run.own_failures.push_back(check.quantity);
        }
    }
    const auto bless = [&](const std::string& name) {
        const Path folder = name.empty() || runs.size() == 1 ? out : out / name;
        return reports::shell_line({"spherebench", "bless", folder.string(), "--to", options.baseline->name});
    };
    if (options.baseline) apply_gate(*options.baseline, bless, runs);
    for (reports::RunResult& run : runs) {
        for (const auto* sentences : {&run.advice, &run.unmet})
            run.messages.insert(run.messages.end(), sentences->begin(), sentences->end());
    }
    reports::Report report{command_line(), version(), std::move(runs), machine(), compiler()};
    mask_secrets(report);
    const Json json = to_json(report);
    files.write(reports::json_report_name, json.dump());
    files.write("junit.xml", junit_report(report));
    files.write("report.md", markdown_report(report));
    files.save();
    // Last, so that the verdict is on disk whatever gnuplot does.
    write_page(report, out, files);

    for (const reports::RunResult& run : report.runs) {
        const bool unjudged =
            run.verdict == reports::Verdict::error || run.verdict == reports::Verdict::inconclusive;
        if (unjudged) fmt::print(stderr, "{}\n", printable(run.name + ": " + join(run.messages, " ")));
        if (!run.log_tail.empty()) fmt::print(stderr, "The end of its log:\n{}\n", printable(run.log_tail));
    }
    fmt::print(stderr, "The results are in {}\n", printable(out.string()));
    fmt::print("{}", options.json ? json.dump() : terminal_report(report));
    return exit_status(report.verdict());
}

}  // namespace spherebench::harness
