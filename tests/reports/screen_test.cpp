// What a user sees first: in the terminal, on the page and in the help.
#include <algorithm>
#include <regex>
#include <set>

#include "reports/gating.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reports/run_tables.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// The lines of stdout and stderr together, as a terminal shows them. No time is spent on plots.
Words screen_of(const Scratch& scratch, const std::string& arguments) {
    const Outcome outcome = execute(scratch.path(), {"sh", "-c", "PATH=/none \"$0\" " + arguments + " 2>&1",
                                                     SPHEREBENCH_BINARY_DIR "/bin/spherebench"});
    Words lines = split(trim(outcome.out), '\n');
    std::erase_if(lines, [](const std::string& line) { return line.find("gnuplot") != std::string::npos; });
    return lines;
}

std::size_t height_of(const Words& lines) {
    std::size_t height = 0;
    for (const std::string& line : lines)
        height += std::max<std::size_t>(1, (reports::characters(line) + 99) / 100);
    return height;
}

std::size_t times_in(const Words& lines, const std::string& phrase) {
    return std::ranges::count_if(
        lines, [&](const std::string& line) { return line.find(phrase) != std::string::npos; });
}

/// Writes the right fall of `release` as NAME, with its clock and its speed spoilt by these factors.
void write_fall(const Scratch& scratch, const std::string& name, double clock, double speed) {
    std::string text = "t,w\n";
    for (const std::string& line : split(trim(contents(sample("release.csv"))), '\n')) {
        const Words cells = split(line, ',');
        if (const auto time = parse_number(cells.front()))
            text += fmt::format("{},{}\n", clock * *time, speed * parse_number(cells.back()).value_or(NAN));
    }
    scratch.write(name, text);
}

Words screen_of_series(const Scratch& scratch, double clock, const std::vector<int>& grids) {
    Words resolutions;
    resolutions.reserve(grids.size());
    for (const int cells : grids) {
        write_fall(scratch, fmt::format("{}.csv", cells), clock, 1 - 4.0 / (cells * cells));
        resolutions.push_back(std::to_string(cells));
    }
    return screen_of(scratch, "check {resolution}.csv --case release --converge 1% --resolution " +
                                  join(resolutions, ","));
}

}  // namespace

TEST_CASE("the terminal leads with the verdict and one next step, and ends with the verdict") {
    const Scratch scratch;
    scratch.write("right.csv", steady_history(-1.285));
    scratch.write("slow.csv", steady_history(-1.17));
    scratch.write("far.csv", steady_history(-0.7));
    write_fall(scratch, "late.csv", 1.3, 1);
    scratch.write("stub.json", R"({"name": "stub", "provides": ["history"],
        "command": ["/bin/sh", "-c", "echo last words; exit 1"]})");
    const auto [arguments, verdict, step] = GENERATE(table<std::string, std::string, std::string>({
        {"check right.csv --case A", "pass", "--field"},
        {"check slow.csv --case A", "fail", "Run a finer grid"},
        {"check far.csv --case A", "fail", "other units, give --diameter"},
        {"check late.csv --case release", "fail", "as the diagnosis suggests"},
        {"check right.csv --case A --galileo 100", "fail", "give --case custom"},
        {"check '" + sample("C_transient.csv") + "' --case C", "inconclusive", "for longer"},
        {"check right.csv --case custom --galileo 144 --density-ratio 1.5", "measured", "--domain"},
        {"check right.csv slow.csv --case A --resolution 10,20", "fail", "Run a finer grid"},
        {"run A --solver stub.json", "error", "the solver's log"},
    }));
    Words lines = screen_of(scratch, arguments);
    INFO(join(lines, "\n"));
    // A solver's progress comes before any verdict.
    std::erase_if(lines,
                  [](const std::string& line) { return line.find(" runs to t") != std::string::npos; });
    CHECK_THAT(lines.at(0), Contains(": " + verdict));
    CHECK(lines.at(1).starts_with("  Next: "));
    CHECK_THAT(lines.at(1), Contains(step));
    CHECK(times_in(lines, "Next: ") == 1);
    CHECK(times_in(lines, lines.at(1).substr(8)) == 1);
    CHECK(times_in(lines, "last words") == (verdict == "error" ? 1U : 0U));
    CHECK(lines.back().starts_with("Verdict: " + verdict));
    CHECK_FALSE(std::regex_search(join(lines, "\n"), std::regex(R"([^\d.]0(\.0*)?%)")));
}

