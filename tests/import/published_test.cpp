// Drag and falls as people publish them: names, sums, logs, blocks, heights, tables against Re, and the
// hints.
#include <functional>
#include <numbers>
#include <random>

#include "import/reading.hpp"
#include "spherebench/metrics/force.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using Parts = std::vector<std::pair<std::string, std::string>>;

constexpr double section = std::numbers::pi / 8;

harness::Evidence read_parts(const char* case_name, const Parts& parts, const std::string& options = "") {
    const Scratch scratch;
    harness::Results results{{}, harness::read_import_options(Json::parse("{" + options + "}", "options"))};
    for (const auto& [name, text] : parts) results.earlier_paths.push_back(scratch.write(name, text));
    results.path = results.earlier_paths.back();
    results.earlier_paths.pop_back();
    results.options.join = parts.size() > 1;
    harness::Evidence evidence;
    harness::add_existing_results(results, harness::expectation_of(*reference::find_case(case_name)), NAN,
                                  evidence);
    return evidence;
}

harness::Evidence read_one(const char* case_name, const std::string& text, const std::string& options = "") {
    return read_parts(case_name, {{"h.txt", text}}, options);
}

double speed_at(double t) {
    return -0.885 * (1 - std::exp(-t / 3.2));
}

double height_at(double t) {
    return 30 - 0.885 * (t - 3.2 * (1 - std::exp(-t / 3.2)));
}

/// The pattern for 40 times, with {0} the time, {1} C_D, {2} and {3} the parts of the force, {4} a speed of
/// fall, {5} a height and {6} the step.
std::string published(const std::string& pattern) {
    std::string text;
    for (int step = 1; step <= 40; ++step) {
        const double t = step / 4.0, drag = 1.09 + 0.2 / step;
        const auto digits = [](double value) { return fmt::format("{:.8f}", value); };
        text += fmt::format(fmt::runtime(pattern), fmt::format("{:.2f}", t), digits(drag),
                            digits(0.4 * section * drag), digits(0.6 * section * drag), digits(speed_at(t)),
                            digits(height_at(t)), step);
    }
    return text;
}

/// The text as another program might save it. '~' stands for the separator.
std::string saved_otherwise(std::string text, std::mt19937& random) {
    const auto pick = [&](const std::vector<std::string>& all) { return all[random() % all.size()]; };
    const bool has_commas = random() % 3 == 0;
    if (has_commas) text = replaced(text, ".", ",");
    text = replaced(text, "~", pick({" ", "   ", "\t", ";", " | ", has_commas ? "; " : ", "}));
    text = pick({text, lower_case(text), upper_case(text)});
    text = pick({"", "Results of run 7\n", "# A sphere, from my own code\n\n", "My solver\n-----\n"}) + text;
    if (random() % 4 == 0) text.pop_back();
    return replaced(text, "\n", pick({"\n", "\r\n", "\r"}));
}

std::string table_of(const char* header, int rows, double spacing,
                     const std::function<std::string(double)>& row) {
    std::string text = header;
    for (int i = 0; i <= rows; ++i) text += fmt::format("{:.6g} {}\n", i * spacing, row(i * spacing));
    return text;
}

}  // namespace

