// Histories of the force on a fixed sphere.
#include <fmt/core.h>

#include <numbers>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const harness::ImportOptions stream_in_si{
    .inflow = 0.05, .diameter = 0.002, .viscosity = 1e-6, .fields = {.fluid_density = 1000}};
/// Of that stream, in newtons for a coefficient of 1.
constexpr double unit_force = 1000 * 0.05 * 0.05 / 2 * std::numbers::pi * 0.001 * 0.001;

harness::Evidence read_force(const Path& path, const harness::ImportOptions& options) {
    harness::Evidence evidence;
    add_existing_results({path, options}, harness::expectation_of(*reference::find_case("fixed-100")), NAN,
                         evidence);
    return evidence;
}

double last_drag(const harness::Evidence& evidence) {
    return evidence.histories.front().force.back().z;
}

/// `row` is a format of the time, and of a drag of 1.1 and a lift of 0.06 in the given unit.
std::string force_table(const std::string& header, const std::string& row, double unit) {
    std::string text = header + "\n";
    for (int i = 1; i <= 30; ++i)
        text += fmt::format(fmt::runtime(row), 0.05 * i, 1.1 * unit, 0.06 * unit) + "\n";
    return text;
}

}  // namespace

TEST_CASE("OpenFOAM's forces and forceCoeffs give the same coefficients, whatever Aref") {
    const std::string version = GENERATE("1912", "2412");
    const harness::Evidence force = read_force(sample("forces/" + version + "-force.dat"), stream_in_si);
    const harness::Evidence coefficients =
        read_force(sample("forces/" + version + "-coefficient.dat"), stream_in_si);
    CHECK_THAT(force.set_up.inertia().value, WithinRel(100, 1e-9));
    // The mesh is coarse.
    CHECK_THAT(last_drag(force), WithinRel(1.0882, 0.07));
    const metrics::History& one = force.histories.front();
    const metrics::History& other = coefficients.histories.front();
    REQUIRE(one.time == other.time);
    CHECK_THAT(one.time.back(), WithinRel(102 * 0.05 / 0.002, 1e-12));
    for (std::size_t row = 0; row < one.size(); ++row) CHECK(norm(one.force[row] - other.force[row]) < 1e-4);
    CHECK_THROWS_WITH(read_force(sample("forces/" + version + "-coefficient.dat"), {}),
                      Contains("--diameter"));
}

TEST_CASE("OpenFOAM's restarts are joined, and its moment is refused") {
    const Scratch scratch;
    const std::string file = GENERATE("1912-force.dat", "2412-force.dat", "2412-coefficient.dat");
    std::array<std::string, 2> parts;
    for (const std::string& line : split(contents(sample("forces/" + file)), '\n')) {
        const double time = parse_number(trim(line.substr(0, 5))).value_or(NAN);
        if (!(time > 60)) parts[0] += line + "\n";
        if (!(time <= 50)) parts[1] += line + "\n";
    }
    scratch.write("forces/0/force.dat", parts[0]);
    scratch.write("forces/50/force.dat", parts[1]);
    harness::ImportOptions options = stream_in_si;
    options.join = true;
    const harness::Evidence joined = read_force(scratch / "forces", options);
    CHECK(joined.histories.front().size() == 102);
    CHECK(last_drag(joined) == last_drag(read_force(sample("forces/" + file), stream_in_si)));

    std::string moment = contents(sample("forces/2412-force.dat"));
    moment.replace(0, 7, "# Moment");
    CHECK_THROWS_WITH(read_force(scratch.write("moment.dat", moment), stream_in_si), Contains("force.dat"));
}

