#include <random>

#include "campaign/background.hpp"
#include "spherebench/protocol/request.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using harness::JobStatus;

namespace {

double last_time(const Path& folder) {
    const std::string row = read_tail(folder / "history.csv", 2);
    return parse_number(row.substr(0, row.find(','))).value_or(0);
}

const Json resumable = Json::object({{"provides", Json::array(Words{"history", "resume"})}});

}  // namespace

TEST_CASE("a run that is interrupted and killed again and again gives the history of an unbroken one") {
    const auto [solver, name] =
        GENERATE(table<Words, std::string>({{small_sem, "BL-4"}, {small_ibm, "B-uhlmann-8"}}));
    const Scratch scratch;
    const Words command = Words{"run", "B"} + solver;
    const Words resume = command + Words{"--out", "broken", "--resume", "--duration"};
    const Path folder = scratch / "broken" / name;
    std::mt19937 random(2014);
    for (int round = 0; round < 23; ++round) {
        CAPTURE(name, round);
        const double reached = last_time(folder);
        // The run never ends by itself, so every signal finds it; it spends much of its time in checkpoints.
        Background harness(scratch, resume + Words{"100000"}, {"SPHEREBENCH_CHECKPOINT_SECONDS=0.01"});
        const bool at_start_up = round < 20 && round % 4 == 0;
        if (!at_start_up) {
            harness.wait_for_words(" to t = ");
            wait_until([&] { return JobStatus::read(folder).pid != 0 && last_time(folder) > reached; });
        }
        harness::sleep_seconds(0.001 * static_cast<double>(random() % 40));
        if (round >= 20) {
            const int number = std::array{SIGINT, SIGTERM, SIGHUP}.at(round - 20);
            harness.signal(number);
            // A hang-up is ignored if the tests run under nohup.
            if (number == SIGHUP) harness.signal(SIGTERM);
            CHECK(harness.wait() > 128);
            CHECK_THAT(read_tail(folder / "solver.log", 1), Contains("stopped with a checkpoint"));
        } else if (round % 2 == 0) {
            harness.signal(SIGKILL);
            CHECK(harness.wait() == 128 + SIGKILL);
        } else {
            const int solver_pid = JobStatus::read(folder).pid;
            REQUIRE(solver_pid > 0);
            ::kill(solver_pid, SIGKILL);
            CHECK(harness.wait() == 3);
        }
    }
    const std::string end = std::to_string(static_cast<int>(last_time(folder)) + 2);
    const Outcome broken = run_program(scratch, resume + Words{end});
    const Outcome whole = run_program(scratch, command + Words{"--out", "whole", "--duration", end});
    INFO(broken.err);
    CHECK(broken.status == whole.status);
    CHECK(last_time(folder) > std::stod(end) - 0.1);
    CHECK((contents(folder / "history.csv") == contents(scratch / "whole" / name / "history.csv")));
}

TEST_CASE("a resume skips what finished, and starts afresh a solver that cannot continue") {
    const Scratch scratch;
    const Words run = stub_run(scratch, "echo {resolution} >> ../../starts; test -e history.csv && exit 9; " +
                                            settle + "; test {resolution} = 15 -o -e ../../.mended") +
                      Words{"--resolution", "15,24"};
    CHECK(run_program(scratch, run).status == 3);
    CHECK(verdicts(scratch / "out") == Words{"pass", "error"});
    scratch.write(".mended", "");
    CHECK(run_program(scratch, run + Words{"--resume"}).status == 0);
    CHECK(run_program(scratch, run + Words{"--resume"}).status == 0);
    CHECK(contents(scratch / "starts") == "15\n24\n24\n");
    CHECK(exists(scratch / "out/A-stub-24/attempt-1/history.csv"));
}

TEST_CASE("the history of an earlier attempt never passes for a later one") {
    const Scratch scratch;
    const Words run = stub_run(scratch, "test -e ../../.lazy && exit 0; " + settle + "; exit 1");
    CHECK(run_program(scratch, run).status == 3);
    scratch.write(".lazy", "");
    CHECK(run_program(scratch, run + Words{"--resume"}).status == 3);
}

TEST_CASE("a resume extends an inconclusive run, past the cap too, and never cuts a finished one short") {
    const Scratch scratch;
    const Path legs = scratch / "out/A-stub-24/legs";
    SECTION("of a given duration") {
        const Words run =
            stub_run(scratch, "echo {duration} >> legs; " + settle, resumable) + Words{"--resume"};
        CHECK(run_program(scratch, run + Words{"--duration", "5"}).status == 4);
        CHECK(run_program(scratch, run + Words{"--duration", "5"}).status == 4);
        CHECK(run_program(scratch, run + Words{"--duration", "10"}).status == 4);
        CHECK(run_program(scratch, run).status == 0);
        CHECK(run_program(scratch, run + Words{"--duration", "5"}).status == 0);
        CHECK(contents(legs) == "5\n10\n70\n");
        CHECK(protocol::read_request(scratch / "out/A-stub-24/request.json").resume);
    }
    SECTION("that met the cap") {
        const Words run = stub_run(scratch, R"(echo {duration} >> legs
            awk 'BEGIN { print "t,u,v,w"; for (t = 0; t <= {duration}; t++) print t ",0,0," (-1.285 * (1 - exp(-t / 200))) }' > history.csv)",
                                   resumable);
        CHECK(run_program(scratch, run).status == 4);
        CHECK(read_tail(legs, 1) == "600\n");
        CHECK(run_program(scratch, run + Words{"--resume"}).status == 0);
        CHECK(std::stod(read_tail(legs, 1)) > 600);
    }
}

