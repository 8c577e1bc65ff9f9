#include "campaign/background.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

Outcome run_within(const Scratch& scratch, int megabytes, const Words& arguments) {
    const std::string limited = "ulimit -v " + std::to_string(1024 * megabytes) + R"(; exec "$0" "$@")";
    return execute(scratch.path(), Words{"sh", "-c", limited, program} + arguments);
}

/// Just enough for the program and its libraries to load and to start a few threads.
int least_megabytes(const Scratch& scratch) {
    int megabytes = 20;
    while (megabytes < 2000 && run_within(scratch, megabytes, {"list"}).status != 0) megabytes += 20;
    return megabytes + 40;
}

}  // namespace

TEST_CASE("running out of memory is said clearly, with status 2") {
    const Scratch scratch;
    const std::string endless_rows =
        R"(BEGIN { print "t,u,v,w"; for (t = 0; t < 3e6; t++) print t ",0,0,-1" })";
    Words arguments;
    SECTION("while a run's history is read") {
        arguments = stub_run(scratch, "awk '" + endless_rows + "' > history.csv");
    }
    SECTION("while a file is checked") {
        scratch.write("long.csv", execute(scratch.path(), {"awk", endless_rows}).out);
        arguments = {"check", "long.csv", "--case", "A"};
    }
    SECTION("in a bundled solver") {
        arguments = {"run", "A", "--resolution", "14", "--set", "modes=32", "--threads", "1"};
    }
    SECTION("for a bundled solver's threads") {
        arguments = {"run", "A", "--duration", "0.1", "--threads", "64"};
    }
    const Outcome outcome = run_within(scratch, least_megabytes(scratch), arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("Out of memory") && Contains("ulimit -v") && !Contains("bad_alloc"));
}

TEST_CASE("a solver that is killed gets a hint at memory, and one that fails does not") {
    const auto [script, hinted] = GENERATE(table<std::string, bool>(
        {{"kill -KILL $$", true}, {"sh -c 'kill -KILL $$'; exit $?", true}, {"exit 2", false}}));
    const Scratch scratch;
    const Outcome outcome = run_program(scratch, stub_run(scratch, script));
    CHECK(outcome.status == 3);
    CHECK((outcome.err.find("out of memory") != std::string::npos) == hinted);
}
