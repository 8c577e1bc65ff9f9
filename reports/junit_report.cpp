#include "spherebench/reports/writers.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/run_tables.hpp"
#include "spherebench/reports/series_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

void set(pugi::xml_node node, const char* name, std::string_view value) {
    node.append_attribute(name) = clean_text(value).c_str();
}

/// GitLab drops a test whose name it has seen, so each name holds its suite's.
pugi::xml_node add_test(pugi::xml_node suite, const std::string& name) {
    const std::string owner = suite.attribute("name").value();
    const pugi::xml_node test = suite.append_child("testcase");
    set(test, "classname", "spherebench." + owner);
    set(test, "name", owner + ": " + name);
    return test;
}

void add_outcome(pugi::xml_node test, const char* outcome, const std::string& message,
                 const std::string& detail) {
    const pugi::xml_node node = test.append_child(outcome);
    set(node, "message", message);
    node.text() = clean_text(message + "\n" + detail).c_str();
}

std::string explain(const Check& check) {
    if (!check.reference_text.empty())
        return fmt::format("{} is {}, expected {}", check.name, check.value_text, check.reference_text);
    if (!std::isfinite(check.error)) return check.name + ": " + (check.note.empty() ? "holds" : check.note);
    std::string text = check.name;
    if (!is_curve(check)) text += fmt::format(" is {:.6g}", check.value);
    if (has_reference_value(check))
        text += fmt::format(", and the reference value is {:.6g}", check.reference);
    if (const double error = error_share(check); !std::isnan(error))
        text += (is_curve(check) ? " has an error of " : ", so its error is ") + signed_percent(error);
    return fmt::format("{}. The limit is {}{}", text, limit_text(check),
                       check.note.empty() ? "" : "; " + check.note);
}

void count_tests(pugi::xml_node node) {
    for (const auto& [attribute, query] : {std::pair{"tests", ".//testcase"},
                                           {"failures", ".//failure"},
                                           {"errors", ".//error"},
                                           {"skipped", ".//skipped"}})
        set(node, attribute, std::to_string(node.select_nodes(query).size()));
}

void add_run(pugi::xml_node root, const RunResult& run) {
    pugi::xml_node suite = root.append_child("testsuite");
    set(suite, "name", run.name);
    for (const Check& check : run.checks) {
        pugi::xml_node test = add_test(suite, check.name);
        if (run.converge > 0 && check.is_left_to_series() && check.status == Status::fail) {
            add_outcome(test, "skipped", explain(check),
                        "The series is judged in place of this run's error.");
        } else if (check.status == Status::pass) {
            test.append_child("system-out").text() = clean_text(explain(check)).c_str();
        } else {
            add_outcome(test, check.status == Status::fail ? "failure" : "skipped", explain(check),
                        (is_diagnosed(check, run)       ? "Diagnosis: " + run.diagnosis.sentence + "\n"
                         : check.status == Status::fail ? "Usual cause: " + check.cause + "\n"
                                                        : "") +
                            describe(run));
        }
    }
    const std::string messages = join(run.messages, " ");
    if (run.verdict == Verdict::error) {
        add_outcome(add_test(suite, "verdict"), "error", messages, run.log_tail);
    } else if (run.verdict != Verdict::pass && run.verdict != Verdict::measured && std::isnan(run.converge) &&
               !suite.select_node(".//failure")) {
        add_outcome(add_test(suite, "verdict"), "failure",
                    fmt::format("{}: {}", name_of(run.verdict), messages), describe(run));
    } else if (run.verdict == Verdict::measured) {
        add_outcome(add_test(suite, "verdict"), "skipped",
                    "The run was measured, but there is no reference to judge it by.", describe(run));
    }
    suite.append_child("system-out").text() =
        clean_text(headline(run.verdict, {&run, 1}) + "\n" + describe(run) + "\n" + messages).c_str();
    count_tests(suite);
    set(suite, "time", fixed(run.cost.contains("seconds") ? run.cost.at("seconds") : 0, 3));
}

std::string reason_of(const SeriesCheck& check) {
    if (!check.note.empty()) return check.note;
    if (std::isnan(check.trend.limit)) return "the grids are too few to extrapolate the error";
    return fmt::format("the extrapolated error is {}, with a range from {} to {}, and at most {} is allowed",
                       signed_percent(check.trend.limit),
                       signed_percent(check.trend.likely.low - check.reference_uncertainty),
                       signed_percent(check.trend.likely.high + check.reference_uncertainty),
                       percent(check.tolerance));
}

void add_series(pugi::xml_node root, const JudgedSeries& one) {
    pugi::xml_node suite = root.append_child("testsuite");
    set(suite, "name", "series " + series_name(one.study, one.series));
    const std::string table = as_text(series_table(one));
    for (const SeriesCheck& check : one.judged.checks) {
        pugi::xml_node test = add_test(suite, check.quantity.name());
        const std::string found = fmt::format("{}: {}", name_of(check.verdict), reason_of(check));
        if (check.verdict == Verdict::pass) {
            test.append_child("system-out").text() = found.c_str();
        } else {
            add_outcome(test, "failure", found, table);
        }
    }
    const pugi::xml_node test = add_test(suite, "verdict");
    if (const Verdict verdict = one.judged.verdict; verdict != Verdict::pass) {
        add_outcome(test, verdict == Verdict::error ? "error" : "failure",
                    fmt::format("{}: {}", name_of(verdict), join(one.judged.messages, " ")), table);
    }
    count_tests(suite);
    set(suite, "time", "0");
}

}  // namespace

std::string junit_report(const Report& report) {
    pugi::xml_document document;
    pugi::xml_node root = document.append_child("testsuites");
    set(root, "name", "spherebench");
    for (const RunResult& run : report.runs) add_run(root, run);
    for (const JudgedSeries& one : judged_series(report)) add_series(root, one);
    count_tests(root);
    // The schema of Jenkins's xUnit plugin, junit-10.xsd, allows it only on a <testsuite>.
    root.remove_attribute("skipped");
    std::ostringstream text;
    document.save(text, "  ");
    return text.str();
}

}  // namespace spherebench::reports
