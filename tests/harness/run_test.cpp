#include "harness/judging.hpp"
#include "spherebench/reference/curve_file.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A solver that is a line of shell.
std::string shell_solver(const Scratch& scratch, const std::string& script,
                         const std::vector<std::string>& provides = {"history"}) {
    const std::vector<std::string> command{"sh", "-c", script};
    Json::object({{"name", "stub"}, {"command", Json::array(command)}, {"provides", Json::array(provides)}})
        .write(scratch / "stub.json");
    return "stub.json";
}

}  // namespace

TEST_CASE("case A passes end to end, and agrees with the independent values", "[A]") {
    const Scratch& scratch = RunOfA::get().scratch;
    const Outcome& outcome = RunOfA::get().outcome;
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    const Json run = outcome.run();
    CHECK(run.at("name").string() == "AL");
    CHECK(run.at("regime").string() == "steady-vertical");
    // Taylor-Hood elements of order 4 to 6 with an unsplit solve give -1.28924 and 1.3768.
    CHECK_THAT(measured(run, "u_pV"), WithinRel(-1.28924, 1e-3));
    CHECK_THAT(measured(run, "L_r"), WithinRel(1.3768, 3e-3));
    CHECK(contents(scratch / "out/report.json") == outcome.out);

    // Bernoulli's 1 at the stagnation point, and about 9 / Re more from viscosity.
    const std::vector<metrics::Curve> curves = reference::read_curves(scratch / "out/AL/curves");
    CHECK_THAT(find_curve(curves, "cp")->columns[1].front(), WithinAbs(1.04, 0.02));
    CHECK_THAT(find_curve(curves, "axis")->columns[1].front(),
               WithinRel(1.28924 * (1 - std::pow(0.5 / 2, 3)), 0.02));

    CHECK(run_program(scratch, {"check", "out/AL", "--case", "A", "--tolerance", "0.00001"}).status == 1);
    CHECK(run_program(scratch,
                      {"check", "out/AL", "--case", "custom", "--reference", "out", "--tolerance", "1e-6"})
              .status == 0);
    CHECK(run_program(scratch, {"check", sample("B.csv"), "--case", "custom", "--reference", "out/AL"})
              .status == 1);

    const Outcome again = run_program(scratch, {"run", "A", "--out", "out"});
    CHECK(again.status == 2);
    CHECK(contents(scratch / "out/report.json") == outcome.out);
}

TEST_CASE("a rising sphere is measured, and follows the standard drag curve") {
    const Outcome outcome =
        run_program(Scratch(), {"run", "custom", "--galileo", "40", "--density-ratio", "0.5", "--resolution",
                                "4", "--threads", "1", "--duration", "45", "--json"});
    REQUIRE(outcome.status == 0);
    CHECK(outcome.report().at("verdict").string() == "measured");
    const double speed = measured(outcome.run(), "u_pV");
    const double reynolds = measured(outcome.run(), "Re");
    CHECK(speed > 0);
    // Schiller and Naumann's correlation is good to about 5%.
    CHECK_THAT(4 / (3 * speed * speed),
               WithinRel(24 / reynolds * (1 + 0.15 * std::pow(reynolds, 0.687)), 0.05));
    CHECK((measured(outcome.run(), "L_r") > 0.1 && measured(outcome.run(), "L_r") < 0.3));
}

TEST_CASE("a run is extended until it settles, unless its duration was given") {
    const Scratch scratch;
    const std::string solver = shell_solver(scratch, R"(echo {duration} >> legs
        awk 'BEGIN { print "t,u,v,w"; for (t = 0; t <= {duration}; t += 0.5) print t ",0,0," (-1.285 * (1 - exp(-t / 30))) }' > history.csv)",
                                            {"history", "resume"});
    const Outcome outcome = run_program(scratch, {"run", "A", "--solver", solver, "--out", "free", "--json"});
    CHECK(outcome.status == 0);
    CHECK_THAT(measured(outcome.run(), "u_pV"), WithinRel(-1.285, 1.5e-3));
    CHECK_THAT(contents(scratch / "free/A-stub-24/legs"), Contains("70\n140\n"));

    CHECK(
        run_program(scratch, {"run", "A", "--solver", solver, "--out", "fixed", "--duration", "70"}).status ==
        4);
    CHECK(contents(scratch / "fixed/A-stub-24/legs") == "70\n");
}

TEST_CASE("realizations take successive seeds, and are pooled") {
    const Scratch scratch;
    const std::string solver = shell_solver(
        scratch,
        R"(awk 'BEGIN { print "t,u,v,w"; for (t = 0; t < 70; t++) print t ",0,0,-1.2{seed}" }' > history.csv)");
    const Outcome outcome = run_program(
        scratch, {"run", "A", "--solver", solver, "--seed", "6", "--realizations", "3", "--json"});
    CHECK(outcome.status == 0);
    CHECK_THAT(measured(outcome.run(), "u_pV"), WithinAbs(-1.27, 1e-9));
}

TEST_CASE("a solver that crashes, diverges or writes nothing is an error that shows its log") {
    const Scratch scratch;
    const std::string ending =
        GENERATE("exit 7", "kill -9 $$", "exit 0", R"(printf 't,u,v,w\n0,0,0,nan\n' > history.csv)");
    const Outcome outcome =
        run_program(scratch, {"run", "A", "--solver", shell_solver(scratch, "echo last words; " + ending)});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("last words"));
    CHECK_THAT(outcome.out, Contains("Verdict: error"));
}

TEST_CASE("the spectral-element solver reports its divergence") {
    const Outcome outcome =
        run_program(Scratch(), {"run", "D", "--resolution", "4", "--set", "cfl=2", "--threads", "1"});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("diverged at t = "));
}

TEST_CASE("bad usage exits with 2, names the valid choices, and leaves nothing behind") {
    using Words = std::vector<std::string>;
    const auto [arguments, hint] = GENERATE(table<Words, std::string>({
        {Words{"run", "E"}, "AS, B (BL), BS"},
        {Words{"run"}, "custom"},
        {Words{"walk"}, "check"},
        {Words{"run", "A", "--fast"}, "--resolution"},
        {Words{"run", "A", "--solver", "lbm"}, "sem"},
        {Words{"run", "A", "--set", "mode=4"}, "modes, cfl"},
        {Words{"run", "A", "--set", "modes=2.5"}, "whole numbers from 3 to 32"},
        {Words{"run", "A", "--resolution", "24"}, "from 4 to 14"},
        {Words{"run", "A", "--duration", "nan"}, "a number from"},
        {Words{"run", "A", "--tolerance", "tight"}, "paper, strict"},
        {Words{"run", "A", "--reference", "book"}, "paper, box"},
        {Words{"run", "A", "AL"}, "twice"},
        {Words{"run", "custom", "--galileo", "100"}, "--density-ratio"},
        {Words{"run", "custom", "--galileo", "100", "--density-ratio", "1"}, "other ratio"},
        {Words{"run", "custom", "--galileo", "5000", "--density-ratio", "2"}, "at most 500"},
        {Words{"check", "missing.csv", "--case", "A"}, "missing.csv"},
    }));
    const Scratch scratch;
    const Outcome outcome = run_program(scratch, arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(hint));
    CHECK(outcome.out.empty());
    CHECK(is_empty(scratch.path()));
}
