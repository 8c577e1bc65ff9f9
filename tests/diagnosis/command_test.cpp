#include <fmt/core.h>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/harness/campaign/stored_report.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {
namespace {

/// The run of a command, as its stored report gives it back.
RunResult result_of(const Scratch& scratch, const std::string& line, const std::string& path = "") {
    static int count = 0;
    const std::string out = fmt::format("out-{}", ++count);
    std::vector<std::string> words = split(line + " --out " + out, ' ');
    if (!path.empty()) words.insert(words.begin() + 1, path);
    const Outcome outcome = run_program(scratch, words);
    INFO(outcome.err);
    REQUIRE(exists(scratch / out / "report.json"));
    RunResult run = harness::read_report(scratch / out).at(0);
    if (!run.diagnosis.sentence.empty())
        CHECK_THAT(outcome.out, Contains("Diagnosis: " + run.diagnosis.sentence));
    return run;
}

std::string lattice_release(int cells) {
    return fmt::format(
        "check --case release --domain box:4,3,7 --diameter {0} --resolution {0} --viscosity 0.015 "
        "--galileo 49.14 --time-step 1",
        cells);
}

}  // namespace

TEST_CASE("the bugs of a real lattice code are named, with their size") {
    const Scratch scratch;
    const Diagnosis mass =
        result_of(scratch, lattice_release(8), sample("real/lattice-release-8-mass.txt")).diagnosis;
    REQUIRE(mass.cause == "mass");
    CHECK_THAT(mass.factors.at("mass"), WithinAbs(0.61, 0.06));
    CHECK_THAT(mass.sentence, Contains("the density ratio minus 1"));

    const Diagnosis viscosity =
        result_of(scratch, lattice_release(8), sample("real/lattice-release-8-viscosity.txt")).diagnosis;
    REQUIRE(viscosity.cause == "viscosity");
    CHECK_THAT(viscosity.factors.at("viscosity"), WithinAbs(1.33, 0.13));

    const Diagnosis coarse =
        result_of(scratch, lattice_release(6), sample("real/lattice-release-6.txt")).diagnosis;
    REQUIRE(coarse.cause == "diameter");
    CHECK_THAT(coarse.factors.at("diameter"), WithinAbs(1.08, 0.02));
    CHECK_THAT(coarse.diameter_in_cells, WithinAbs(6.48, 0.12));
}

TEST_CASE("the diagnosis takes the place of the usual cause, and its fit is drawn") {
    const Scratch scratch;
    std::vector<std::string> words = split(lattice_release(8) + " --out out", ' ');
    words.push_back(sample("real/lattice-release-8-mass.txt"));
    const Outcome outcome = run_program(scratch, words);
    CHECK(outcome.status == 1);
    const std::string page = contents(scratch / "out" / "report.html");
    for (const std::string& text : {outcome.out, page, contents(scratch / "out" / "report.md")})
        CHECK_THAT(text, Contains("falls as if its mass were 0") && !Contains("Usual cause"));
    CHECK_THAT(page, Contains("fit of the diagnosis"));
}

TEST_CASE("independent right falls get no cause") {
    const Scratch scratch;
    const auto [line, file] = GENERATE(table<std::string, std::string>({
        {"check --case release", "release.csv"},
        {"check --case tank-4", "tank-4.csv"},
        {"check --case tank-4 --diameter 0.015 --gravity 9.81 --viscosity 6.042e-5",
         "real/walberla-tank4-9.txt"},
    }));
    const Diagnosis found = result_of(scratch, line, sample(file)).diagnosis;
    CHECK(found.cause.empty());
    CHECK(found.sentence.empty());
    CHECK(found.unexplained < 0.003);
}

