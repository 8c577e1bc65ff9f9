// Half planes and wedges, a lattice's density, and the files that DOLFINx and OpenFOAM wrote.
#include <fmt/core.h>

#include <random>

#include "fields/helpers.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/harness/import/field/probe.hpp"
#include "spherebench/harness/import/results/flags.hpp"
#include "spherebench/metrics/profiles.hpp"
#include "spherebench/metrics/recirculation.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;
using metrics::Vec3;

namespace {

/// The flow at Re = 100 in the files of write_revolved.py and of the fixture, with histories to go with them.
struct RoundFlows : Scratch {
    RoundFlows() {
        const char* const archive = SPHEREBENCH_SOURCE_DIR "/tests/fields/fixtures/codes.tar.xz";
        REQUIRE(execute(path(), {"tar", "-xf", archive}).status == 0);
        run_program(*this,
                    {"run", "fixed-100", "--solver", "axisymmetric", "--threads", "1", "--out", "out"});
        for (const Path& file : std::filesystem::recursive_directory_iterator(path() / "out")) {
            if (file.filename() == "snapshot-0001.h5") snapshot = file;
        }
        run_script(path(), "write_revolved.py", {snapshot});
        std::string drag = "t,Cd,Cl,Cs\n";
        std::string lift = drag;
        std::string fall = "t,x,y,z,u,v,w\n";
        for (int t = 0; t <= 80; ++t) {
            drag += fmt::format("{},1.088,0,0\n", t);
            lift += fmt::format("{},0.7,0.062,0\n", t);
            fall += fmt::format("{},0,0,{},0,0,-1\n", t, -t);
        }
        write("drag.csv", drag);
        write("lift.csv", lift);
        write("fall.csv", fall);
    }

    /// `options` are those of a manifest's import.
    std::unique_ptr<metrics::Flow> open(const std::string& field, const std::string& options,
                                        const std::string& history = "drag.csv") const {
        Evidence evidence;
        const ImportOptions given = read_import_options(Json::parse("{" + options + "}", "options"));
        const char* const name = history == "fall.csv" ? "A" : "fixed-100";
        add_existing_results({path() / history, given, {path() / field}},
                             expectation_of(*reference::find_case(name)), NAN, evidence);
        return evidence.fields.back().open();
    }

    /// The field of a fixed sphere along x, whose diameter and stream are in other units than the paper's.
    std::unique_ptr<metrics::Flow> open_scaled(const std::string& field, double diameter, double speed,
                                               FieldOptions options = {}) const {
        Evidence evidence;
        evidence.histories.push_back({.time = {0, 80}, .force = {{0, 0, 1}, {0, 0, 1}}});
        options.symmetry_axis = 0;
        add_fields({path() / field}, options,
                   {.dimensional = true, .length = diameter, .speed = speed, .inflow = 1, .is_fixed = true},
                   evidence);
        return evidence.fields.back().open();
    }

    Path snapshot;
};

const RoundFlows& round_flows() {
    static const RoundFlows written;
    return written;
}

constexpr const char* along_x = R"("axisymmetric": "x")";

double largest_cp_difference(const metrics::Flow& one, const metrics::Flow& other) {
    const metrics::Curve a = pressure_coefficient(one);
    const metrics::Curve b = pressure_coefficient(other);
    REQUIRE(a.rows() > 10);
    REQUIRE(a.rows() == b.rows());
    double worst = 0;
    for (std::size_t row = 0; row < a.rows(); ++row) {
        for (const int column : {1, 2}) {
            const double difference = std::abs(a.columns[column][row] - b.columns[column][row]);
            worst = std::max(worst, std::isnan(difference) ? HUGE_VAL : difference);
        }
    }
    return worst;
}

/// The largest error in the quadratic flow of write_planes.py, all around the axis and on it.
double error_of_plane(const Instant& instant, int axis, double swirl) {
    StoredField field = read_instant(instant, {.symmetry_axis = axis});
    const Vec3 along = metrics::unit_along(axis);
    // The sphere is out of the way.
    const Vec3 centre = field.data.particle_position = -5 * along;
    const metrics::MeshFlow plane(std::move(field.data));
    std::mt19937 engine(1);
    std::uniform_real_distribution<double> share(-1, 1);
    double worst = 0;
    for (int i = 0; i < 100; ++i) {
        const double a = 2 + 0.8 * share(engine);
        const Vec3 away = i % 10 * 0.13 * cross(along, {share(engine), share(engine), share(engine)});
        const Vec3 point = a * along + away;
        const Vec3 exact = (a * a + dot(away, away)) * along + a * away + 2 * swirl * cross(along, away);
        const double pressure =
            plane.pressure(field.revolution.value().onto_plane(point) - centre).value_or(NAN);
        const double error = norm(Probe(plane.data(), field.revolution).velocity(point) - exact) +
                             std::abs(pressure - a + dot(away, away));
        worst = std::max(worst, std::isnan(error) ? HUGE_VAL : error);
    }
    return worst;
}

}  // namespace

