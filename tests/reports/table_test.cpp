#include "reports/helpers.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/study_tables.hpp"

using namespace spherebench;
using namespace spherebench::reports;
using namespace spherebench::testing;

namespace {

/// Runs of case A whose u_pV is `speed(resolution)`, against a reference of -1.
template <class Speed>
std::vector<RunResult> sweep(const std::vector<double>& resolutions, Speed speed) {
    std::vector<RunResult> runs;
    runs.reserve(resolutions.size());
    for (const double resolution : resolutions) {
        runs.push_back(
            {{fmt::format("run-{}", resolution), "A", "code", resolution},
             {.regime = "steady-vertical", .measured = {{"u_pV", speed(resolution)}}},
             {.verdict = Verdict::pass, .reference = {.name = "exact", .values = {{"u_pV", -1}}}}});
    }
    return runs;
}

Study study_of(const std::vector<RunResult>& runs) {
    return harness::study_runs(runs, reference::all_quantities(), {}).at(0);
}

TargetAnswer answer(const std::vector<RunResult>& runs, double target) {
    return harness::study_runs(runs, reference::all_quantities(), {}, target).at(0).series.at(0).target;
}

}  // namespace

TEST_CASE("the target names a measured resolution, or marks an extrapolated one") {
    // Errors of 4%, 1% and 0.25%; 0.05% is reached at 89.4.
    std::vector<RunResult> runs = sweep({40, 10, 20}, [](double n) { return -1 + 4 / (n * n); });
    CHECK(answer(runs, 0.011).resolution == 20);
    CHECK_FALSE(answer(runs, 0.011).extrapolated);
    CHECK(answer(runs, 0.0005).resolution == 90);
    CHECK(answer(runs, 0.0005).extrapolated);
    CHECK_THAT(answer(runs, 0.0005).text, Contains("Extrapolated"));

    SECTION("a run in the wrong regime, or in none, never meets it") {
        runs[2].checks.push_back({.name = "regime",
                                  .quantity = "regime",
                                  .status = Status::fail,
                                  .group = metrics::Group::physics});
        runs[1].regime = "transient";
        CHECK(answer(runs, 0.5).resolution == 40);
    }
    SECTION("nor does one whose value is not finite") {
        runs[2].measured["u_pV"] = NAN;
        CHECK(answer(runs, 0.011).resolution == 40);
    }
}

TEST_CASE("what is left of the kick on a vertical path has no order and no relative error") {
    std::vector<RunResult> runs = sweep({10, 20, 40}, [](double n) { return -1 + 4 / (n * n); });
    for (RunResult& run : runs)
        run.measured["u_pH"] = 1e-5 * run.resolution, run.reference.values["u_pH"] = 0;
    const auto sequence = [&] { return study_of(runs).series[0].trends.at("u_pH").sequence; };
    CHECK(sequence() == metrics::Sequence::unchanged);
    runs[2].regime = "steady-oblique";
    CHECK(sequence() == metrics::Sequence::diverging);
    CHECK(std::isnan(Check{.value = 4e-4, .reference = 2e-5}.relative_error()));
}

TEST_CASE("a target out of reach gets the reason and no resolution") {
    const TargetAnswer stalled = answer(sweep({10, 20, 40}, [](double n) { return -0.98 + 1 / n; }), 0.01);
    CHECK(std::isnan(stalled.resolution));
    CHECK_THAT(stalled.text, Contains("tends to -0.9800"));
    const TargetAnswer swinging =
        answer(sweep({10, 20, 40}, [](double n) { return -1 + (n == 20 ? -1 : 1) / n; }), 0.01);
    CHECK(std::isnan(swinging.resolution));
    CHECK_THAT(swinging.text, Contains("oscillating"));
}

