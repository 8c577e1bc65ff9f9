#include <algorithm>

#include "reports/gating.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {
namespace {

void check_fall(const Scratch& scratch, double speed, const std::string& out, Words more = {}) {
    scratch.write("fall.csv", steady_history(speed));
    more.insert(more.begin(), {"check", "fall.csv", "--case", "A", "--out", out});
    REQUIRE(run_program(scratch, more).status <= 1);
}

std::string compared(const Scratch& scratch, Words more) {
    more.insert(more.begin(), "compare");
    const Outcome outcome = run_program(scratch, more);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

/// A cell of the CSV, whose earlier cells hold no comma.
std::string cell_of(const std::string& csv, const std::string& label, const std::string& quantity,
                    const std::string& heading) {
    const Words lines = split(csv, '\n'), headings = split(lines.front(), ',');
    for (const std::string& line : lines) {
        const Words cells = split(line, ',');
        if (cells.size() > 5 && cells[2] == label && cells[5] == quantity)
            return cells.at(std::ranges::find(headings, heading) - headings.begin());
    }
    return "no such row";
}

}  // namespace

TEST_CASE("compare gives each change with its sign, and says whether the error fell", "[compare]") {
    const Scratch scratch;
    // The paper's u_pV of case A is -1.285.
    check_fall(scratch, -1.2, "a", {"--label", "v1"});
    check_fall(scratch, -1.26, "b", {"--label", "v2"});
    check_fall(scratch, -1.35, "c");
    CHECK(Json::read(scratch / "a/report.json").at("label").string() == "v1");
    const std::string csv = compared(scratch, {"a", "b", "c/", "--format", "csv", "--out", "page"});
    const auto number = [&](const char* label, const char* heading) {
        return parse_number(cell_of(csv, label, "u_pV", heading)).value_or(NAN);
    };
    CHECK_THAT(number("v2", "change"), WithinAbs(-0.06, 1e-6));
    CHECK_THAT(number("v2", "signed_error"), WithinAbs(-0.025 / 1.285, 1e-6));
    CHECK_THAT(number("c", "signed_error"), WithinAbs(0.065 / 1.285, 1e-6));
    CHECK(cell_of(csv, "v2", "u_pV", "trend") == "fell");
    CHECK(cell_of(csv, "c", "u_pV", "trend") == "rose");
    CHECK(cell_of(csv, "c", "u_pH", "trend") == "same");
    CHECK_THAT(contents(scratch / "page/report.md"), Contains("| v1 | v2 | change | c | change |"));
    CHECK_THAT(contents(scratch / "page/report.html"), Contains("The errors along the versions"));
    CHECK(run_program(scratch, {"compare", "a", "b", "--out", "page"}).status == 2);
    CHECK(run_program(scratch, {"compare", "a"}).status == 2);
    CHECK_THAT(compared(scratch, {"a", "a"}), Contains("Versions: v1 (a), v1 (a) (2)."));
    check_fall(scratch, -1.0, "slow");
    CHECK_THAT(compared(scratch, {"b", "slow"}), Contains("The last version no longer passes A"));
    CHECK_THAT(compared(scratch, {"slow", "b"}), !Contains("no longer"));
}

TEST_CASE("compare takes no other set-up or reference for the same", "[compare]") {
    const Scratch scratch;
    check_fall(scratch, -1.26, "usual", {"--galileo", "144"});
    check_fall(scratch, -1.27, "viscous", {"--galileo", "143"});
    check_fall(scratch, -1.27, "boxed", {"--galileo", "144", "--reference", "box"});
    check_fall(scratch, -1.27, "fine", {"--resolution", "24"});
    CHECK_THAT(compared(scratch, {"usual", "viscous"}),
               Contains("G is 144 against 143") && Contains("0 shared"));
    const std::string csv = compared(scratch, {"usual", "boxed", "--format", "csv"});
    CHECK(cell_of(csv, "boxed", "u_pV", "change") == "-0.01");
    CHECK(cell_of(csv, "boxed", "u_pV", "trend").empty());
    CHECK_THAT(csv, Contains("references have different values"));
    run_with(scratch, steady_history(-1.27), {"A", "--resolution", "8,12", "--out", "two"});
    run_with(scratch, steady_history(-1.27), {"A", "--resolution", "8", "--out", "one"});
    CHECK_THAT(compared(scratch, {"two", "one"}),
               Contains("1 shared, 1 not shared") && Contains("missing from one"));
}

TEST_CASE("a label stays text in every format", "[compare]") {
    const Scratch scratch;
    for (const std::string out : {"a", "b", "c"})
        check_fall(scratch, -1.26, out,
                   {fmt::format("--label={}\x1b[2J\xc2\x9b\n@all {}", awkward_name, out)});
    for (const char* format : {"text", "markdown", "csv", "latex"}) {
        CHECK_THAT(compared(scratch, {"a", "b", "--format", format}),
                   !Contains("\x1b") && !Contains("\xc2\x9b") && !Contains("\n@all") && Contains("2J"));
    }
    CHECK_THAT(compared(scratch, {"a", "b", "--format", "csv"}), Contains("\"'=a<b") && !Contains(",\"=a"));
    CHECK_THAT(compared(scratch, {"a", "b", "--format", "latex"}), Contains("\\$x\\_\\%\\#\\{"));
    compared(scratch, {"a", "b", "c", "--out", "page"});
    for (const char* file :
         {"page/report.md", "page/report.html", "page/plots/A-errors.svg", "a/report.html", "a/junit.xml"}) {
        INFO(file);
        CHECK_THAT(contents(scratch / file), Contains("&lt;b") && !Contains("<b id"));
    }
    CHECK_THAT(contents(scratch / "page/plots/A-errors.gp"), !Contains("`date`"));
}

TEST_CASE("table keeps versions apart, and joins the parts of one series", "[compare]") {
    const Scratch scratch;
    check_fall(scratch, -1.2, "main", {"--resolution", "12"});
    check_fall(scratch, -1.21, "mine", {"--resolution", "12"});
    check_fall(scratch, -1.25, "finer", {"--resolution", "24"});
    check_fall(scratch, -1.26, "tagged", {"--resolution", "24", "--label", "v2"});
    const auto table = [&](const char* other) { return run_program(scratch, {"table", "main", other}).out; };
    CHECK_THAT(table("mine"), Contains("(results main)") && Contains("(results mine)"));
    CHECK_THAT(table("tagged"), Contains("(results v2)"));
    CHECK_THAT(table("finer"), Contains("A-24") && !Contains("(results"));
}

TEST_CASE("a plugin's label is git's, and a resumed run keeps the one that it had", "[compare][needs-git]") {
    const Scratch scratch;
    const auto label_of = [&](Words more) {
        more.insert(more.begin(), "A");
        return run_with(scratch, steady_history(-1.285), more).run().at("label").string();
    };
    REQUIRE(
        execute(scratch.path(), {"sh", "-c",
                                 "git init -q && git -c user.name=a -c user.email=a@example.org commit -q "
                                 "--allow-empty -m start && git tag v7"})
            .status == 0);
    CHECK(label_of({}) == "v7");
    CHECK(label_of({"--label", "mine", "--out", "out"}) == "mine");
    CHECK(run_program(scratch, {"run", "A", "--solver", "stub.json", "--out", "out", "--resume", "--json"})
              .run()
              .at("label")
              .string() == "mine");
    CHECK(run_program(scratch, {"run", "fixed-100", "--resolution", "4", "--duration", "0.02", "--threads",
                                "1", "--json"})
              .run()
              .at("label")
              .type() == Json::Type::null);
}

TEST_CASE("compare and the gate show a change of 2% in the viscosity of ibm", "[compare]") {
    const Scratch scratch;
    // The viscosity is 1 / G, and the harness does not learn that the solver took another.
    const auto run = [&](const std::string& galileo, Words more) {
        script_solver(scratch, "sed 's/49\\.14/" + galileo +
                                   "/' request.json > own.json && '" SPHEREBENCH_BINARY_DIR
                                   "/bin/spherebench-ibm' own.json");
        more.insert(more.begin(),
                    {"run", "release", "--solver", "stub.json", "--resolution", "8", "--duration", "4",
                     "--set", "width=3", "--set", "length=8", "--threads", "1"});
        return run_program(scratch, more);
    };
    run("49.14", {"--label", "right", "--out", "old"});
    bless(scratch);
    CHECK(run("48.1765", {"--label", "viscous", "--out", "new", "--baseline", "base.json"}).status == 1);
    CHECK_THAT(contents(scratch / "new/report.html"), Contains("The drift of w from the baseline"));
    const std::string csv = compared(scratch, {"old", "new", "--format", "csv", "--out", "page"});
    // The drag goes with about the 0.6th power of the viscosity, so the fall of about 0.8 slows by under 1%.
    const double change = parse_number(cell_of(csv, "viscous", "history:w", "change")).value_or(NAN);
    CHECK((change > 0.002 && change < 0.008));
    CHECK_THAT(cell_of(csv, "viscous", "steps", "value"), !Contains("no such row"));
    CHECK(exists(scratch / "page/plots/release-stub-8-history_w.svg"));
}

TEST_CASE("compare reads the folders of both earlier releases", "[compare]") {
    const Scratch scratch;
    const std::string commit = GENERATE("621d59f", "56ee697");
    const std::string archive = SPHEREBENCH_SOURCE_DIR "/tests/released/" + commit + "/runs.tar.xz";
    REQUIRE(execute(scratch.path(), {"cmake", "-E", "tar", "xf", archive}).status == 0);
    std::filesystem::copy(scratch / "stand-ins", scratch / "copy", std::filesystem::copy_options::recursive);
    CHECK_THAT(compared(scratch, {"stand-ins", "copy"}),
               Contains(" 0 not shared") && Contains("unchanged") && !Contains("rose"));
    CHECK_THAT(compared(scratch, {"solvers", "solvers"}), Contains("history:w") && Contains("steps"));
}

}  // namespace spherebench::testing
