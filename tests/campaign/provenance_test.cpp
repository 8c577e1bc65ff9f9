// Which solver wrote a folder: the files beside a manifest, records of two solvers, and the user's word.
#include "campaign/background.hpp"
#include "spherebench/harness/campaign/fingerprint.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A wrapper in code/, which reads its speed from files that the manifest does not name.
class Plugin : public Scratch {
public:
    /// The lines of shell run before and after the history is written, with the wrapper's folder in $here.
    explicit Plugin(const std::string& before = ":", const std::string& after = ":") {
        write("code/run.sh", "here=${0%/*}; echo >> $here/../starts\n" + before + R"sh(
            cat $here/deck $here/lib/* | awk -v end=$1 'BEGIN { w = 1 } { w *= $1 }
                END { print "t,u,v,w"; for (t = 0; t <= end; t++) print t ",0,0," w }' > history.csv
            )sh" + after);
        write("code/deck", "-1.285\n");
        write("code/lib/factor", "1\n");
        write("code/m.json", manifest + "}");
    }

    Outcome run(const Words& more = {}) const { return run_program(*this, command + more); }
    int run_in_shell(const std::string& line) const {
        return execute(path(), Words{"sh", "-c", line, program} + command).status;
    }
    std::size_t starts() const { return contents(path() / "starts").size(); }
    Words messages() const {
        return report_in(path() / "out").at("runs").items().at(0).at("messages").strings();
    }
    std::string report() const { return contents(path() / "out/report.md"); }

    const std::string manifest = R"({"name": "m", "provides": ["history", "resume"],
                                     "command": ["sh", "{manifest_dir}/run.sh", "{duration}", "{seed}"])";
    const Words command{"run", "A", "--solver", "code/m.json", "--out", "out", "--resume"};
    const Path folder = path() / "out/A-m-24";
};

const Words vouching{"--vouch"};

}  // namespace

TEST_CASE("a change, an addition or a removal beside the manifest makes a finished run stale") {
    const Plugin plugin;
    REQUIRE(plugin.run().status == 0);
    const std::string file = GENERATE("deck", "lib/factor", "lib/added", "lib/M\xfcller");
    plugin.write("code/" + file, "0.5\n");
    CHECK(plugin.run().status == 1);
    CHECK_THAT(plugin.report(), Contains("computed again, as the file " + file.substr(0, 5)));
    CHECK(plugin.run().status == 1);
    CHECK(plugin.starts() == 2);
    remove(plugin / "code" / file);
    plugin.run();
    CHECK(plugin.starts() == 3);
}

TEST_CASE("results beside the manifest are no change of the solver") {
    const Plugin plugin("echo $$ > $here/last-job");
    REQUIRE(plugin.run_in_shell(R"("$0" "$@" > code/first 2>&1)") == 0);
    REQUIRE(run_program(plugin, {"bless", "out", "--to", "code/baseline.json"}).status == 0);
    REQUIRE(run_program(plugin, {"check", "out/A-m-24", "--case", "A", "--out", "code/checked"}).status == 0);
    for (const char* name : {".git/index", "__pycache__/a.pyc", "old.log", "deck~"})
        plugin.write(Path("code") / name, "1");
    plugin.write("code/tolerance.json", R"({"quantities": {"u_pV": 0.1}})");
    plugin.write("code/m.json", plugin.manifest + R"(, "timeout": 500})");
    CHECK(plugin.run_in_shell(R"({ sleep 0.2; "$0" "$@"; } 2>&1 | tee code/second)") == 0);
    CHECK(plugin.run().status == 0);
    CHECK(plugin.starts() == 1);
}

TEST_CASE("a file that every job rewrites does not keep a run stale") {
    const Plugin plugin("echo $$ > $here/scratch");
    plugin.write("code/scratch", "of another campaign");
    for (int round = 0; round < 4; ++round) CHECK(plugin.run().status == 0);
    CHECK(plugin.starts() == 2);
}

TEST_CASE("an input that is edited while the solver runs still counts") {
    const Plugin plugin(":", "test -e ../../.edited || { echo 0.5 > $here/lib/factor; : > ../../.edited; }");
    REQUIRE(plugin.run().status == 0);
    CHECK(plugin.run().status == 1);
    plugin.write("code/lib/factor", "1\n");
    CHECK(plugin.run().status == 0);
}

TEST_CASE("a record of two solvers passes only once the user has vouched for the change") {
    const Plugin plugin(":", "test -e $here/mended");
    REQUIRE(plugin.run().status == 3);
    plugin.write("code/mended", "");
    const Words check{"check", "out/A-m-24", "--case", "A"};
    if (GENERATE(true, false)) {
        for (int round = 0; round < 2; ++round) CHECK(plugin.run().status == 4);
        CHECK(harness::tells_of_two_solvers(plugin.messages()));
        CHECK_THAT(plugin.report(), Contains("the file mended changed") && Contains("vouch"));
        CHECK(run_program(plugin, check).status == 4);
    }
    CHECK(plugin.run(vouching).status == 0);
    CHECK(plugin.run().status == 0);
    CHECK_THAT(plugin.report(), Contains("The user vouched"));
    CHECK_FALSE(harness::tells_of_two_solvers(plugin.messages()));
    const Outcome checked = run_program(plugin, check + Words{"--json"});
    CHECK(checked.status == 0);
    CHECK_THAT(checked.out, Contains("The user vouched"));
    CHECK(plugin.starts() == 2);
}

TEST_CASE("a job's folder that has lost its status does not count as finished") {
    const Plugin plugin(":", "exit 1");
    REQUIRE(plugin.run().status == 3);
    REQUIRE(remove(plugin.folder / "status.json"));
    CHECK(run_program(plugin, {"check", "out/A-m-24", "--case", "A"}).status == 3);
}

TEST_CASE("a solver that is repaired before it wrote anything passes") {
    const Plugin plugin("test -e $here/mended || exit 1");
    REQUIRE(plugin.run().status == 3);
    plugin.write("code/mended", "");
    CHECK(plugin.run().status == 0);
}

TEST_CASE("realizations of two solvers are not pooled into a pass") {
    const Plugin plugin(":", "test $2 = 2 || echo 1.0 > $here/lib/factor");
    CHECK(plugin.run({"--realizations", "2", "--jobs", "1"}).status == 4);
    CHECK(harness::tells_of_two_solvers(plugin.messages()));
}

TEST_CASE("a finished run is kept for a change that is vouched for, also after it has started anew") {
    const Plugin plugin("test -e ../../.broken && exit 1");
    REQUIRE(plugin.run().status == 0);
    plugin.write("code/notes", "harmless");
    plugin.write(".broken", "");
    if (GENERATE(true, false)) REQUIRE(plugin.run().status == 3);
    CHECK(plugin.run(vouching).status == 0);
    CHECK_THAT(plugin.report(), Contains("the file notes changed. The user vouched"));
    CHECK(plugin.run().status == 0);
    // The word holds for no later change.
    plugin.write("code/deck", "-2\n");
    CHECK(plugin.run().status == 3);
}

TEST_CASE("a fingerprint without the files beside the manifest is completed, and its old note is a doubt") {
    const Plugin plugin;
    REQUIRE(plugin.run().status == 0);
    const bool mixed = GENERATE(false, true);
    const Words notes{
        "went on after its program changed, so what it had computed until then may be the old solver's."};
    Json::object({{"parts", Json::read(plugin.folder / "fingerprint.json").at("parts")},
                  {"inherited", Json::object()},
                  {"notes", Json::array(mixed ? notes : Words())}})
        .write(plugin.folder / "fingerprint.json");
    CHECK(plugin.run().status == (mixed ? 4 : 0));
    CHECK(plugin.starts() == 1);
    plugin.write("code/deck", "-2\n");
    CHECK(plugin.run().status == 1);
}

TEST_CASE(
    "a solver that was stopped after its last row is finished, and one that was stopped before is not") {
    const std::string ending = GENERATE("sleep 100", "kill -KILL $$");
    const bool whole = GENERATE(true, false);
    const Plugin plugin("test -e done && exit 0",
                        (whole ? "" : "sed -i 40q history.csv; ") + (": > done; " + ending));
    REQUIRE(plugin.run({"--timeout", "1"}).status == 3);
    CHECK(plugin.run().status == (whole ? 0 : 3));
}