TEST_CASE("of several realizations only the unfinished ones are resumed") {
    const Scratch scratch;
    const Words run =
        stub_run(scratch, "echo {duration} >> legs; " + settle + "; test {seed} != 2 -o -e ../../../.mended",
                 resumable) +
        Words{"--realizations", "3"};
    CHECK(run_program(scratch, run).status == 3);
    scratch.write(".mended", "");
    CHECK(run_program(scratch, run + Words{"--resume"}).status == 0);
    CHECK(contents(scratch / "out/A-stub-24/seed-2/legs") == "70\n70\n");
    CHECK(contents(scratch / "out/A-stub-24/seed-3/legs") == "70\n");
}

TEST_CASE("a resume of another request is refused, says how it differs, and changes nothing") {
    const auto [change, hint] = GENERATE(table<Words, std::string>({
        {Words{"--seed", "5"}, "seed was 1 and is now 5"},
        {Words{"--galileo", "145"}, "galileo was 144 and is now 145"},
        {Words{"--set", "cfl=0.1"}, "options.cfl was not set and is now 0.1"},
        {Words{"--resolution", "36"}, "resolution was 24 and is now 36"},
        {Words{"--realizations", "2"}, "realizations are now 2"},
    }));
    const Scratch scratch;
    const Words run = stub_run(scratch, settle);
    REQUIRE(run_program(scratch, run).status == 0);
    const std::string report = contents(scratch / "out/report.json");
    const Outcome outcome = run_program(scratch, run + change + Words{"--resume"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(hint));
    CHECK(contents(scratch / "out/report.json") == report);
}

TEST_CASE("a folder that is not a campaign's is not resumed") {
    const Scratch scratch;
    scratch.write("out/report.md", "my notes");
    const Outcome outcome = run_program(scratch, stub_run(scratch, settle) + Words{"--resume"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("no run to resume"));
    CHECK(contents(scratch / "out/report.md") == "my notes");
    CHECK_FALSE(exists(scratch / "out/.lock"));
}

TEST_CASE("a second command on a folder is refused, and the first goes on") {
    const Scratch scratch;
    const Words run =
        stub_run(scratch, "echo >> ../../starts; until test -e ../../go; do sleep 0.05; done; " + settle);
    Background first(scratch, run);
    wait_for_file(scratch / "starts");
    const Outcome second = run_program(scratch, run + Words{"--resume"});
    CHECK(second.status == 2);
    CHECK_THAT(second.err, Contains("in use by another"));
    CHECK(run_program(scratch, run).status == 2);
    scratch.write("go", "");
    CHECK(first.wait() == 0);
    CHECK(contents(scratch / "starts") == "\n");
}

TEST_CASE("a full disk is an error that names the file, and the run goes on once there is room") {
    const Scratch scratch;
    const Words run = Words{"run", "B"} + small_ibm + Words{"--resume", "--out"};
    const Path folder = scratch / "out/B-uhlmann-8";
    REQUIRE(run_program(scratch, run + Words{"out", "--duration", "0.2"}).status == 4);
    const Words longer = run + Words{"out", "--duration", "0.5"};
    for (const Path& file : {folder / "request.json", folder / "status.json", folder / "snapshot-0002.h5",
                             folder / "checkpoint.h5", scratch / "out/report.json"}) {
        create_symlink("/dev/full", partial_name(file));
        const Outcome outcome = run_program(scratch, longer);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(file.filename().string() + ": No space left on device"));
    }
    CHECK(run_program(scratch, longer).status == 4);
    CHECK(run_program(scratch, run + Words{"whole", "--duration", "0.5"}).status == 4);
    CHECK(contents(folder / "history.csv") == contents(scratch / "whole/B-uhlmann-8/history.csv"));
}

TEST_CASE("bad launch options are refused before anything is written") {
    const auto [flags, key, value, hint] = GENERATE(table<Words, std::string, std::string, std::string>({
        {Words{"--timeout", "0"}, "description", "\"\"", "--timeout"},
        {Words{"--scheduler", "pbs"}, "description", "\"\"", "local or slurm"},
        {Words{"--partition", "long"}, "description", "\"\"", "--scheduler slurm"},
        {Words{"--queue-timeout", "60"}, "description", "\"\"", "--scheduler slurm"},
        {Words{"--scheduler", "slurm", "--time", "2h"}, "description", "\"\"", "H:MM:SS"},
        {Words{"--scheduler", "slurm", "--tasks", "0"}, "description", "\"\"", "1 or more"},
        {Words{}, "timeout", "-1", "\"timeout\""},
        {Words{}, "timeout", "\"1h\"", "must be a number"},
        {Words{}, "slurm", R"({"mem": "1G"})", "memory"},
        {Words{}, "slurm", R"({"memory": "1.5G"})", "500M"},
        {Words{}, "slurm", R"({"sbatch": ["-q", "long"]})", "--qos=long"},
    }));
    const Scratch scratch;
    const Json more = Json::object({{key, Json::parse(value, "test")}});
    const Outcome outcome = run_program(scratch, stub_run(scratch, settle, more) + flags);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(hint));
    CHECK_FALSE(exists(scratch / "out"));
}

TEST_CASE("a resume needs a folder") {
    CHECK_THAT(run_program(Scratch(), {"run", "A", "--resume"}).err, Contains("--out"));
}