TEST_CASE("a force is read by its usual names, along any axis and in any unit") {
    const Scratch scratch;
    const auto [header, row, unit] = GENERATE(table<std::string, std::string, double>({
        {"t,fx,fy,fz", "{0},{2},0,{1}", unit_force},
        {"time Force_X Force_Y Force_Z", "{0} {1} 0 {2}", unit_force},
        {"t [s];Fx [mN];Fy [mN];Fz [mN]", "{0};0;{1};{2}", 1000 * unit_force},
        {"Time,drag,lift", "{0},{1},{2}", unit_force},
        {"t Cd Cl", "{0} {1} {2}", 1},
        {"t Cx Cy Cz", "{0} {1} {2} 0", 1},
        {"# Forces\n# Time forces(pressure viscous) moments(pressure viscous)",
         "{0} (({1} 0 0) ({1} 0 {2})) ((9 9 9) (9 9 9))", 0},
        {"# Forces\n# Time forces(pressure viscous porous) moment(pressure viscous porous)",
         "{0} (({1} {2} 0) (0 0 0) (0 0 0)) ((9 9 9) (9 9 9) (9 9 9))", unit_force},
    }));
    const bool in_halves = unit == 0;
    const harness::Evidence evidence =
        read_force(scratch.write("force.txt", force_table(header, row, in_halves ? unit_force / 2 : unit)),
                   stream_in_si);
    CAPTURE(header);
    CHECK_THAT(last_drag(evidence), WithinRel(1.1, 1e-6));
    CHECK_THAT(horizontal(evidence.histories.front().force.back()), WithinRel(in_halves ? 0.03 : 0.06, 1e-6));
    CHECK_THAT(evidence.histories.front().time.back(), WithinRel(1.5 * 0.05 / 0.002, 1e-9));
}

TEST_CASE("the sense and the unit of a force are never guessed, but hinted at") {
    const Scratch scratch;
    const auto notes = [&](double unit, const harness::ImportOptions& options) {
        const harness::Evidence evidence =
            read_force(scratch.write("f.csv", force_table("t,fx,fy,fz", "{0},{1},{2},0", unit)), options);
        CHECK(std::abs(last_drag(evidence) - 1.1) > 0.5);
        return join(evidence.notes, " ");
    };
    CHECK_THAT(notes(-unit_force, stream_in_si), Contains("--up=-x"));
    CHECK_THAT(notes(unit_force, {}), Contains("--inflow"));
    CHECK_THAT(notes(unit_force, {.inflow = 0.05, .diameter = 0.002, .fields = {.fluid_density = 1}}),
               Contains("--fluid-density"));
    CHECK_THAT(notes(1, {}), Contains("coefficients"));
    CHECK_THROWS_WITH(notes(1, {.diameter = 0.002}), Contains("partly"));
}

TEST_CASE("the OpenFOAM plugin meshes, runs and is read, also as foamToVTK writes it", "[needs-openfoam]") {
    const Scratch scratch;
    const std::string manifest = SPHEREBENCH_SOURCE_DIR "/examples/plugins/openfoam/manifest.json";
    const Outcome outcome = run_program(scratch, {"run", "fixed-100", "--solver", manifest, "--resolution",
                                                  "10", "--require", "all", "--out", "out", "--json"});
    CHECK(outcome.status == 0);
    CHECK_THAT(measured(outcome.run(), "C_D"), WithinRel(1.0882, 0.04));
    CHECK_THAT(measured(outcome.run(), "L_r"), WithinRel(0.8692, 0.05));

    const Path foam_case = scratch / "out/fixed-100-openfoam-10/case";
    const std::string to_vtk = "import solver; solver.run(solver.Path(), 'foamToVTK', '-latestTime')";
    REQUIRE(execute(foam_case, {"env", "PYTHONPATH=" + Path(manifest).parent_path().string(), "python3", "-B",
                                "-c", to_vtk})
                .status == 0);
    for (const char* field : {"120", "VTK/case_120.vtm", "VTK/case_120/internal.vtu"}) {
        const Outcome checked =
            run_program(scratch, {"check", foam_case / "postProcessing/forces/0/force.dat", "--case",
                                  "fixed-100", "--field", foam_case / field, "--json"});
        CAPTURE(field, checked.err);
        CHECK_THAT(measured(checked.run(), "L_r"), WithinRel(measured(outcome.run(), "L_r"), 0.005));
    }
    CHECK(run_program(scratch, {"run", "A", "--solver", manifest}).status == 2);
}
