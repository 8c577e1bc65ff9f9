// What users stored with commits 621d59f and 56ee697 opens, resumes and gates. README.md lists the files.
#include <fmt/core.h>

#include <algorithm>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A copy of the files, with the runs unpacked.
class Released : public Scratch {
public:
    explicit Released(const std::string& commit = "621d59f") {
        std::filesystem::copy(SPHEREBENCH_SOURCE_DIR "/tests/released/" + commit, path(),
                              std::filesystem::copy_options::recursive);
        if (exists(path() / "plugin")) write("plugin/release.csv", contents(sample("release.csv")));
        REQUIRE(execute(path(), {"cmake", "-E", "tar", "xf", "runs.tar.xz"}).status == 0);
    }

    Outcome run(const std::string& command, int status) const {
        Outcome outcome = run_program(*this, split(command, ' '));
        INFO(command << "\n" << outcome.out << outcome.err);
        REQUIRE(outcome.status == status);
        return outcome;
    }

    void edit(const Path& file, const std::string& from, const std::string& to) const {
        std::string text = contents(path() / file);
        write(file, text.replace(text.find(from), from.size(), to));
    }
};

/// The largest drift from the baseline, of which there must be at least one check.
double largest_drift(const Json& run) {
    double largest = -1;
    for (const Json& check : run.at("checks").items()) {
        if (check.at("quantity").string().starts_with("drift:") &&
            check.at("error").type() == Json::Type::number)
            largest = std::max(largest, check.at("error").number());
    }
    REQUIRE(largest >= 0);
    return largest;
}

}  // namespace

TEST_CASE("released run folders open, with their fields and reports") {
    const Released files;
    for (const std::string solver : {"sem", "ibm"}) {
        files.run(join({"check", "solvers/" + solver, "--case B --out", solver}, " "), 4);
        // The snapshot gives the curve that the release drew from it.
        const auto axis = [&](const Path& curve) { return split(read_tail(files / curve, 80), '\n'); };
        const auto now = axis(solver + "/B/curves/axis.csv");
        const auto then = axis("solvers/" + solver + "/curves/axis.csv");
        REQUIRE(now.size() == then.size());
        for (std::size_t row = 10; row + 1 < now.size(); ++row) {
            CHECK_THAT(std::stod(split(now[row], ',').at(1)),
                       WithinAbs(std::stod(split(then[row], ',').at(1)), 0.01));
        }
    }
    CHECK_THAT(files.run("table stand-ins", 0).out, Contains("1.285"));
    CHECK_THAT(files.run("table report.json", 0).out, Contains("0.0717"));
    files.run("bless solvers --to again.json", 0);
    files.run("bless stand-ins --to again.json", 0);
}

TEST_CASE("a released campaign is checked whole, with the values of its report") {
    const Released files("56ee697");
    const Json then = Json::read(files / "stand-ins/report.json");
    const Outcome now = files.run("check stand-ins --json", 0);
    for (std::size_t i = 0; i < 3; ++i) {
        const Json run = now.run(i);
        const auto& runs = then.at("runs").items();
        const auto old = std::ranges::find(runs, run.at("name").string(),
                                           [](const Json& one) { return one.at("name").string(); });
        REQUIRE(old != runs.end());
        const char* const quantity = run.at("fixed").boolean() ? "C_D" : "u_pV";
        CHECK_THAT(measured(run, quantity), WithinRel(measured(*old, quantity), 1e-4));
    }
}

TEST_CASE("released checkpoints resume, and give the release's unbroken run") {
    const Released files;
    // A solver that started afresh would write the header anew.
    for (const char* history : {"solvers/sem/history.csv", "solvers/ibm/history.csv"})
        files.edit(history, "omega_z", "OMEGA_Z");
    const Outcome outcome =
        files.run("run --suite solvers.json --out solvers --resume --baseline short.json --json", 0);
    CHECK(largest_drift(outcome.run(0)) < 2e-5);
    CHECK(largest_drift(outcome.run(1)) < 2e-5);
    for (const char* history : {"solvers/sem/history.csv", "solvers/ibm/history.csv"})
        CHECK(contents(files / history).starts_with("t,x,y,z,u,v,w,omega_x,omega_y,OMEGA_Z"));
}

TEST_CASE("a released folder of finished runs is judged again, and not computed again") {
    const Released files;
    files.write("fall.awk", "BEGIN { exit 1 }");
    files.run("run --suite stand-ins.json --out stand-ins --resume", 0);
}

