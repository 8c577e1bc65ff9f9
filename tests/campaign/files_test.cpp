// The user's files are kept, secrets stay out of the reports, and a failed write is an error.
#include "campaign/background.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// In `line`, "$0" "$@" is the program with the arguments.
Outcome in_shell(const Scratch& scratch, const std::string& line, const Words& arguments) {
    return execute(scratch.path(), Words{"bash", "-c", line, program} + arguments);
}

}  // namespace

TEST_CASE("a resume replaces our reports and keeps the user's files") {
    const Scratch scratch;
    const Words run = stub_run(scratch, settle) + Words{"--resume", "--duration", "70"};
    REQUIRE(run_program(scratch, run).status == 0);
    const Path out = scratch / "out";
    const std::string samples = contents(out / "A-stub-24/curves/history_samples.csv");
    const bool has_list = GENERATE(true, false);
    // The releases that kept no list wrote none of these.
    for (const char* name : {".reports.json", "report.tex", "plots/A-stub-24-u_pV.pdf",
                             "plots/A-stub-24-u_pV.gp", "plots/A-stub-24-u_pV.dat"})
        REQUIRE((has_list || remove(out / name)));
    const std::string notes = has_list ? contents(out / "report.md") + "my notes" : "my notes";
    scratch.write("out/report.md", notes);
    const Words added{"plots/figure.py", "plots/mine.svg", "A-stub-24/curves/copy.csv",
                      "report.json.partial"};
    for (const std::string& name : added) scratch.write("out/" + name, samples);

    for (int round = 0; round < 2; ++round) REQUIRE(run_program(scratch, run).status == 0);
    for (const std::string& name : added) CHECK(contents(out / name) == samples);
    CHECK(contents(out / "kept-1/report.md") == notes);
    CHECK(contents(out / "report.md").starts_with("## spherebench: pass"));
    for (const char* name : {"kept-1/report.json", "kept-1/report.html", "kept-1/junit.xml", "kept-2",
                             "plots/kept-1", "A-stub-24/curves/kept-1"})
        CHECK_FALSE(exists(out / name));
}

TEST_CASE("an export for ParaView and the user's own files outlive the preview and xdmf") {
    const Scratch scratch;
    const Words run = Words{"run", "B", "--duration", "0.1", "--out", "out", "--resume"} + small_ibm;
    const Words xdmf{"xdmf", "out/B-uhlmann-8", "--resolution", "12"};
    const Path text = scratch / "out/B-uhlmann-8/snapshot-0001.xdmf";
    const Path data = scratch / "out/B-uhlmann-8/paraview-snapshot-0001.h5";
    REQUIRE(run_program(scratch, run).status == 4);
    const std::string preview = contents(text);
    REQUIRE(run_program(scratch, xdmf).status == 0);
    const std::string exported = contents(text);
    CHECK(exported != preview);
    REQUIRE(run_program(scratch, run).status == 4);
    CHECK(contents(text) == exported);

    const Path own = GENERATE(true, false) ? text : data;
    const std::string mine =
        own == text ? exported + "<!-- mine -->" : contents(text.parent_path() / "snapshot-0001.h5");
    write_file(own, mine);
    const Outcome refused = run_program(scratch, xdmf);
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Contains(own.filename().string()));
    CHECK(run_program(scratch, run).status == 4);
    CHECK((contents(own) == mine));
}

TEST_CASE("output that is lost gives a message and status 2") {
    const Scratch scratch;
    const Words run = stub_run(scratch, settle) + Words{"--resume"};
    REQUIRE(run_program(scratch, run).status == 0);
    const Words check{"check", "out/A-stub-24", "--case", "A"};
    for (const Words& command : {Words{"--help"}, Words{"list"}, Words{"table", "out"}, check, run}) {
        for (const char* line : {R"("$0" "$@" > /dev/full)", R"("$0" "$@" >&-)"}) {
            const Outcome outcome = in_shell(scratch, line, command);
            CHECK(outcome.status == 2);
            CHECK_THAT(outcome.err, Contains("cannot write the standard output"));
        }
    }
    for (const Words& command :
         {Words{"bless", "out", "--to", "b.json"}, Words{"plugin", "init", "p"}, check, run}) {
        const Outcome outcome =
            in_shell(scratch, R"(set -o pipefail; (ulimit -f 0; "$0" "$@") 2>&1 | cat)", command);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.out, Contains("File too large"));
    }
    // There is room for the reports, and not for a plot.
    CHECK(in_shell(scratch, R"(ulimit -f 9; "$0" "$@")", check).status == 2);
}

TEST_CASE("a closed pipe keeps the verdict's status, and the reports") {
    const Scratch scratch;
    const auto [duration, status] = GENERATE(table<std::string, int>({{"70", 0}, {"5", 4}}));
    const Words run = stub_run(scratch, "sleep 0.2; " + settle) + Words{"--duration", duration};
    CHECK(in_shell(scratch, R"(set -o pipefail; "$0" "$@" 2>&1 | true)", run).status == status);
    CHECK(exists(scratch / "out/report.html"));
}

TEST_CASE("secrets reach the solver, and no report or message") {
    const Scratch scratch;
    const Words run =
        stub_run(scratch, "DB_PASSWORD=MADE-UP-1; cat request.json; echo $DB_PASSWORD; exit 1") +
        Words{"--resume", "--set=apiKey=MADE-UP-2", "--set", "env=A=1,TOKEN=MADE-UP-3", "--set", "cfl=0.25"};
    const Outcome outcome = run_program(scratch, run + Words{"--set", "licence=MADE-UP \"4\""});
    REQUIRE(outcome.status == 3);
    CHECK_THAT(contents(scratch / "out/A-stub-24/solver.log"), Contains("MADE-UP-2"));
    const Outcome other = run_program(scratch, run + Words{"--set", "licence=MADE-UP-5"});
    CHECK_THAT(other.err, Contains("options.licence has changed"));
    CHECK_THAT(outcome.out + outcome.err + other.err, !Contains("MADE-UP"));
    for (const char* name : {"report.json", "report.html", "report.md", "junit.xml"})
        CHECK_THAT(contents(scratch / "out" / name),
                   !Contains("MADE-UP") && Contains("***") && Contains("0.25"));
}

TEST_CASE("a manifest and its results may lie in a folder with a Latin-1 name") {
    const Scratch scratch;
    stub_run(scratch, "cd '{run_dir}' && test -e '{manifest_dir}/stub.json' && " + settle);
    scratch.write("M\xfcller/stub.json", contents(scratch / "stub.json"));
    const Words run{"run", "A", "--solver", "M\xfcller/stub.json", "--out", "M\xfcller/out", "--resume"};
    CHECK(run_program(scratch, run).status == 0);
    CHECK_THAT(run_program(scratch, run).err, Contains("already"));
}

TEST_CASE("runs and realizations that wait for a slot have no thread") {
    const Scratch scratch;
    // The solver's parent is spherebench-job, whose parent is the command.
    const std::string count =
        "ls /proc/$(awk '/^PPid/ { print $2 }' /proc/$PPID/status)/task | wc -l > threads; ";
    const Words many{"--resolution", "10,11,12,13", "--realizations", "3", "--jobs", "2"};
    REQUIRE(run_program(scratch, stub_run(scratch, count + settle) + many).status == 0);
    CHECK(contents(scratch / "out/A-stub-10/seed-2/threads") == "2\n");
}