TEST_CASE("each published layout gives the same values, however it was saved", "[published]") {
    struct Layout {
        const char *case_name, *header, *pattern, *options = "";
    };
    const std::vector<Layout> layouts{
        {"fixed-100", "time~drag_coeff\n", "{0}~{1}\n"},
        {"fixed-100", "t~sphere_drag_coeff_x\n", "{0}~{1}\n"},
        {"fixed-100", "t~C_drag~C_lift\n", "{0}~{1}~0\n"},
        {"fixed-100", "", "{0}~{1}\n", R"("columns": {"t": 1, "Cd": 2})"},
        {"fixed-100", "", "{0}~{2}~{3}\n", R"("columns": "t=1,fx=2+3")"},
        {"fixed-100", "t~a~b\n", "{0}~{2}~{3}\n", R"("columns": "fx=a+b")"},
        {"fixed-100", "t~Fx_pressure~Fx_viscous\n", "{0}~{2}~{3}\n"},
        {"fixed-100", "", "[run]~time={0}~Cd={1}~(12s)\n"},
        {"fixed-100", "", "step~{6}~time~{0}~Cd~{1}\nwriting~output\n"},
        {"fixed-100", "", "t~=~{0}~Cd~=~{1}\nresidual~=~1e-6~wall~time~=~{6}\n"},
        {"fixed-100", "",
         "Time = {0}\nCourant Number mean: 0.1 max: 0.5\nCd : {1}\nCl : 0\nExecutionTime = {6} s\n"},
        {"fixed-100", "", "U~time:~{0}~sum:~{1}\n", R"("columns": "t=3,Cd=5")"},
        {"fixed-100", "t~state~Cd\n", "{0}~ok~{1}\n"},
        {"release", "", "t={0}~w={4}\n"},
        {"release", "", "Time = {0}\nLinear velocity: (0 0 {4})\nAngular velocity: (0 0 0)\n"},
        {"release", "", "TIMESTEP~PARTICLES\n{0}~1\nID~PX~PY~PZ~VX~VY~VZ\n1~0~0~{5}~0~0~{4}\n"},
        {"release", "id~vx~vy~vz\n", "# time = {0}\n1~0~0~{4}\n\n"},
        {"release", "# From a plot with time (s), speed (cm/s)\n# t~w\n", "{0}~{4}\n",
         R"("columns": "t=1,w=2")"},
    };
    std::mt19937 random(30);
    for (const Layout& layout : layouts) {
        for (int variant = 0; variant < 25; ++variant) {
            const std::string text = saved_otherwise(layout.header + published(layout.pattern), random);
            CAPTURE(layout.pattern, text.substr(0, 200));
            harness::Evidence evidence;
            CHECK_NOTHROW(evidence = read_one(layout.case_name, text, layout.options));
            if (evidence.histories.empty()) break;
            const History& rows = evidence.histories.front();
            REQUIRE(rows.size() == 40);
            CHECK(evidence.doubts.empty());
            CHECK(rows.time.back() == 10);
            CHECK_THAT(rows.main().back().z, WithinRel(rows.force.empty() ? speed_at(10) : 1.095, 1e-6));
        }
    }
}

TEST_CASE("single columns, heights and rows of units are read alike, however they were saved",
          "[published]") {
    std::mt19937 random(31);
    const auto saved = [&](const char* header, const char* pattern) {
        return saved_otherwise(header + published(pattern), random);
    };
    const std::string scales = R"("diameter": 0.01, "gravity": 9.81)";
    const double speed = std::sqrt(1.56 * 9.81 * 0.01);
    for (int variant = 0; variant < 25; ++variant) {
        CAPTURE(variant);
        const History joined =
            read_parts("release", {{"time.txt", saved("", "{0}\n")}, {"vz.txt", saved("", "{4}\n")}})
                .histories[0];
        CHECK(joined.time.back() == 10);
        CHECK_THAT(joined.velocity.back().z, WithinRel(speed_at(10), 1e-6));
        const History heights = read_one("release", saved("t~height\n", "{0}~{5}\n")).histories[0];
        CHECK_THAT(heights.velocity.back().z, WithinRel(speed_at(heights.time.back()), 1e-4));
        const History units = read_one("release", saved("s~cm/s\nt~w\n", "{0}~{4}\n"), scales).histories[0];
        CHECK_THAT(units.velocity.back().z, WithinRel(speed_at(10) / 100 / speed, 1e-6));
        const History lone =
            read_one("fixed-100", saved("", "1.09{6:02}\n"), R"("steady": true, "columns": "Cd=1")")
                .histories[0];
        CHECK(lone.force.back().z == 1.094);
    }
    CHECK_THROWS_WITH(read_parts("release", {{"t", "1\n2\n3\n"}, {"w", "-1\n-1\n"}}), Contains("has 2 rows"));
    const History root = read_one("release", "t*sqrt(g/d),w/sqrt(gd)\n1,-1\n2,-1\n").histories[0];
    CHECK_THAT(root.velocity.back().z, WithinRel(-1 / std::sqrt(1.56), 1e-9));
    CHECK_THAT(root.time.back(), WithinRel(2 * std::sqrt(1.56), 1e-9));
}