TEST_CASE("a pass fits on one screen, and still says what was assumed and left out") {
    const Scratch scratch;
    const std::string name = GENERATE("B", "C", "D", "release");
    scratch.write("mine.csv", contents(sample(name + ".csv")));
    const Words lines = screen_of(scratch, "check mine.csv --case " + name);
    INFO(join(lines, "\n"));
    CHECK(height_of(lines) <= 24);
    CHECK_THAT(lines.front(), Contains(": pass (not checked: "));
    CHECK(times_in(lines, "paper's units") == 1);
    CHECK(times_in(lines, "without bounds") == 0);
}

TEST_CASE("a pass with many fields keeps the rows that come nearest to their limits") {
    RunResult run{{"C", "C", "mine"}, {.regime = "oscillating-oblique"}, {.verdict = Verdict::pass}};
    for (const metrics::Quantity one : reference::all_quantities()) {
        if (one->group != metrics::Group::accuracy || one->rule == metrics::Rule::none ||
            !one->regimes.contains(metrics::Regime::oscillating_oblique))
            continue;
        const double error = one == "curve:cp" || one == "L_r_amplitude" ? 0.04 : 0.01;
        run.checks.push_back({one.name(), one, Status::pass, 1 - error, 1, error, 0.05});
        run.checks.back().signed_error = -error;
    }
    REQUIRE(run.checks.size() >= 14);
    for (int i = 0; i < 20; ++i)
        run.messages.push_back(fmt::format("Read flow{}.vti, of the time {}.", i, i));
    for (char c = 'a'; c < 'k'; ++c) run.messages.push_back(fmt::format("The assumption {} was made.", c));
    const std::string text = reports::terminal_report({.runs = {run}, .verdict = Verdict::pass});
    INFO(text);
    CHECK(height_of(split(trim(text), '\n')) == 22);
    CHECK_THAT(text, Contains("u_pV_mean") && Contains("curve:cp ") && Contains("L_r_amplitude") &&
                         Contains("assumption j") && Contains("19 more like this"));
}

TEST_CASE("a table gives each error once, signed and in percent, and no reference for a bound or a curve") {
    const RunResult run{{},
                        {},
                        {.checks = {{"vertical_spin", "vertical_spin", Status::pass, 0.001, 0, 0.001, 0.003},
                                    {"u_pV", "u_pV", Status::pass, -1.2, -1.25, 0.04, 0.05},
                                    {"u_pH", "u_pH", Status::pass, 0.1, 0.1, 0, 0.05},
                                    {.name = "curve:axis",
                                     .quantity = "curve:axis",
                                     .status = Status::pass,
                                     .value = 0.03,
                                     .reference = 0,
                                     .error = 0.03,
                                     .tolerance = 0.06,
                                     .signed_error = 0.03,
                                     .scale = 1.5}},
                         .curve_differences = {{.curve = "axis"}}}};
    const std::vector<Words> expected{{"accuracy", "vertical_spin", "0.00100", "", "", "≤0.003", "pass"},
                                      {"", "u_pV", "-1.20000", "-1.25000", "-4.00%", "±5.00%", "pass"},
                                      {"", "u_pH", "0.10000", "0.10000", "0", "±5.00%", "pass"},
                                      {"", "curve:axis", "", "", "+2.00%", "±4.00%", "pass"}};
    CHECK(reports::check_table(run).rows == expected);
    CHECK(reports::curve_table(run).rows.empty());
    CHECK(signed_percent(-2e-5) == "-0.0020%");
    CHECK(percent(-1e-9) == "0");
}

