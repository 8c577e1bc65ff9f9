// What must never pass for a run's result: an older solver's files, a crashed attempt's, or a run cut short.
#include "campaign/background.hpp"
#include "spherebench/harness/campaign/fingerprint.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const Words again{"--resume"};

Json providing(const Words& promises) {
    return Json::object({{"provides", Json::array(promises)}});
}

std::string messages_in(const Path& out) {
    return report_in(out).at("runs").items().at(0).at("messages").dump();
}

/// A solver in the folder "code", whose speed is the product of the numbers in the files that it is given.
Words solver_with_files(const Scratch& scratch, const std::string& command, const std::string& inputs = "") {
    permissions(scratch.write("code/solve", R"sh(#!/bin/sh
        echo >> ../starts
        cat "$(dirname "$0")"/more/* "${1#--deck=}" | awk 'BEGIN { w = 1 } { w *= $1 }
            END { print "t,u,v,w"; for (t = 0; t <= 70; t++) print t ",0,0," w }' > history.csv
        )sh"),
                std::filesystem::perms::owner_all);
    scratch.write("code/my deck", "-1.285\n");
    scratch.write("code/deck", "-1.285\n");
    scratch.write("code/more/factor", "1\n");
    scratch.write("code/m.json", R"({"name": "stub", "provides": ["history", "resume"], "command": )" +
                                     command + R"(, "inputs": [)" + inputs + "]}");
    return {"run", "A", "--solver", "code/m.json", "--out", "out", "--resume"};
}

const std::string plain_command = R"(["./solve", "{manifest_dir}/deck"])";

}  // namespace

TEST_CASE("a finished run is computed again once a file that it depends on has changed") {
    const auto [command, inputs, file] = GENERATE(table<std::string, std::string, std::string>({
        {plain_command, "", "deck"},
        {R"(["./solve", "--deck={manifest_dir}/my deck"])", "", "my deck"},
        {R"(["./solve", "../../code/deck"])", "", "deck"},
        {R"(["sh", "-c", "{manifest_dir}/solve '{manifest_dir}/deck' > ../../log"])", "", "deck"},
        {plain_command, R"("more/factor")", "more/factor"},
        {plain_command, R"("more")", "more/added"},
        {plain_command, R"("m*/f*")", "more/further"},
    }));
    CAPTURE(command, inputs);
    const Scratch scratch;
    const Words run = solver_with_files(scratch, command, inputs);
    REQUIRE(run_program(scratch, run).status == 0);
    scratch.write("log", "an output is no input");
    scratch.write("code/deck", "-1.285\n");
    REQUIRE(run_program(scratch, run).status == 0);
    CHECK(contents(scratch / "out/starts") == "\n");

    scratch.write("code/" + file, "0.5\n");
    CHECK(run_program(scratch, run).status == 1);
    CHECK_THAT(messages_in(scratch / "out"), Contains("computed again"));
    CHECK_THAT(contents(scratch / "out/A-stub-24/attempt-1/history.csv"), Contains("-1.285"));
    CHECK(run_program(scratch, run).status == 1);
    CHECK(contents(scratch / "out/starts") == "\n\n");
}

TEST_CASE("another program or command makes a run stale, and another place does not") {
    const Scratch scratch;
    const Words run = solver_with_files(scratch, plain_command, R"(".")");
    REQUIRE(run_program(scratch, run).status == 0);
    const Scratch elsewhere;
    rename(scratch / "out", elsewhere / "out");
    copy(scratch / "code", elsewhere / "code", std::filesystem::copy_options::recursive);
    REQUIRE(run_program(elsewhere, run).status == 0);
    CHECK(contents(elsewhere / "out/starts") == "\n");

    permissions(elsewhere.write("code/solve", "#!/bin/sh\n"), std::filesystem::perms::owner_all);
    CHECK_THAT(run_program(elsewhere, run).err,
               Contains("its program") && Contains("history.csv is missing"));
    REQUIRE(run_program(elsewhere, solver_with_files(elsewhere, plain_command)).status == 0);
    solver_with_files(elsewhere, R"(["./solve", "{manifest_dir}/deck", "--fast"])");
    CHECK_THAT(run_program(elsewhere, run).err, Contains("as its command changed"));
}

TEST_CASE("an input that names nothing is refused") {
    const Scratch scratch;
    const Outcome outcome = run_program(scratch, solver_with_files(scratch, plain_command, R"("mesh*.h5")"));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("mesh*.h5"));
}