TEST_CASE("a log hides no divergence, no lift and no second body", "[published]") {
    const std::string log = published("t={0} Cd={1}\n");
    CHECK_THROWS_WITH(read_one("fixed-100", log + "t=11 Cd=******\n"), Contains(":41:") && Contains("stars"));
    CHECK_THROWS_WITH(read_one("fixed-100", log + "t=11 Cd=NA\n"), Contains("not a number"));
    CHECK(first_not_finite(read_one("fixed-100", log + "t=11 Cd=-nan\n").histories[0]));
    CHECK_FALSE(read_one("fixed-100", log + "The run diverged\n").doubts.empty());
    CHECK_FALSE(read_one("fixed-100", log + "t=11 Cd=\nt=12 Cd=\nt=13 Cd=\nt=14 Cd=\n").doubts.empty());
    CHECK(read_one("fixed-100", log + "Cd=7\n").histories[0].force.back().z == 1.095);
    CHECK(read_one("fixed-100", log + "t=11 Cd=1.").histories[0].size() == 40);
    CHECK(read_one("fixed-100", published("t={0} Cd={1}\nCl=0.2\n")).histories[0].force.back().x == 0.2);
    CHECK_FALSE(read_one("fixed-100", published("t={0} Cd={1} total_cz=0.2\n")).doubts.empty());
    CHECK_THROWS_WITH(read_one("fixed-100", published("t={0} Cd={1}\nt={0} Cd=3\n")), Contains("--particle"));
    CHECK_THROWS_WITH(read_one("fixed-100", published("Cd = {1}\nt = {0}\n")), Contains("time first"));
}

TEST_CASE("a velocity from heights neither invents nor hides an error", "[published]") {
    const auto largest_error = [](const std::string& text) {
        const History rows = read_one("release", text).histories[0];
        double error = 0;
        for (std::size_t i = 0; i < rows.size(); ++i)
            error = std::max(error, std::abs(rows.velocity[i].z - speed_at(rows.time[i])));
        return error;
    };
    const auto digits = [](int count) {
        return [=](double t) { return fmt::format("{:.{}g}", height_at(t), count); };
    };
    CHECK(largest_error(table_of("t z\n", 20000, 0.001, digits(6))) < 1e-3);
    CHECK(largest_error(table_of("t z\n", 20, 1, digits(9))) < 1e-3);
    CHECK(largest_error(table_of("t z\n", 6000, 1.0 / 300, digits(9))) < 1e-3);
    CHECK(largest_error(table_of("t z\n", 200, 0.1, [](double t) {
              return fmt::format("{:.9f}", std::fmod(height_at(t), 4));
          })) < 1e-3);
    CHECK(largest_error(table_of("t z\n", 200, 0.1, [](double t) {
              return fmt::format("{:.9f}", height_at(t) + 0.005 * std::cos(10 * std::numbers::pi * t));
          })) > 0.09);
    CHECK_THROWS_WITH(largest_error(table_of("t z\n", 2000, 0.01, digits(3))), Contains("too few digits"));
    CHECK_THROWS_WITH(read_one("release", "t z fall_speed\n1 2 3\n2 1 3\n"), Contains("--columns"));
}

