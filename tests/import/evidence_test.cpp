// All that a file says counts: positions beside a lone speed, totals beside parts, residuals, its Re. What it
// only quotes does not.
#include <functional>
#include <numbers>

#include "import/evidence.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("positions beside a lone speed are judged", "[evidence]") {
    for (const std::string& text :
         {"t x y z w\n" + fall_rows("{0} {3:.2f} 0 {1} {2}\n"), "t x z w\n" + fall_rows("{0} {3} {1} {2}\n"),
          "t x y z\n" + fall_rows("{0:.12e} {3:.12e} 0 {1:.12e}\n")}) {
        const harness::Evidence drifting = evidence_of("release", text);
        CHECK(drifting.has_sideways);
        CHECK_THAT(drifting.histories[0].velocity.back().x, WithinRel(0.2, 1e-6));
    }
    CHECK_FALSE(evidence_of("release", "t x y z w\n" + fall_rows("{0} 2 2 {1} {2}\n")).has_sideways);
    const Scratch scratch;
    const auto positions = [&](const char* pattern) {
        scratch.write("h.txt", "t z w\n" + fall_rows(pattern));
        return run_program(scratch, {"check", "h.txt", "--case", "release", "--json"}).out;
    };
    CHECK_THAT(positions("{0} {4} {2}\n"), Contains("vertical position moves"));
    CHECK_THAT(positions("{0} {1} {2}\n"), !Contains("vertical position moves"));
}

TEST_CASE("no hint takes the force across a cut for the drag", "[evidence]") {
    const std::string half = R"("sphere_fraction": 0.5)", wrong = "t fx fy fz\n1 0.29 0 0.21\n";
    CHECK_THROWS_WITH(last_drag(wrong, half), Contains("--up x or --up z"));
    CHECK_THAT(join(evidence_of("fixed-100", wrong, half + R"(, "up": "x")").notes), !Contains("--up z"));
    CHECK_THAT(join(evidence_of("fixed-100", "t fx fy fz\n1 0.8 0 0.43\n").notes), !Contains("--up z"));
    CHECK_THAT(join(evidence_of("fixed-100", "t fx fy fz\n1 0 0 0.43\n", R"("up": "x")").notes),
               Contains("--up z"));
}

TEST_CASE("parts are added only if they are all the parts", "[evidence]") {
    const std::string row = "\n1 0.5 0.6 1.4\n";
    CHECK(last_drag("t Cdp Cdv Cdt" + row) == 1.4);
    CHECK_THAT(last_drag("t Fx_p Fx_v Fx_sum" + row), WithinRel(1.4 * 8 / std::numbers::pi, 1e-12));
    CHECK_THAT(last_drag("t Cd_p Cd_v Cd_porous" + row), WithinRel(2.5, 1e-12));
    CHECK_THAT(last_drag("t Cd_p Cd_v Cd_ref" + row), WithinRel(1.1, 1e-12));
    for (const char* names : {"t Cd_p Cd_v Cd_ibm", "t Fx_p Fx_v F", "t Fpx Fvx Fax"})
        CHECK_THROWS_WITH(last_drag(names + row), Contains("a further part"));
    CHECK_THAT(last_drag("t Cd_p Cd_v Cd_ibm" + row, R"("columns": "Cd=Cd_p+Cd_v+Cd_ibm")"),
               WithinRel(2.5, 1e-12));
}

TEST_CASE("a quoted value is never the result", "[evidence]") {
    for (const std::string quoted :
         {"Reference: Cd = 1.09\n", "Literature values:\n  Cd = 1.09\n\n",
          "Cd = 1.09 (Johnson & Patel 1999)\n", "Cd (expected) = 1.09\n", "Smith et al. 2001: Cd = 1.09\n"}) {
        CAPTURE(quoted);
        CHECK(last_drag(quoted + "Computed drag coefficient is 1.52\n", as_steady) == 1.52);
        CHECK_THROWS(last_drag(quoted, as_steady));
    }
    for (const char* line :
         {"t={0} Cd = 1.52 (reference Cd = 1.09)\n", "t={0} expected Cd=1.09, computed Cd=1.52\n",
          "t={0} reference area = 0.79 Cd = 1.52 (reference 1.09)\n"})
        CHECK(last_drag(fall_rows(line)) == 1.52);
    CHECK_THROWS_WITH(last_drag("Smith: Cd = 1.09\ndrag coefficient = 1.52\n", as_steady),
                      Contains("two drag"));
    CHECK_THROWS_WITH(last_drag("t Cd Cd_sim\n1 1.09 1.52\n"), Contains("--columns Cd=Cd_sim"));
    CHECK(last_drag("t Cd Cd_sim\n1 1.09 1.52\n", R"("columns": "Cd=Cd_sim")") == 1.52);
}

