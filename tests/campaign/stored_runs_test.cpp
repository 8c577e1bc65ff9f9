// `check` on the folders that `run` made, the placeholders of `import`, and the cases of `plugin test`.
#include <fmt/core.h>

#include <cmath>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using Line = std::vector<std::string>;

Line with_words(Line first, const Line& more) {
    first.insert(first.end(), more.begin(), more.end());
    return first;
}

/// Case A's fall on a lattice with y up and a viscosity of 0.1, in a file that is named after the request.
/// Its error is 10% over the resolution.
void write_lattice_code(const Scratch& scratch, const std::string& up = "y") {
    scratch.write("code/fall.awk", R"(BEGIN { speed = 14.4 / d
        for (t = 0; t <= 70; t += 0.25)
            printf "%.9g 0 %.9g 0\n", t * d / speed, -1.285 * (1 + 0.1 / d) * speed * (1 - exp(-t * (1 + seed / 10) / 2)) })");
    scratch.write("code/manifest.json", fmt::format(R"({{"name": "lattice", "provides": ["history"],
        "command": ["sh", "-c", "LC_ALL=C awk -v d={{resolution}} -v seed={{seed}} -f $0 > {{case}}-{{seed}}.dat", "{{manifest_dir}}/fall.awk"],
        "import": {{"history": "{{run_dir}}/{{case}}-{{seed}}.dat", "columns": "t=1,u=2,v=3,w=4", "up": "{}",
                    "diameter": "{{resolution}}", "viscosity": 0.1, "density_ratio": "{{density_ratio}}"}}}})",
                                                    up));
}

const Line lattice_run{"run", "A", "--solver", "code/manifest.json", "--out", "out", "--json"};

}  // namespace

TEST_CASE("check reads a plugin's sweep as run did, wherever it has moved") {
    const Scratch scratch;
    write_lattice_code(scratch);
    const Outcome ran =
        run_program(scratch, with_words(lattice_run, {"--resolution", "5,10", "--realizations", "2"}));
    REQUIRE(ran.status == 0);
    CHECK_THAT(measured(ran.run(1), "u_pV"), WithinRel(-1.285 * 1.01, 1e-4));
    rename(scratch / "out", scratch / "moved");
    remove_all(scratch / "code");

    for (const Line& line : {Line{"moved"}, Line{"moved", "--case", "A", "--resolution", "10,5"},
                             Line{"moved/A-lattice-5", "moved/A-lattice-10", "--case", "A"}}) {
        const Outcome checked = run_program(scratch, with_words({"check", "--json"}, line));
        CAPTURE(line, checked.err);
        REQUIRE(checked.status == 0);
        for (const std::size_t i : {0, 1}) {
            for (const char* key : {"name", "solver", "resolution", "measured", "windows"})
                CHECK(checked.run(i).at(key).dump() == ran.run(i).at(key).dump());
        }
    }
    const Line one{"check", "moved/A-lattice-5/seed-2", "--case", "A", "--json"};
    CHECK_THAT(measured(run_program(scratch, one).run(), "u_pV"), WithinRel(-1.285 * 1.02, 1e-4));
    CHECK(run_program(scratch, with_words(one, {"--up=-y"})).status == 1);
    CHECK(run_program(scratch, {"check", "moved", "--case", "B"}).status == 1);
    CHECK_THAT(run_program(scratch, {"check", "moved", "--resolution", "5,12"}).err,
               Contains("--resolution 10"));
    CHECK_THAT(run_program(scratch, {"check", "moved/A-lattice-5/seed-1/A-1.dat"}).err,
               Contains("Give --case"));

    remove_all(scratch / "moved/A-lattice-5");
    const Outcome partial = run_program(scratch, {"check", "moved"});
    CHECK(partial.status == 2);
    CHECK_THAT(partial.err, Contains("A-lattice-5, whose files are missing"));
}

TEST_CASE("check follows an import that was corrected after the run, or that was never recorded") {
    const Scratch scratch;
    write_lattice_code(scratch, "-y");
    CHECK(run_program(scratch, lattice_run).status == 1);
    CHECK(run_program(scratch, {"check", "out"}).status == 1);
    write_lattice_code(scratch);
    CHECK(run_program(scratch, with_words(lattice_run, {"--resume"})).status == 0);
    CHECK(run_program(scratch, {"check", "out"}).status == 0);

    Json job = Json::read(scratch / "out/A-lattice-24/job.json");
    job.set("import", Json());
    job.write(scratch / "out/A-lattice-24/job.json");
    CHECK(run_program(scratch, {"check", "out"}).status == 0);
    remove_all(scratch / "code");
    const Outcome lost = run_program(scratch, {"check", "out"});
    CHECK(lost.status == 2);
    CHECK_THAT(lost.err, Contains("--resume"));
}

TEST_CASE("a run goes on with other threads, and keeps them") {
    const Scratch scratch;
    scratch.write("code/manifest.json", R"({"name": "late", "provides": ["history", "resume"],
        "command": ["sh", "-c", "echo {threads} >> threads; exit 1"]})");
    for (const Line& line : {Line{"--threads", "1"}, Line{"--threads", "3"}, Line{}})
        CHECK(run_program(scratch, with_words(with_words(lattice_run, {"--resume"}), line)).status == 3);
    CHECK(read_file(scratch / "out/A-late-24/threads", 100) == "1\n3\n3\n");
}

TEST_CASE("plugin test takes the case that it is given, or the first that the solver does not refuse") {
    const Scratch scratch;
    scratch.write("force.csv", "t,fx,fy,fz\n0.5,0,0,0.5\n1,0,0,0.47\n1.5,0,0,0.46\n2,0,0,0.45\n");
    scratch.write("held.json", R"({"name": "held", "provides": ["history"], "command": ["sh", "-c",
        "[ {reynolds} != 0 ] || exit 2; cp $0 history.csv", "{manifest_dir}/force.csv"]})");
    const Outcome found = run_program(scratch, {"plugin", "test", "held.json"});
    CHECK(found.status == 0);
    CHECK_THAT(found.err, Contains("case fixed-100"));
    CHECK_THAT(found.out, Contains("C_D = 1.146"));
    CHECK(
        run_program(scratch, {"plugin", "test", "held.json", "--case", "fixed", "--reynolds", "20"}).status ==
        0);
    CHECK(run_program(scratch, {"plugin", "test", "held.json", "--case", "release"}).status == 3);
    CHECK(run_program(scratch, {"plugin", "test", "held.json", "--case", "nonsense"}).status == 2);

    scratch.write("force.csv", "t,fx,fy,fz\n0.5,0,0,-0.5\n1,0,0,-0.47\n1.5,0,0,-0.46\n2,0,0,-0.45\n");
    CHECK(run_program(scratch, {"plugin", "test", "held.json"}).status == 3);
}