TEST_CASE("one lucky run meets no target") {
    const std::map<double, double> walberla{{3, -1.0676}, {4, -0.987}, {6, -0.9395}, {8, -0.9764}};
    const std::vector<RunResult> erratic = sweep({3, 4, 6, 8}, [&](double n) { return walberla.at(n); });
    CHECK(std::isnan(answer(erratic, 0.03).resolution));
    CHECK(answer(erratic, 0.065).resolution == 4);
    // The finest grid has no error, on its way to one of 2.5%.
    CHECK(std::isnan(answer(sweep({10, 20, 40}, [](double n) { return -1.025 + 1 / n; }), 0.01).resolution));
    CHECK(std::isnan(answer(sweep({10, 20}, [](double n) { return -1.1 + 1 / n; }), 0.01).resolution));
    CHECK(std::isnan(answer(sweep({10}, [](double) { return -1.0; }), 0.01).resolution));
}

TEST_CASE("runs with other options are no part of a sequence") {
    std::vector<RunResult> runs = sweep({15, 18, 24}, [](double n) { return -1 + 1 / n; });
    for (RunResult& run : runs) run.seed = 1;
    runs[1].options.set("cfl", 0.15);
    const Study study = study_of(runs);
    REQUIRE(study.series.size() == 2);
    CHECK(study.series[1].label == "code cfl=0.15");
    CHECK(study.series[0].trends.at("u_pV").sequence == metrics::Sequence::two_grids);
}