TEST_CASE("every format gives a quadratic flow from its half plane or wedge", "[fields]") {
    const Scratch scratch;
    run_script(scratch.path(), "write_planes.py");
    int count = 0;
    for (const Path& path : std::filesystem::directory_iterator(scratch.path())) {
        const std::string name = path.filename().string();
        if (name[1] != '-' || name == "x-refined") continue;
        CAPTURE(name);
        const double swirl = name.find("swirl") != std::string::npos ? 1 : 0;
        CHECK_NOTHROW(
            [&] { CHECK(error_of_plane(list_instants(path).back(), name[0] - 'x', swirl) < 1e-3); }());
        ++count;
    }
    CHECK(count > 40);
    CHECK(error_of_plane(list_instants(round_flows() / "y-dolfinx.xdmf").at(1), 1, 0) < 1e-3);
    CHECK_THROWS_WITH(
        read_instant(list_instants(scratch / "x-half-points.vtk")[0], {.symmetry_axis = 0}, {0, -1, 0}),
        Contains("does not touch the axis"));
}

TEST_CASE("one field gives the same L_r and c_p as a half plane, as a wedge and revolved", "[fields]") {
    const RoundFlows& files = round_flows();
    const std::array flows{open_snapshot(files.snapshot), files.open("plane.vtu", along_x),
                           files.open("wedge.vtu", along_x), files.open("revolved.vtu", R"("up": "x")")};
    // Johnson & Patel (1999) give 0.88.
    CHECK_THAT(measure_recirculation(*flows[0]).length, WithinRel(0.88, 0.02));
    for (std::size_t i = 1; i < flows.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            CAPTURE(i, j);
            CHECK_THAT(measure_recirculation(*flows[i]).length,
                       WithinRel(measure_recirculation(*flows[j]).length, 0.005));
            CHECK(largest_cp_difference(*flows[i], *flows[j]) < 0.01);
        }
    }
}

TEST_CASE("a falling sphere is found in a half plane, and a whole plane gives the same wake", "[fields]") {
    const RoundFlows& files = round_flows();
    const auto falling = files.open("falling.h5", R"("axisymmetric": "y")", "fall.csv");
    CHECK_THAT(falling->time, WithinAbs(40, 0.005));
    const auto whole = files.open("whole.h5", along_x);
    const auto exact = open_snapshot(files.snapshot);
    for (const metrics::Flow* flow : {falling.get(), whole.get()}) {
        CHECK(flow->provenance().doubt_of_place.empty());
        CHECK_THAT(measure_recirculation(*flow).length,
                   WithinRel(measure_recirculation(*exact).length, 0.005));
        CHECK(largest_cp_difference(*flow, *exact) < 0.06);
    }
}

TEST_CASE("a flat field or a wedge gets the flag that fits it, and a flow without an axis is refused",
          "[fields]") {
    const RoundFlows& files = round_flows();
    for (const char* name : {"plane.vtu", "wedge.vtu", "whole.h5", "wedge"}) {
        CAPTURE(name);
        CHECK_THROWS_WITH(files.open(name, ""), Contains("give --axisymmetric x"));
        CHECK_THROWS_WITH(files.open(name, R"("axisymmetric": "y")"), Contains("Give --axisymmetric x"));
    }
    CHECK_THROWS_WITH(files.open("falling.h5", "", "fall.csv"), Contains("give --axisymmetric y"));
    CHECK_THROWS_WITH(files.open("revolved.vtu", along_x), Contains("leave out --axisymmetric"));
    CHECK_THROWS_WITH(files.open("revolved.vtu", ""), Contains("--up=x"));
    CHECK_THROWS_WITH(files.open("backwards.h5", along_x), Contains("--up=-x"));
    CHECK_NOTHROW(files.open("backwards.h5", R"("axisymmetric": "x", "up": "-x")"));
    CHECK_THROWS_WITH(files.open("lopsided.h5", along_x), Contains("two sides of the axis"));
    const Outcome lifted = run_program(
        files, {"check", "lift.csv", "--case", "fixed-250", "--field", "plane.vtu", "--axisymmetric", "x"});
    CHECK(lifted.status == 2);
    CHECK_THAT(lifted.err, Contains("sideways force is 8.86%"));
}