TEST_CASE("a released baseline of short histories passes the same solvers, and fails changed ones") {
    const Released files;
    const std::string gate = "run --suite solvers.json --threads 1 --baseline short.json --json";
    files.run(gate, 0);
    const Outcome changed = files.run(gate + " --set kick=0.31", 1);
    CHECK(largest_drift(changed.run(0)) > 1e-3);
    CHECK(largest_drift(changed.run(1)) > 1e-3);
}

TEST_CASE(
    "released manifests, tolerances and settled baselines pass the same solver, and fail a changed one") {
    const Released files;
    const Json same = files.run("run --suite stand-ins.json --json", 0).run();
    for (const Json& check : same.at("checks").items()) {
        if (check.at("quantity").string() == "u_pV") CHECK(check.at("tolerance").number() == 0.02);
    }
    files.edit("fall.awk", "1.285", "1.288");
    const Outcome changed = files.run("run --suite stand-ins.json --json", 1);
    for (std::size_t run = 0; run < 3; ++run) {
        CHECK(status_of(changed.run(run), "u_pV") == "pass");
        CHECK(status_of(changed.run(run), "drift:u_pV") == "fail");
    }
}

TEST_CASE("released baselines of an oblique and an oscillating record gate them") {
    const Released files;
    const std::string name = GENERATE("B", "C");
    files.write("h.csv", contents(sample(name + ".csv")));
    const std::string gate = "check h.csv --json --case " + name + " --baseline settled-" + name + ".json";
    CHECK(largest_drift(files.run(gate, 0).run()) < 1e-4);
    // With this gravity the unit of speed is 1.003.
    CHECK(largest_drift(files.run(gate + " --diameter 1 --gravity 2.012", 1).run()) > 2e-3);
}

TEST_CASE("the short cases and custom, as 56ee697 stored them, open") {
    const Released files("56ee697");
    files.run("check solvers/release-sem --case release --out release", 0);
    files.run("check solvers/fixed-sem --case fixed-100 --out fixed", 4);
    files.run("check solvers/custom-sem --case custom --out custom", 4);
    CHECK_THAT(files.run("table stand-ins", 0).out, Contains("1.0884") && Contains("-1.1000"));
    files.run("check stand-ins/custom-stand-in-24 --case custom --reference stand-ins", 0);
    files.run(
        "check stand-ins/fixed-100-stand-in-24 --case fixed --reference stand-ins/fixed-100-stand-in-24", 0);
    files.run("bless solvers --to again.json", 0);
    files.run("bless stand-ins --to again.json", 0);
}

TEST_CASE("the checkpoints of 56ee697 resume, and give its unbroken runs") {
    const Released files("56ee697");
    const std::vector<std::string> runs{"release-sem", "fixed-sem", "custom-sem", "fixed-ibm"};
    // A solver that started afresh would write the header anew.
    for (const std::string& run : runs) files.edit("solvers/" + run + "/history.csv", "t,", "T,");
    const Outcome outcome =
        files.run("run --suite solvers.json --out solvers --resume --baseline short.json --json", 0);
    for (std::size_t i = 0; i < runs.size(); ++i) {
        CHECK(largest_drift(outcome.run(i)) < 2e-4);
        CHECK(contents(files / "solvers" / runs[i] / "history.csv").starts_with("T,"));
    }
}

TEST_CASE("the finished runs of 56ee697 are judged again, and not computed again") {
    const Released files("56ee697");
    files.run("run --suite stand-ins.json --out stand-ins --resume --baseline settled.json", 0);
    for (const Path& file : std::filesystem::recursive_directory_iterator(files / "stand-ins"))
        CHECK(file.filename() != "attempt-1");
}

TEST_CASE("the baselines of 56ee697 pass the same solver, and fail a changed one") {
    const Released files("56ee697");
    const std::string gate = std::string("run --suite stand-ins.json --json --baseline ") +
                             GENERATE("settled.json", "brief.json --duration 5");
    files.run(gate, 0);
    files.edit("plugin/solver.awk", "gain = 1", "gain = 1.003");
    const Outcome changed = files.run(gate, 1);
    CHECK(changed.run(0).at("verdict").string() == "pass");
    CHECK(largest_drift(changed.run(1)) > 2e-3);
    CHECK(largest_drift(changed.run(2)) > 2e-3);
    // The release is the sample, whose speed at t = 1 and at t = 19 is now 0.3% higher.
    std::string faster;
    for (const std::string& line : split(trim(contents(sample("release.csv"))), '\n')) {
        std::vector<std::string> cells = split(line, ',');
        if (const auto w = parse_number(cells.at(3))) cells[3] = fmt::format("{}", 1.003 * *w);
        faster += join(cells, ",") + "\n";
    }
    files.write("plugin/release.csv", faster);
    CHECK(largest_drift(files.run(gate, 1).run(0)) > 2e-3);
}
