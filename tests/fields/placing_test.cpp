// What a field leaves unsaid: its time, its kind of wall, its density and its period.
#include <fmt/core.h>

#include "fields/helpers.hpp"
#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// The files of write_walls.py.
struct Walls : Scratch {
    Walls() {
        run_program(*this,
                    {"run", "A", "--resolution", "4", "--set", "modes=3", "--threads", "1", "--out", "sem"});
        run_script(path(), "write_walls.py", {"sem/AL-4/snapshot-0001.h5"});
    }
};

const Walls& walls() {
    static const Walls files;
    return files;
}

Outcome check_wall(const std::string& field, std::vector<std::string> flags = {},
                   const char* history = "fall.csv") {
    flags.insert(flags.begin(),
                 {"check", walls() / history, "--case", "A", "--json", "--field", walls() / field});
    return run_program(Scratch(), flags);
}

double error_of(const Outcome& outcome, const std::string& quantity) {
    const Json run = outcome.run();
    for (const Json& check : run.at("checks").items()) {
        if (check.at("quantity").string() == quantity) return check.number_or("error", NAN);
    }
    return NAN;
}

}  // namespace

TEST_CASE("a field without flags is read as with its true time and kind of wall", "[fields]") {
    const auto [name, wall] = GENERATE(table<std::string, std::string>({{"zeros.h5", "sharp"},
                                                                        {"nan.h5", "sharp"},
                                                                        {"marker.h5", "sharp"},
                                                                        {"rigid.h5", "sharp"},
                                                                        {"constant.h5", "sharp"},
                                                                        {"tetrahedra.vtu", "sharp"},
                                                                        {"hollow.vtu", "sharp"},
                                                                        {"diffuse.h5", "diffuse"},
                                                                        {"blended.h5", "diffuse"}}));
    CAPTURE(name);
    const Outcome told = check_wall(name, {"--field-time", "69.7", "--interface", wall});
    const Outcome found = check_wall(name);
    CHECK(found.status == told.status);
    CHECK_THAT(measured(found.run(), "L_r"),
               WithinAbs(measured(told.run(), "L_r"), wall == "sharp" ? 0.01 : 0.033));
    CHECK(error_of(check_wall(name, {"--field-time", "69.7"}), "curve:cp") == error_of(told, "curve:cp"));
    if (wall == "sharp") CHECK(found.status == 0);
}

TEST_CASE("the flag overrides the wall that is found", "[fields]") {
    CHECK(status_of(check_wall("timed.h5").run(), "curve:cp") == "pass");
    CHECK(error_of(check_wall("timed.h5", {"--interface", "diffuse"}), "curve:cp") > 0.3);
}

TEST_CASE("a field whose sphere is not where it is taken is inconclusive, and names the flag", "[fields]") {
    for (const char* name : {"aside.h5", "mistimed.h5"}) {
        CAPTURE(name);
        const Outcome outcome = check_wall(name);
        CHECK(outcome.status == 4);
        CHECK_THAT(outcome.out, Contains("--field-time"));
        CHECK(status_of(outcome.run(), "L_r") == "skipped");
        CHECK(status_of(outcome.run(), "curve:axis") == "skipped");
    }
}

TEST_CASE("in a frame that follows the sphere, the time does not move it", "[fields]") {
    const double length = measured(check_wall("timed.h5").run(), "L_r");
    for (const char* name : {"zeros.h5", "timed.h5"}) {
        const Outcome outcome = check_wall(name, {}, "followed.csv");
        CHECK(outcome.status == 0);
        CHECK_THAT(measured(outcome.run(), "L_r"), WithinAbs(length, 1e-3));
    }
}

TEST_CASE("fields without times do not cover a period", "[fields]") {
    CHECK(harness::covers_a_period({0, 2, 4, 6, 8}, 0.1));
    CHECK_FALSE(harness::covers_a_period({0, 2, 4, 6, NAN}, 0.1));
    std::vector<std::string> words{"check",  sample("C.csv"),     "--case", "C",
                                   "--json", "--sphere-position", "0,0,-87"};
    for (int i = 0; i < 5; ++i) words.insert(words.end(), {"--field", walls() / "zeros.h5"});
    const Outcome outcome = run_program(Scratch(), words);
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.out, Contains("--field-time"));
}

TEST_CASE("a density of 1 stands only where the pressure confirms it", "[fields]") {
    const auto with_units = [](const char* name, std::vector<std::string> flags = {}) {
        flags.insert(flags.end(), {"--diameter", "1", "--gravity", "2"});
        return check_wall(name, flags);
    };
    CHECK(with_units("timed.h5").status == 0);
    CHECK(with_units("pascal.h5", {"--fluid-density", "1000"}).status == 0);
    CHECK(with_units("pascal.h5", {"--fluid-density", "1"}).status == 1);
    CHECK(with_units("suction.h5").status == 1);
    const Outcome unknown = with_units("pascal.h5");
    CHECK(unknown.status == 4);
    CHECK_THAT(unknown.out, Contains("--fluid-density"));
    CHECK(status_of(unknown.run(), "L_r") == "pass");
    CHECK(status_of(unknown.run(), "curve:cp") == "skipped");
}

TEST_CASE("a curve that is covered in part is not checked, unless it fails there", "[fields]") {
    CHECK(check_wall("wrapped.h5", {"--period", "0,0,15", "--require", "all"}).status == 0);
    CHECK(check_wall("wrapped-wrong.h5", {"--period", "0,0,15"}).status == 1);
    const Outcome cut = check_wall("wrapped-wrong.h5", {"--require", "field"});
    CHECK(cut.status == 4);
    CHECK(status_of(cut.run(), "curve:axis") == "skipped");
    CHECK_THAT(cut.out, Contains("covers 32% of it") && Contains("give --period"));
    const std::string strict = walls().write("limit.json", R"({"quantities": {"curve:axis": 0.001}})");
    CHECK(status_of(check_wall("wrapped.h5", {"--tolerance", strict}).run(), "curve:axis") == "fail");
}

TEST_CASE("a gap in the middle of a curve counts as one at its end does", "[fields]") {
    const auto axis_without = [](double from, double to) {
        metrics::Curve curve{"axis", {"x_parallel", "u_parallel"}};
        for (int i = 80; i >= -396; --i) {
            if (std::abs(i) >= 20 && (i / 40.0 > from || i / 40.0 < to)) curve.add_row({i / 40.0, 1});
        }
        return harness::describe_gap(curve);
    };
    CHECK(axis_without(-9, -10).empty());
    CHECK_THAT(axis_without(-4, -5), Contains("x_parallel = -4.0"));
    CHECK_THAT(axis_without(-8, -10), Contains("x_parallel = -8.0"));
}
