#include <fmt/core.h>

#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A history that has settled at this speed and no drift.
std::string vertical_fall(const Scratch& scratch, const std::string& name, double speed) {
    std::string text = "t,u,v,w\n";
    for (int t = 0; t <= 70; ++t) text += fmt::format("{},0,0,{}\n", t, speed);
    scratch.write(name, text);
    return name;
}

double part_of(const Json& run, const std::string& part) {
    return run.at("error_parts").at("u_pV").at(part).number();
}

}  // namespace

TEST_CASE("a right code in the paper's box has all its error from the domain") {
    const Scratch scratch;
    // Independent values for the box and for a fluid without bounds, against the paper's -1.285.
    const auto [domain, speed] = GENERATE(std::pair("box", -1.2632), std::pair("unbounded", -1.2922));
    const std::string file = vertical_fall(scratch, "right.csv", speed);
    const Json run = run_program(scratch, {"check", file, "--case", "A", "--domain", domain, "--json"}).run();
    CHECK_THAT(part_of(run, "domain"), WithinAbs(speed / -1.285 - 1, 3e-4));
    CHECK_THAT(part_of(run, "rest"), WithinAbs(0, 3e-4));

    const Outcome slow =
        run_program(scratch, {"check", vertical_fall(scratch, "slow.csv", speed + 0.02 * 1.285), "--case",
                              "A", "--domain", domain, "--out", "slow", "--json"});
    CHECK_THAT(part_of(slow.run(), "rest"), WithinAbs(-0.02, 3e-4));
    CHECK_THAT(contents(scratch / "slow/report.html"), Contains("the rest"));
}

TEST_CASE("no error is split where the domain is unknown, or is the reference's") {
    const Scratch scratch;
    const std::string file = vertical_fall(scratch, "a.csv", -1.27);
    for (const Outcome& outcome : {run_program(scratch, {"check", file, "--case", "A", "--json"}),
                                   run_program(scratch, {"check", file, "--case", "A", "--domain", "box",
                                                         "--reference", "box", "--json"})}) {
        CHECK(outcome.run().at("error_parts").find("u_pV") == nullptr);
    }
}

TEST_CASE("an earlier run stands for the user's own domain, if it is of the same case") {
    const Scratch scratch;
    run_program(scratch,
                {"check", vertical_fall(scratch, "box.csv", -1.25), "--case", "A", "--out", "mybox"});
    const std::string file = vertical_fall(scratch, "a.csv", -1.24);
    const Json run =
        run_program(scratch, {"check", file, "--case", "A", "--domain", "mybox", "--json"}).run();
    CHECK_THAT(part_of(run, "domain"), WithinAbs(-0.035 / 1.285, 1e-9));
    CHECK_THAT(part_of(run, "rest"), WithinAbs(-0.01 / 1.285, 1e-9));

    const Outcome other =
        run_program(scratch, {"check", sample("B.csv"), "--case", "B", "--domain", "mybox"});
    CHECK(other.status == 2);
    CHECK_THAT(other.err, Contains("other parameters than the case B"));
    CHECK_THAT(run_program(scratch, {"check", file, "--case", "A", "--domain", "tank"}).err,
               Contains("--domain is \"tank\""));
}

TEST_CASE("a wrong regime is told how near its onset the case lies") {
    const Scratch scratch;
    const Outcome straight =
        run_program(scratch, {"check", vertical_fall(scratch, "a.csv", -1.35), "--case", "B"});
    CHECK(straight.status == 1);
    // The paper puts it near G = 155.
    CHECK_THAT(straight.out, Contains("above the onset of the oblique path, which is at G = 15"));
    CHECK_THAT(run_program(scratch, {"check", sample("B.csv"), "--case", "C"}).out,
               Contains("above the onset of oscillation"));
    CHECK_THAT(run_program(scratch, {"check", sample("C.csv"), "--case", "B"}).out,
               Contains("below the onset of oscillation"));
    CHECK_THAT(run_program(scratch, {"check", sample("B.csv"), "--case", "B"}).out, !Contains("onset"));
}

TEST_CASE("the unbounded references judge their cases") {
    const Scratch scratch;
    for (const char* name : {"B", "C", "D"}) {
        const Json run = run_program(scratch, {"check", sample(std::string(name) + ".csv"), "--case", name,
                                               "--reference", "unbounded", "--json"})
                             .run();
        CHECK(status_of(run, "regime") == "pass");
        CHECK(status_of(run, *name == 'B' ? "u_pV" : "u_pV_mean") == "pass");
    }
}