TEST_CASE("a part of a sphere gives the whole drag, and a lift only where the user tells it", "[published]") {
    const std::string half = R"("sphere_fraction": 0.5)";
    const harness::Evidence straight = read_one("fixed-100", "t fx fy fz\n1 0.2137 0 0.11\n", half);
    CHECK_THAT(straight.histories[0].force[0].z, WithinRel(0.4274 / section, 1e-9));
    CHECK((straight.doubts.empty() && !straight.has_sideways));
    const std::string lifted = "t fx fy fz\n1 0.2137 0.02 0.11\n";
    CHECK_THAT(join(read_one("fixed-100", lifted, half).doubts), Contains("fz=none"));
    CHECK_THAT(
        horizontal(read_one("fixed-100", lifted, half + R"(, "columns": "fz=none")").histories[0].force[0]),
        WithinRel(0.04 / section, 1e-9));
    CHECK_THROWS_WITH(read_one("fixed-100", "t fx fy fz\n1 0.2137 0 0.9\n", half), Contains("--up x"));
    CHECK_THROWS_WITH(read_one("release", "t w\n1 1\n", half), Contains("fixed sphere"));
}

TEST_CASE("sparse rows are steady only if they agree", "[published]") {
    const auto regime = [](const std::function<Vec3(double)>& force) {
        History rows{{1, 3, 6, 12, 25, 45, 65, 85, 105}};
        for (const double t : rows.time) rows.force.push_back(force(t));
        return metrics::assess_force(rows).regime;
    };
    using metrics::Regime;
    CHECK(regime([](double t) { return Vec3{0, 0, 1.09 + std::exp(-t / 3)}; }) == Regime::axisymmetric);
    CHECK(regime([](double t) {
              return Vec3{0, 0, 1.09 + 0.003 * std::sin(0.84 * t)};
          }) == Regime::transient);
    CHECK(regime([](double t) { return Vec3{0, 0, 1.09 + 3e-6 * t}; }) == Regime::transient);
    CHECK(regime([](double t) { return Vec3{1e-7 * std::exp(t / 15), 0, 1.09}; }) == Regime::transient);
}

TEST_CASE("a hint names the flags that make the record right, and none that cannot", "[published]") {
    const auto hints = [](const char* case_name, const std::string& text, const std::string& options = "") {
        return join(read_one(case_name, text, options).notes, " ");
    };
    const auto fall = [](const char* header, const char* pattern, double factor) {
        return table_of(header, 200, 0.1,
                        [=](double t) { return fmt::format(fmt::runtime(pattern), factor * speed_at(t)); });
    };
    CHECK_THAT(hints("release", fall("t w\n", "{}", -1)), Contains("give --up=-z."));
    CHECK_THAT(hints("release", fall("t u v w\n", "0 {} 0", 1.249)),
               Contains("give --up y --diameter 1 --gravity 1."));
    CHECK_THAT(hints("release", fall("t w\n", "{}", 8.747), R"("diameter": 0.0005, "gravity": 9.81)"),
               Contains("give --diameter 0.05 --gravity 981."));
    CHECK_THAT(hints("tank-4", fall("t w\n", "{}", 0.14)), Contains("--diameter 0.015 --gravity 9.81"));
    CHECK_THAT(hints("tank-4", fall("t w\n", "{}", 0.03)), !Contains("--inflow"));
    CHECK_THAT(hints("release", fall("t w\n", "{}", 1)), !Contains("expected"));
    CHECK_THAT(hints("fixed-100", "t fx\n1 1.09\n"), Contains("--columns t=1,Cd=2"));
    CHECK_THAT(hints("fixed-100", "t fx\n1 0.21\n"), Contains("--sphere-fraction 0.5"));
    CHECK_THAT(hints("fixed-100", "t Cd\n1 -1.09\n"), !Contains("--up"));
}

