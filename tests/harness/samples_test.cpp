#include "helpers/catch.hpp"
#include "helpers/program.hpp"

using namespace spherebench;
using namespace spherebench::testing;

// The samples were computed with Taylor-Hood elements and an unsplit solve; see tests/samples/README.md.

TEST_CASE("the steady sample passes with its known values, and L_r is skipped") {
    const Outcome outcome = run_program(Scratch(), {"check", sample("B.csv"), "--case", "b", "--json"});
    REQUIRE(outcome.status == 0);
    const Json run = outcome.run();
    CHECK(run.at("regime").string() == "steady-oblique");
    CHECK_THAT(measured(run, "u_pV"), WithinAbs(-1.3585, 1e-4));
    CHECK_THAT(measured(run, "u_pH"), WithinAbs(0.1248, 1e-4));
    CHECK_THAT(measured(run, "omega_pH"), WithinAbs(0.0140, 1e-4));
    CHECK(status_of(run, "L_r") == "skipped");
}

TEST_CASE("the oscillating sample passes with its known values, also when it was restarted") {
    const std::string name = GENERATE("C.csv", "C_restarted.csv");
    const Outcome outcome = run_program(Scratch(), {"check", sample(name), "--case", "C", "--json"});
    REQUIRE(outcome.status == 0);
    const Json run = outcome.run();
    CHECK_THAT(measured(run, "u_pV_mean"), WithinAbs(-1.3782, 1e-4));
    CHECK_THAT(measured(run, "u_pH_mean"), WithinAbs(0.1368, 1e-4));
    CHECK_THAT(measured(run, "omega_pH_mean"), WithinAbs(0.0119, 1e-4));
    CHECK_THAT(measured(run, "u_pH_amplitude"), WithinAbs(0.0291, 1e-4));
    CHECK_THAT(measured(run, "f"), WithinAbs(0.0717, 1e-4));
}

TEST_CASE("an oscillation that still grows is inconclusive, and no time is guessed for it") {
    const Outcome outcome = run_program(Scratch(), {"check", sample("C_transient.csv"), "--case", "C"});
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.out,
               Contains("still grows") && Contains("for longer") && !Contains("more time units"));
}

TEST_CASE("a stretch of an oscillation that is too short to judge still shows its last period") {
    const std::string from = GENERATE("240", "243", "246", "249", "252");
    const std::string until = std::to_string(std::stoi(from) + 32);
    const Outcome outcome = run_program(
        Scratch(), {"check", sample("C.csv"), "--case", "C", "--from", from, "--until", until, "--json"});
    CHECK(outcome.status == 4);
    const Json run = outcome.run();
    CHECK_THAT(measured(run, "u_pH_mean"), WithinAbs(0.1368, 5e-4));
    CHECK_THAT(measured(run, "u_pH_amplitude"), WithinAbs(0.0291, 5e-4));
    CHECK_THAT(measured(run, "f"), WithinRel(0.0717, 0.02));
}