TEST_CASE("OpenFOAM's wedge passes, although its last time folder has no U", "[fields]") {
    const RoundFlows& files = round_flows();
    REQUIRE(exists(files / "wedge/310/p"));
    REQUIRE_FALSE(exists(files / "wedge/310/U"));
    for (const char* name : {"wedge", "wedge-vtk/wedge_300.vtm"}) {
        const Outcome outcome = run_program(files, {"check", "drag.csv", "--case", "fixed-100", "--field",
                                                    name, "--axisymmetric", "x", "--json"});
        CAPTURE(name, outcome.err);
        CHECK(outcome.status == 0);
        CHECK_THAT(measured(outcome.run(), "L_r"), WithinRel(0.869, 0.04));  // The mesh is coarse.
    }
}

TEST_CASE("DOLFINx's functions of one time are one field, in one file or in two", "[fields]") {
    const RoundFlows& files = round_flows();
    for (const std::vector<Path>& paths :
         {std::vector{files / "dolfinx.xdmf"}, {files / "dolfinx-p.xdmf", files / "dolfinx-u.xdmf"}}) {
        Evidence evidence;
        evidence.histories.push_back({.time = {0, 3}, .velocity = {{0, 0, -1}, {0, 0, -1}}});
        // A small sphere, with the fluid's velocity at 2,3.5,0.7 for the ambient one.
        const Vec3 ambient{7.7, 10.25, 3.4};
        add_fields(paths,
                   {.sphere_position = Vec3{2, 3.5, 1},
                    .sphere_velocity = ambient - Vec3{0, 0, 1},
                    .ambient_velocity = ambient,
                    .fluid_density = 1},
                   {.length = 0.1, .speed = 0.1}, evidence);
        REQUIRE(evidence.fields.size() == 2);
        const std::unique_ptr<metrics::Flow> flow = evidence.fields.back().open();
        CHECK(flow->time == 2.5);
        CHECK(norm(flow->velocity({0, 0, 10}).value() - 10 * Vec3{9, 10.25, 6}) < 1e-3);
        CHECK_THAT(flow->pressure({0, 0, 10}).value(), WithinRel(100 * 13.0, 1e-5));
    }
}

TEST_CASE("a lattice's density is the pressure where its speed of sound is known", "[fields]") {
    const RoundFlows& files = round_flows();
    const auto plain = files.open("whole.h5", along_x);
    for (const char* name : {"lattice.h5", "lattice-excess.h5"}) {
        const auto flow = files.open_scaled(name, 24, 0.05);
        CHECK(flow->provenance().doubt_of_pressure.empty());
        CHECK(largest_cp_difference(*flow, *plain) < 0.002);
    }
    // A wrong density is measured as it is.
    const auto doubled = files.open_scaled("lattice-doubled.h5", 24, 0.05);
    CHECK(doubled->provenance().doubt_of_pressure.empty());
    CHECK(largest_cp_difference(*doubled, *plain) > 0.9);
    CHECK_FALSE(files.open_scaled("lattice-constant.h5", 24, 0.05)->pressure({0, 0, 1}));

    CHECK_THAT(files.open_scaled("lattice-si.h5", 0.002, 0.1)->provenance().doubt_of_pressure,
               Contains("--sound-speed"));
    const auto stated = files.open_scaled("lattice-si.h5", 0.002, 0.1, {.sound_speed = 2 / std::sqrt(3)});
    CHECK(stated->provenance().doubt_of_pressure.empty());
    CHECK(largest_cp_difference(*stated, *plain) < 0.002);
}