TEST_CASE("joining leaves out moments and empty parts, and doubts a sphere that is lost", "[published]") {
    const std::string names = "# Time total_x total_y total_z\n";
    const Parts foam{{"0/force.dat", "# Force\n" + names + "1 0.4 0 0\n"},
                     {"0/moment.dat", "# Moment\n" + names + "1 9 0 0\n"},
                     {"2/force.dat", "# Force\n" + names + "2 0.4 0 0\n"},
                     {"3/force.dat", "# Force\n" + names}};
    CHECK(read_parts("fixed-100", foam).histories[0].time == std::vector<double>{1, 2});
    CHECK_THROWS(read_parts("fixed-100", {{"a", "t,Cd\n1,1.1\n"}, {"b", "t,Cd\nNA,NA\n"}}));
    const auto dump = [](int step, int atoms) {
        return std::pair{
            fmt::format("dump{}", step),
            fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: ATOMS id vx vy vz\n{}", step,
                        atoms, atoms > 0 ? "1 0 0 -1.3\n" : "")};
    };
    const std::string step = R"("time_step": 1)";
    const harness::Evidence inserted = read_parts("A", {dump(0, 0), dump(1, 1), dump(2, 1)}, step);
    CHECK((inserted.histories[0].size() == 2 && inserted.doubts.empty()));
    CHECK_FALSE(read_parts("A", {dump(1, 1), dump(2, 1), dump(3, 0)}, step).doubts.empty());
    CHECK_FALSE(
        read_one("A", dump(1, 1).second + dump(2, 1).second + dump(3, 0).second, step).doubts.empty());
}

TEST_CASE("the format walberla reads the log of SettlingSphere", "[published]") {
    const std::string log = "#\t t\t posX\t posY\t gapZ\t velX\t velY\t velZ\n" +
                            published("{6}\t{0}\t\t4\t4\t{5}\t0\t0\t{4}\t0\t0\t0.5\n");
    const std::string options = R"("format": "walberla", "diameter": 1, "gravity": 1)";
    for (const std::string& text : {log, replaced(log, "\t", " "), replaced(log, "\t", ";")}) {
        CHECK_THAT(read_one("release", text, options).histories[0].velocity.back().z,
                   WithinRel(speed_at(10) / std::sqrt(1.56), 1e-6));
    }
    CHECK_THROWS_WITH(read_one("release", log), Contains("SI units"));
}

TEST_CASE("each row of a table of C_D against Re is a run", "[published]") {
    const Scratch scratch;
    scratch.write("table.csv", "Re;Cd\n20;2,72\n100;1,5\n");
    const Outcome both =
        run_program(scratch, {"check", "table.csv", "--case", "fixed", "--domain", "unbounded", "--json"});
    REQUIRE(both.status == 1);
    CHECK(both.run(0).at("verdict").string() == "pass");
    CHECK(both.run(1).at("verdict").string() == "fail");
    CHECK(both.run(1).at("measured").at("C_D").number() > 1.499);
    CHECK_THAT(run_program(scratch, {"check", "table.csv", "--case", "fixed-100"}).err,
               Contains("--case fixed"));
    scratch.write("gap.log", "Re=10 Cd=4.3\nRe=15 failed\nRe=20 Cd=2.72\nRe=100 Cd=1.09\n");
    CHECK(run_program(scratch, {"check", "gap.log", "--case", "fixed"}).status == 2);
    // Up to Re 200 the wake is axisymmetric, so the drag alone tells all.
    scratch.write("high.csv", "Re,Cd\n150,0.89\n200,0.77\n");
    CHECK(run_program(scratch,
                      {"check", "high.csv", "--case", "fixed", "--domain", "unbounded", "--out", "high"})
              .status == 0);
    CHECK_FALSE(exists(scratch / "high/plots/fixed-Re150-C_D.svg"));
    CHECK(exists(scratch / "high/plots/sweep-C_D_against_Re.svg"));
    scratch.write("one.csv", "Re,Cd\n100,1.09\n");
    CHECK(run_program(scratch, {"check", "one.csv", "--case", "fixed", "--domain", "unbounded"}).status == 0);
}
