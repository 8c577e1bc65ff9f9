// Headings as spreadsheets and commercial codes write them.
#include "import/evidence.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("a remark in a heading is no unit", "[heading]") {
    CHECK_THAT(last_drag("t,Cd (pressure),Cd (viscous)\n1,0.5,0.6\n"), WithinRel(1.1, 1e-12));
    for (const char* names : {"Time,Cd Monitor: Cd Monitor\n", "t,Cd_num\n"})
        CHECK(last_drag(names + fall_rows("{0},1.09\n")) == 1.09);
    CHECK(last_drag("Time Drag coefficient\n" + fall_rows("{0} 1.09\n")) == 1.09);
}

TEST_CASE("another author's column is not taken for the result", "[heading]") {
    for (const char* names : {"t,Cd (Morrison),mine", "t,Cd (Morrison),LBM-3", "t,Cd,Present work"})
        CHECK_THROWS_WITH(last_drag(names + std::string("\n1,1.09,1.52\n")), Contains("--columns"));
    CHECK(last_drag("Experiment,,Simulation,\nt,Cd,t,Cd\n" + fall_rows("{0},1.09,{0},1.52\n")) == 1.52);
}

TEST_CASE("a fall has one speed, wherever its header states the units", "[heading]") {
    const double diameter = 0.002, time = std::sqrt(diameter / 1.56 / 9.81);
    const std::string scales = R"("diameter": 0.002, "gravity": 9.81)";
    for (const std::string& text :
         {"Time in ms, velocity in mm/s\nt,w\n" + fall_rows("{0},{2:.10f}e3\n", 1000 * diameter, 1000 * time),
          "t [s],w(t) [m/s]\n" + fall_rows("{0},{2}\n", diameter, time),
          "t,settling velocity\n" + fall_rows("{0},{2}\n", diameter, time),
          "Time (ms),height (mm)\n" + fall_rows("{0},{1}\n", 1000 * diameter, 1000 * time),
          "t,h/d\n" + fall_rows("{0},{1}\n", 1, time)}) {
        CAPTURE(text.substr(0, 60));
        const History rows = evidence_of("release", text, scales).histories[0];
        CHECK_THAT(rows.velocity.back().z, WithinRel(-0.883, 1e-3));
        CHECK_THAT(rows.time.back(), WithinAbs(19.9, 0.06));
    }
    const harness::Evidence unstated =
        evidence_of("release", "t,w\n" + fall_rows("{0},{2:.10f}e3\n", diameter, 1000 * time), scales);
    CHECK_THAT(join(unstated.notes), Contains("--time-step 0.001"));
}

TEST_CASE("a title states the run's Re, and not a cell's", "[heading]") {
    const std::string rows = "\nt Cd\n" + fall_rows("{0} 1.09\n");
    CHECK(evidence_of("fixed-100", "# Flow past a sphere, Re = 150" + rows).set_up.inertia().value == 150);
    CHECK(evidence_of("fixed-100", "# cell Re = 4" + rows, "", 100).set_up.inertia().value == 100);
}

TEST_CASE("rows that go on under other names are never dropped silently", "[heading]") {
    CHECK(last_drag("t Cd\n1 1.09\n2 1.09\nCd t\n1.52 3\n1.52 4\n") == 1.52);
    CHECK_THROWS(last_drag("t Cd\n1 1.09\n2 1.09\nt fx\n3 1.09\n4 1.09\n"));
    const std::string log = fall_rows("t={0} Cd=1.09\n");
    CHECK(evidence_of("fixed-100", log).doubts.empty());
    CHECK_THAT(join(evidence_of("fixed-100", log + fall_rows("time=2{0} drag_coeff=1.52\n")).doubts),
               Contains("other names"));
    for (const char* end : {"Floating point error\n", "Emergency exit\n"})
        CHECK_FALSE(evidence_of("fixed-100", log + end).doubts.empty());
}

TEST_CASE("a minus sign reverses a column, as the hint for a negative drag says", "[heading]") {
    const std::string negative = "t Cd\n" + fall_rows("{0} -1.09\n");
    CHECK_THAT(join(evidence_of("fixed-100", negative).notes), Contains("--columns t=1,Cd=-2"));
    CHECK(last_drag(negative, R"("columns": "t=1,Cd=-2")") == 1.09);
    const std::string parts = fall_rows("{0} -0.5 -0.6\n");
    CHECK_THAT(last_drag(parts, R"x("columns": "t=1,Cd=-(2+3)")x"), WithinRel(1.1, 1e-12));
    CHECK_THROWS_WITH(last_drag(parts, R"("columns": "t=1,Cd=-2+3")"), Contains("in brackets"));
}
