// Which of several numbers is the result, and what shows that it cannot be trusted.
#include <numbers>

#include "import/evidence.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("of several numbers after one name, none is guessed to be the result", "[rivals]") {
    for (const char* text : {"quantity,reference,computed\nCd,1.09,1.22\n", "| Cd | 1.09 | 1.22 |\n",
                             "cells 8 16 32\nCd 1.09 1.22 1.3\n"}) {
        CAPTURE(text);
        CHECK_THROWS_WITH(last_drag(text, as_steady), Contains("--columns Cd=Cd_no2 for 1.22"));
        CHECK(last_drag(text, as_steady + R"(, "columns": "Cd=Cd_no2")") == 1.22);
    }
    CHECK_THROWS_WITH(last_drag("Re 1 100\nCd 27 1.09\n", as_steady), Contains("one row for each Re"));
    CHECK(last_drag("Cd = 1.09 1e-7\n", as_steady) == 1.09);
    CHECK_THROWS_WITH(last_drag(fall_rows("t={0} Cd=1.09 Cl=0 0.3\n")), Contains("--columns Cl=Cl_no2"));
    CHECK(last_drag(fall_rows("t={0} Cd=1.09 Cl=1e-9 2e-4 -2e-4\n")) == 1.09);
    const harness::Evidence parts =
        evidence_of("fixed-100", fall_rows("Time = {0}\n Cd: 1.09 0.5 0.59 0\n Cl: 0 0 0 0\n"));
    CHECK(parts.histories[0].force.back().z == 1.09);
    CHECK(parts.doubts.empty());
}

TEST_CASE("a remark may stand between a name and its value", "[rivals]") {
    for (const char* name :
         {"Cd [-] = ", "Cd (total) = ", "Cd(Re=100) = ", "Cd(Re=100)=", "Drag coefficient (Cd) = "})
        CHECK(last_drag(name + std::string("1.09\n"), as_steady) == 1.09);
}

TEST_CASE("a vector may stand in angle brackets", "[rivals]") {
    for (const std::string& text :
         {fall_rows("t={0} vel=<0,0,{2}>\n"), fall_rows("t = {0} velocity: < 0, 0, {2} >\n"),
          "t u v w\n" + fall_rows("{0} <0,0,{2}>\n")})
        CHECK_THAT(evidence_of("release", text).histories[0].velocity.back().z, WithinRel(-0.883, 1e-3));
    CHECK_THROWS(last_drag("Cd < 1.09\n", as_steady));
}

TEST_CASE("the short names of a force's parts are no units", "[rivals]") {
    CHECK_THAT(last_drag("t Cd_p Cd_s\n1 0.5 0.6\n"), WithinRel(1.1, 1e-12));
    CHECK(last_drag("t Cd_s\n1 1.09\n") == 1.09);
    for (const char* text :
         {"t Fx_p Fx_s\n1 0.1 0.3\n", "# Time x (press) x (visc) x (tot)\n1 0.1 0.3 0.4\n"})
        CHECK_THAT(last_drag(text), WithinRel(0.4 * 8 / std::numbers::pi, 1e-12));
}

TEST_CASE("a coefficient beside a force in other units is named, and a table reads it", "[rivals]") {
    CHECK_THAT(join(evidence_of("fixed-100", "t,drag,Cd\n" + fall_rows("{0},4e-6,1.09\n")).notes),
               Contains("--columns Cd=Cd"));
    const Scratch scratch;
    for (const char* table :
         {"Re drag Cd\n50 6e-4 1.577\n100 4e-4 1.088\n", "Re,Cd,time\n50,1.577,41\n100,1.088,36\n"}) {
        scratch.write("table.txt", table);
        CHECK(
            run_program(scratch, {"check", "table.txt", "--case", "fixed", "--domain", "unbounded"}).status ==
            0);
    }
    std::string measured = "Re t Cd\n";
    for (int row = 0; row < 300; ++row) measured += fmt::format("{} {} 1.088\n", 100 + 1e-5 * row, row / 5.0);
    scratch.write("history.txt", measured);
    CHECK(run_program(scratch, {"check", "history.txt", "--case", "fixed-100"}).status == 0);
    CHECK(evidence_of("fixed-100", "Re t Cd\n" + fall_rows("100 {0} 1.09\n")).histories[0].size() == 200);
}

TEST_CASE("a record that ends in a sign of failure is doubted or refused", "[rivals]") {
    const std::string rows = "t Cd\n" + fall_rows("{0} 1.09\n");
    for (const char* end : {"Simulation unstable, stopping\n", "forrtl: error (72): floating overflow\n",
                            "ERROR: CFL too large\n"})
        CHECK_FALSE(evidence_of("fixed-100", rows + end).doubts.empty());
    CHECK_THROWS(last_drag(rows + "20 #NUM!\n"));
    CHECK_FALSE(evidence_of("fixed-100", "Maximum number of iterations reached\nCd = 1.09\n", as_steady)
                    .doubts.empty());
    CHECK(
        evidence_of("fixed-100", fall_rows("iter={5} Cd=1.09\n") + "Reached the iteration limit\n", as_steady)
            .doubts.empty());
}

TEST_CASE("seconds are never taken for units of sqrt(d/g)", "[rivals]") {
    CHECK_THROWS_WITH(evidence_of("release", "t[s] w/sqrt(gd)\n" + fall_rows("{0} {2}\n")),
                      Contains("Multiply them"));
}

TEST_CASE("the many rows of a fine start are not the end of a record", "[rivals]") {
    const std::string start = fall_rows("{0}e-2 9\n"), rest = "10 1.09\n20 1.09\n30 1.09\n";
    CHECK_THAT(join(evidence_of("fixed-100", "t Cd\n" + start + rest).notes), !Contains("C_D ends at"));
}

TEST_CASE("a sum is never judged by its first term", "[rivals]") {
    for (const char* line :
         {"t={0} Cd = 1.09 + 0.33 = 1.42\n", "t={0} Cd = 1.09 (pressure) + 0.33 (viscous)\n"}) {
        CHECK_THROWS_WITH(last_drag(fall_rows(line)), Contains("--columns Cd=Cd+Cd_plus1"));
        CHECK_THAT(last_drag(fall_rows(line), R"("columns": "Cd=Cd+Cd_plus1")"), WithinRel(1.42, 1e-12));
    }
}

TEST_CASE("a lift is not taken for the drag beside it", "[rivals]") {
    CHECK(last_drag("t Cd lift\n" + fall_rows("{0} 1.09 2e-5\n")) == 1.09);
}

TEST_CASE("a crash is doubted unless rows follow it", "[rivals]") {
    const std::string rows = "t Cd\n" + fall_rows("{0} 1.09\n");
    for (const char* end :
         {"ERROR: negative density at cell 12\n", "--> FOAM FATAL ERROR\n", "Segmentation fault\n"}) {
        CHECK_THAT(join(evidence_of("fixed-100", rows + end).doubts), Contains("has crashed"));
        CHECK(evidence_of("fixed-100", rows + end + "20 1.09\n").doubts.empty());
    }
    for (const char* end : {"Finished with no fatal errors\n", "End\n"})
        CHECK(evidence_of("fixed-100", rows + end).doubts.empty());
}