TEST_CASE("a fall that was computed with a wrong input is sized within 2%") {
    const Scratch scratch;
    // The weight enters G, and the units of speed and time.
    const auto [right, wrong, unit, cause, factor] =
        GENERATE(table<std::string, std::string, double, std::string, double>({
            {"release", "--galileo 37.8 --density-ratio 2.56", 1, "viscosity", 1.3},
            {"release", "--galileo 54.054 --density-ratio 2.56", 1.1, "weight", 1.21},
            {"tank-4", "--galileo 38.8811 --density-ratio 0.166667 --domain tank:6.666667,2.166667,8.5", -1,
             "mass", 1.0 / 7},
            {"drop --galileo 20 --density-ratio 3 --domain cylinder:5,3,6",
             "--galileo 4 --density-ratio 3 --domain cylinder:5,3,6", 1, "viscosity", 5},
        }));
    const RunResult computed = result_of(scratch, "reference drop " + wrong);
    const metrics::Curve& fall = *find_curve(computed.curves, "fall");
    std::string text = "t,w\n";
    for (std::size_t row = 0; row < fall.rows(); ++row)
        text += fmt::format("{},{}\n", fall.columns[0][row] / std::abs(unit), fall.columns[1][row] * unit);
    const Diagnosis found =
        result_of(scratch, "check --case " + right, scratch.write("fall.csv", text).string()).diagnosis;
    INFO(found.sentence);
    REQUIRE(found.cause == cause);
    CHECK_THAT(found.factors.at(cause), WithinRel(factor, 0.02));
}

TEST_CASE("a domain that explains the error is the cause") {
    const Scratch scratch;
    CHECK(result_of(scratch, lattice_release(6) + " --reference unbounded",
                    sample("real/lattice-release-6.txt"))
              .diagnosis.cause == "domain");
    scratch.write("drag.csv", "Cd,Cl\n1.1101,0\n");
    CHECK(result_of(scratch,
                    "check drag.csv --case fixed-100 --steady --domain box:8,4,12 --reference unbounded")
              .diagnosis.cause == "domain");
}

TEST_CASE("a narrow box that the run's own request states is not taken for a wrong input") {
    const Scratch scratch;
    for (const std::string name : {"release", "fixed-100"}) {
        const Diagnosis found =
            result_of(scratch,
                      "run " + name + " --solver axisymmetric --threads 1 --set domain=box --set width=3")
                .diagnosis;
        INFO(name << ": " << found.sentence);
        CHECK(found.cause == "domain");
        CHECK_THAT(found.sentence, Contains("box:3,") && !Contains("viscosity"));
    }
}

TEST_CASE("a box that is too narrow to solve for is named before any wrong input") {
    const Scratch scratch;
    const Diagnosis found =
        result_of(scratch, "run fixed-100 --solver axisymmetric --threads 1 --set domain=box --set width=2.5")
            .diagnosis;
    CHECK(contains(found.alternatives, "domain"));
    CHECK(found.sentence.starts_with("Your domain, box:2.5,"));
}

TEST_CASE("a fixed sphere gets its equivalent diameter and Re, or a slip of its force") {
    const Scratch scratch;
    const auto diagnosis_of = [&](double drag, const std::string& how = "fixed-100") {
        scratch.write("drag.csv", fmt::format("Cd,Cl\n{},0\n", drag));
        return result_of(scratch, "check drag.csv --steady --case " + how).diagnosis;
    };
    CHECK(diagnosis_of(1.0882).cause.empty());
    // C_D is 0.7707 at Re = 200. In the box it is 1.6121 at Re = 50, and 4.4669 at Re = 10.
    CHECK_THAT(diagnosis_of(0.7707).factors.at("viscosity"), WithinRel(0.5, 0.01));
    CHECK_THAT(diagnosis_of(4 * 0.7707).factors.at("diameter"), WithinRel(2.0, 0.01));
    CHECK_THAT(diagnosis_of(4.4669, "fixed --reynolds 50 --domain box:8,4,12").factors.at("viscosity"),
               WithinRel(5.0, 0.01));
    const Diagnosis coarse = diagnosis_of(1.15);
    CHECK(coarse.cause == "diameter");
    CHECK(coarse.alternatives == std::vector<std::string>{"viscosity"});
    for (const auto& [factor, words] :
         {std::pair{0.5, "factor of 2"}, {0.25, "pi d^2"}, {0.785, "the area is d^2"}}) {
        const Diagnosis slip = diagnosis_of(factor * 1.1);
        CHECK(slip.cause == "force");
        CHECK_THAT(slip.sentence, Contains(words));
    }
}

}  // namespace spherebench::testing