TEST_CASE("a file that tells of its own failure, or of another Re, does not pass", "[evidence]") {
    const auto is_doubted = [](const std::string& text, const std::string& options = as_steady) {
        return !evidence_of("fixed-100", text, options).doubts.empty();
    };
    const std::string log = fall_rows("iter={5} residual=1e-9 Cd=1.09\n");
    CHECK(is_doubted(log + "iter=200 residual=nan Cd=1.09\n"));
    CHECK(is_doubted("iter residual Cd\n1 1 1.09\n2 nan 1.09\n"));
    CHECK(is_doubted("Newton solver did not converge after 50 iterations\nCd = 1.09\n"));
    CHECK(is_doubted(log + "Failed to converge\n"));
    CHECK(is_doubted("Cd=1.09 converged=false\n"));
    CHECK_FALSE(is_doubted("iter=-1 residual=nan Cd=1.09\nnot converged\n" + log));
    CHECK_FALSE(is_doubted("not converged\nFluent converged\nCd = 1.09\n"));
    CHECK_FALSE(is_doubted(fall_rows("PIMPLE: not converged within 3 iterations\nt={0} Cd=1.09\n"), ""));

    for (const std::string& text :
         {"t Re Cd\n" + fall_rows("{0} 200 1.09\n"), fall_rows("t={0} Re=200 Cd=1.09\n"),
          "# Re = 200\nt Cd\n" + fall_rows("{0} 1.09\n")}) {
        CHECK_THROWS_WITH(evidence_of("fixed-100", text, "", 100), Contains("states Re = 200"));
        CHECK(evidence_of("fixed-100", text).set_up.inertia().value == 200);
        CHECK(evidence_of("fixed-100", text, R"("columns": "Re=none")", 100).set_up.inertia().value == 100);
    }
}

TEST_CASE("a Courant number is no force, and a centre of mass no centimetre", "[evidence]") {
    CHECK_THROWS_WITH(last_drag(fall_rows("Step {5}, t= {0}, DT= 0.1, C= 0.412 12.0 0.31\n")),
                      Contains("no column"));
    const double time = std::sqrt(0.0005 / 1.56 / 9.81);
    for (const double diameter : {0.0005, 0.05}) {
        const History rows =
            evidence_of("release", "t x_cm y_cm z_cm\n" + fall_rows("{0} 0 0 {1}\n", diameter, time),
                        R"("diameter": 0.0005, "gravity": 9.81)")
                .histories[0];
        CHECK_THAT(rows.velocity.back().z, WithinRel(-0.883, 1e-3));
    }
}

TEST_CASE("the columns that a hint names for a log can be read", "[evidence]") {
    const std::string log =
        fall_rows("[Statistics] step={5}; t={0}\n[Results] p=0.5; drag=1.09; lift=1e-6\n");
    CHECK_THAT(join(evidence_of("fixed-100", log).notes), Contains("--columns t=t,Cd=drag,Cl=lift."));
    CHECK(last_drag(log, R"("columns": "t=t,Cd=drag,Cl=lift")") == 1.09);
    const std::string twice = fall_rows("t={0} Cd=1.2 Cd=1.3\n");
    CHECK_THROWS_WITH(last_drag(twice), Contains("--columns fz=Cd#1"));
    CHECK(last_drag(twice, R"("columns": "fz=Cd#1")") == 1.2);
}

TEST_CASE("a heading or a label names the vectors below it", "[evidence]") {
    const std::string parts = "    Pressure : (0.1 0 0)\n    Viscous : (0.3 0 0)\n";
    for (const std::string total : {"    Total : (0.4 0 0)\n", "    porous : (0 0 0)\n"}) {
        std::string block = "Time = {0}\n  Sum of forces\n" + total;
        block += parts;
        block += "  Sum of moments\n    Total : (9 0 0)\n    Pressure : (9 0 0)\n    Viscous : (0 0 0)\n\n";
        CHECK_THAT(last_drag(fall_rows(block)), WithinRel(0.4 * 8 / std::numbers::pi, 1e-12));
    }
    for (const char* block : {"time\n{0}\nposition\n0 0 {1}\nvelocity\n0 0 {2}\nacceleration\n0 0 7\n",
                              "time:\n{0}\nvelocity:\n(0 0 {2})\nangular velocity:\n(0 0 0)\n"}) {
        const History rows = evidence_of("release", fall_rows(block)).histories[0];
        CHECK(rows.size() == 200);
        CHECK_THAT(rows.velocity.back().z, WithinRel(-0.883, 1e-3));
    }
}