namespace {

/// Judges the paper's values of case B, and a sample of C, into the folders one, two and three.
void check_papers_values(const Scratch& scratch) {
    scratch.write("15.csv", steady_history(-1.2514, 0.1787, 0.0997));
    scratch.write("18.csv", steady_history(-1.2695, 0.1518, 0.07));
    scratch.write("24.csv", steady_history(-1.2846, 0.1242, 0.0376));
    const std::string name = "--name=" + awkward_name;
    REQUIRE(run_program(scratch, {"check", "15.csv", "24.csv", "--case", "B", "--resolution", "15,24", name,
                                  "--out", "one"})
                .status == 1);
    REQUIRE(
        run_program(scratch, {"check", "18.csv", "--case", "B", "--resolution", "18", name, "--out", "two"})
            .status == 1);
    run_program(scratch, {"check", sample("C.csv"), "--case", "C", "--resolution", "48", "--name", "[*--",
                          "--out", "three"});
}

std::string table_in(const Scratch& scratch, const std::string& format) {
    const Outcome outcome =
        run_program(scratch, {"table", "one", "two", "three", "--format", format, "--target-error", "6%"});
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

}  // namespace

TEST_CASE("the table of the paper's values has the paper's errors, in every format") {
    const Scratch scratch;
    check_papers_values(scratch);
    const auto table = [&](const std::string& format) { return table_in(scratch, format); };
    CHECK_THAT(table("text"), Contains("BC-18 of the paper") && Contains("-6.38%") &&
                                  Contains("ratio 1.20 is under 1.3") && Contains("meets 6.00% is 24") &&
                                  Contains("leaves out L_r"));
    CHECK_THAT(table("markdown"),
               Contains("| u_pV |") && Contains("&lt;b") && Contains("\\|") && !Contains("<b"));

    scratch.write("table.csv", table("csv"));
    CHECK(python(scratch, R"(
import csv
rows = list(csv.DictReader(open("table.csv", encoding="utf-8")))
assert all(None not in row and None not in row.values() for row in rows)
assert not any(row[key].startswith("=") for row in rows for key in row)
print(*["%.4f" % float(row["u_pV_error"]) for row in rows if row["kind"] == "run" and row["case"] == "B"])
print(*["%.4f" % float(row["u_pV_signed_error"]) for row in rows if row["kind"] == "run" and row["case"] == "B"])
)") == "0.0771 0.0638 0.0527\n-0.0771 -0.0638 -0.0527\n");

    CHECK(run_program(scratch, {"table", "one", "--format", "word"}).status == 2);
    CHECK(run_program(scratch, {"table", "one", "--target-error", "5"}).status == 2);
    CHECK_THAT(run_program(scratch, {"table", "one", "nowhere"}).err, Contains("nowhere"));
}

TEST_CASE("LaTeX typesets that table", "[needs-pdflatex]") {
    const Scratch scratch;
    check_papers_values(scratch);
    scratch.write("table.tex", table_in(scratch, "latex"));
    scratch.write("paper.tex", "\\documentclass{article}\\begin{document}\\input{table}\\end{document}\n");
    const Outcome latex =
        execute(scratch.path(), {"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"});
    INFO(latex.out);
    CHECK(latex.status == 0);
}

TEST_CASE("text stays text") {
    CHECK(csv_cell("-1.25") == "-1.25");
    CHECK(csv_cell(" @SUM(A1)") == "'@SUM(A1)");
    CHECK(csv_cell("a;=1,\"b\"") == "\"a;'=1,\"\"b\"\"\"");
    CHECK(escape_markdown("1. *a*\n_b_c") == "1\\. \\*a\\* \\_b_c");
    CHECK(code_block("```") == "``````text\n```\n``````\n");
    CHECK(clean_text("a\x1b\xff\xef\xbf\xbf\r\n") == "a?\xef\xbf\xbd?\n");
    const Scratch scratch;
    CHECK(execute(scratch.path(), {"sh", "-c", shell_line({"printf", "%s|", awkward_name, ""})}).out ==
          awkward_name + "||");
}

TEST_CASE("our stored immersed boundary rows, judged again, get the paper's errors and verdicts") {
    const std::vector<OwnRow> rows = reference::own_rows();
    const Scratch scratch;
    int judged = 0;
    for (const OwnRow& row : rows) {
        if (!row.values.contains("u_pV")) continue;
        INFO(row.paper.name);
        metrics::Quantities values = row.values;
        scratch.write("row.csv", steady_history(values["u_pV"], values["u_pH"], values["omega_pH"]));
        const Outcome outcome =
            run_program(scratch, {"check", "row.csv", "--case", row.paper.case_name, "--json"});
        // The paper finds that case B needs 24 cells a diameter.
        const bool too_coarse = row.paper.case_name == "B" && row.paper.resolution < 24;
        REQUIRE(outcome.status == (too_coarse ? 1 : 0));
        const Json run = Json::parse(outcome.out, "check").at("runs").items().at(0);
        CHECK(run.at("verdict").string() == row.verdict);
        double error = NAN;
        for (const Json& check : run.at("checks").items()) {
            if (check.at("quantity").string() == "u_pV") error = check.at("error").number();
        }
        CHECK_THAT(error, WithinAbs(row.paper.printed_errors.at("u_pV"), 0.005));
        ++judged;
    }
    CHECK(judged >= 7);
    CHECK_THAT(run_program(scratch, {"table", "--immersed"}).out, Contains("AC-15") && Contains("(-1.2063)"));
    CHECK_THAT(run_program(scratch, {"table", "--immersed", "--format", "csv"}).out,
               Contains("BC-24,omega_pH,"));
    CHECK(run_program(scratch, {"table", "--immersed", "out"}).status == 2);
    CHECK(run_program(scratch, {"table"}).status == 2);
}

TEST_CASE("a row that was cut short says so, with the cost of the rest") {
    const OwnRow row{.paper = reference::published_runs().back(),
                     .values = {{"u_pr_rms", 0.09}},
                     .uncertainty = {{"u_pr_rms", 0.01}},
                     .regime = "transient",
                     .verdict = "inconclusive",
                     .duration = 100,
                     .planned_duration = 350,
                     .processor_seconds = 7200};
    const std::string text = as_text(immersed_tables({row}).at(0));
    CHECK_THAT(text, Contains("0.0900 ± 0.0100 (0.0959)") && Contains("- (-1.3946)"));
    CHECK_THAT(text, Contains("cut short at t = 100 of 350") && Contains("5.0 processor hours"));
}