TEST_CASE("a series leads with its own verdict, and its failure has the finest run's diagnosis") {
    const Scratch scratch;
    const Words right = screen_of_series(scratch, 1, {8, 12, 16, 24});
    const Words wrong = screen_of_series(scratch, 1.1, {8, 12, 16, 24});
    const Words two = screen_of_series(scratch, 1, {16, 24});
    INFO(join(right, "\n") + "\n" + join(wrong, "\n") + "\n" + join(two, "\n"));
    CHECK_THAT(right.at(0), Contains("Series") && Contains(": pass"));
    CHECK(height_of(right) <= 24);
    CHECK_THAT(wrong.at(1), Contains("as the diagnosis suggests"));
    CHECK(times_in(wrong, "Diagnosis of the finest run, release-24: ") == 1);
    CHECK(two.at(1) == "  Next: Add a run at the resolution 36.");
    CHECK(times_in(two, "Add a run") == 1);
}

TEST_CASE("a failed gate asks first whether the change was intended") {
    const Scratch scratch;
    scratch.write("a.csv", steady_history(-1.285));
    screen_of(scratch, "check a.csv --case A --out old");
    bless(scratch);
    scratch.write("a.csv", steady_history(-1.272));
    const Words lines = screen_of(scratch, "check a.csv --case A --baseline base.json");
    INFO(join(lines, "\n"));
    CHECK_THAT(lines.at(1), Contains("If you intended this change"));
    CHECK_THAT(lines.at(2), Contains("Failed drift:u_pV") && Contains("spherebench bless"));
    CHECK(times_in(lines, " -1.01% ") == 2);
}

TEST_CASE("the page leads with what failed and its figure, and folds away what passed") {
    const Scratch scratch;
    scratch.write("b.csv", steady_history(-1.356, 0.25, 0.0137));
    REQUIRE(run_program(scratch, {"check", "b.csv", "--case", "B", "--out", "out"}).status == 1);
    const std::string page = contents(scratch / "out/report.html");
    const std::size_t row = page.find("<td>u_pH</td>"), figure = page.find("plots/B-u_pH.svg");
    CHECK(page.find("Next:") < row);
    CHECK(row < figure);
    CHECK(figure == page.rfind("plots/B-u_pH.svg"));
    CHECK(figure < page.find("<details><summary>Checks that passed"));
    CHECK(page.find("<details><summary>Checks that passed") < page.find("status pass"));
    CHECK(figure < page.find("plots/B-u_pV.svg"));
}

TEST_CASE("each command's help has an example that runs as printed, and groups its flags") {
    const Scratch scratch;
    std::set<std::string> done;
    for (const std::string command : {"", "list", "run", "check", "reference", "table", "compare", "bless",
                                      "xdmf", "plugin", "plugin init", "plugin test"}) {
        const Words help = screen_of(scratch, command + " --help");
        INFO(join(help, "\n"));
        CHECK(height_of(help) == help.size());
        REQUIRE(times_in(help, "Example: ") == 1);
        CHECK(times_in(help, "  spherebench " + command) > 0);
        for (const std::string& line : help) {
            if (!line.starts_with("  spherebench ") || !done.insert(line).second) continue;
            Words words = split(trim(line), ' ');
            words.front() = SPHEREBENCH_BINARY_DIR "/bin/spherebench";
            // The plugin needs Python, and the others are much quicker without gnuplot.
            if (words.at(1) != "plugin") words.insert(words.begin(), {"env", "PATH=/none"});
            const Outcome outcome = execute(scratch.path(), words);
            INFO(line << outcome.err);
            CHECK(outcome.status == 0);
        }
    }
    std::string heading;
    std::map<std::string, std::string> groups;
    for (const std::string& line : screen_of(scratch, "check --help")) {
        if (!line.starts_with(' ')) heading = line;
        if (line.starts_with("  --")) groups[split(trim(line), ' ').front()] = heading;
    }
    CHECK(groups.at("--columns") == "Reading the history:");
    CHECK(groups.at("--diameter") == "Units and frame:");
    CHECK(groups.at("--period") == "Flow fields:");
    CHECK(groups.at("--converge") == "How to judge:");
}
