// What users stored with commit 621d59f opens, resumes and gates. README.md lists the files.
#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A copy of the files, with the runs unpacked.
class Released : public Scratch {
public:
    Released() {
        std::filesystem::copy(SPHEREBENCH_SOURCE_DIR "/tests/released/files", path());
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