TEST_CASE("a bundled solver's run is stale only with another version of its numerics") {
    const Scratch scratch;
    const Words run = Words{"run", "B", "--duration", "0.1", "--out", "out", "--resume"} + small_ibm;
    const Path folder = scratch / "out/B-uhlmann-8";
    REQUIRE(run_program(scratch, run).status == 4);
    CHECK_THAT(run_program(scratch, run).err, Contains("already"));
    harness::Fingerprint older = harness::Fingerprint::read(folder).value_or(harness::Fingerprint());
    REQUIRE(older.parts.size() == 1);
    older.parts.begin()->second = "0";
    older.write(folder);
    CHECK_THAT(run_program(scratch, run).err, Contains("numerics changed"));
    CHECK(contents(folder / "history.csv") == contents(folder / "attempt-1/history.csv"));

    // Killed after its last checkpoint, it has nothing left to compute, and that is no fault.
    harness::JobStatus{.state = harness::JobStatus::State::failed}.write(folder);
    CHECK(run_program(scratch, run).status == 4);
}

TEST_CASE("a run goes on without a fingerprint, and every later report says so") {
    const Scratch scratch;
    const Words run = stub_run(scratch, "touch checkpoint; " + settle + "; test -e ../../.mended",
                               providing({"history", "resume"})) +
                      again;
    REQUIRE(run_program(scratch, run).status == 3);
    scratch.write(".mended", "");
    if (GENERATE(false, true)) REQUIRE(run_program(scratch, run).status == 0);
    REQUIRE(remove(scratch / "out/A-stub-24/fingerprint.json"));
    for (int round = 0; round < 2; ++round) {
        CHECK(run_program(scratch, run).status == 0);
        CHECK_THAT(messages_in(scratch / "out"), Contains("without a fingerprint"));
    }
    CHECK_FALSE(exists(scratch / "out/A-stub-24/attempt-1"));
}

TEST_CASE("a retry that writes nothing does not pass on the crashed attempt's history") {
    const Scratch scratch;
    const Words run = stub_run(scratch, "test -e ../../.lazy && exit 0; " + settle + "; exit 1",
                               providing({"history", "resume"})) +
                      again;
    REQUIRE(run_program(scratch, run).status == 3);
    scratch.write(".lazy", "");
    for (int round = 0; round < 2; ++round) {
        const Outcome outcome = run_program(scratch, run);
        CHECK(outcome.status == 3);
        CHECK_THAT(outcome.err, Contains("left from an earlier start"));
    }
    CHECK(run_program(scratch, {"check", "out/A-stub-24", "--case", "A"}).status == 3);
    // As if the command had died before it saw the job's end.
    harness::JobStatus{.state = harness::JobStatus::State::finished}.write(scratch / "out/A-stub-24");
    CHECK(run_program(scratch, run).status == 3);
}

TEST_CASE("an old snapshot does not stand in for one that was asked for") {
    const Scratch scratch;
    const std::string ending = GENERATE("exit 0", "exit 1");
    const Words run =
        stub_run(scratch, settle + "; test -e snapshot-0001.h5 && exit 0; touch snapshot-0001.h5; " + ending,
                 providing({"history", "field", "resume"})) +
        again;
    run_program(scratch, run + Words{"--duration", "60"});
    const Outcome outcome = run_program(scratch, run + Words{"--duration", ending == "exit 0" ? "90" : "60"});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("snapshot-0001.h5 is left from an earlier start"));
}

TEST_CASE("a solver that exits with 0 well before the end is an error, but not one that lacks the last row") {
    const auto [rows, status] = GENERATE(table<std::string, int>({
        {"t <= 45; t += 0.1", 3},
        {"t <= 285; t += 0.5", 3},
        {"t < 300; t += 0.5", 0},
        {"t < 299; t += 0.01", 0},
    }));
    CAPTURE(rows);
    const Scratch scratch;
    const std::string script = R"(awk 'BEGIN { print "t,u,v,w"; for (t = 0; )" + rows +
                               R"() print t ",0,0,-1.285" }' > history.csv)";
    const Outcome outcome = run_program(scratch, stub_run(scratch, script) + Words{"--duration", "300"});
    CHECK(outcome.status == status);
    if (status != 0) CHECK_THAT(outcome.err, Contains("but 300 was asked for"));
    CHECK(run_program(scratch, {"check", "out/A-stub-24", "--case", "A"}).status == status);
}
