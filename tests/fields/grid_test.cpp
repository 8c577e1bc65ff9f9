#include <random>

#include "fields/helpers.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/metrics/profiles.hpp"
#include "spherebench/metrics/recirculation.hpp"
#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;
using metrics::Vec3;

namespace {

// The flow of write_fields.py: reversed in a ball of radius 0.8, 1.1 behind the sphere and 0.3 off its path.
const double exact_length = std::hypot(1.1, 0.3) + 0.8 - 0.5;
constexpr double diameter = 0.002;
const double speed = std::sqrt(0.5 * 9.81 * diameter);

/// The files of write_fields.py, and the history that goes with them.
struct VtkFiles : Scratch {
    VtkFiles() {
        run_script(path(), "write_fields.py");
        const Vec3 velocity{0.075, 1.3 - 1.356, -0.1};
        std::string text = "t x y z u v w\n";
        for (int row = 0; row < 220; ++row) {
            const double t = 0.3 + 0.5 * row;
            const Vec3 x = diameter * (Vec3{3.9, 3, 0.2} + (t - 100) * velocity);
            const Vec3 u = speed * velocity;
            text += fmt::format("{} {} {} {} {} {} {}\n", t * diameter / speed, x.x, x.y, x.z, u.x, u.y, u.z);
        }
        write("history.txt", text);
    }
};

const VtkFiles& vtk_files() {
    static const VtkFiles files;
    return files;
}

ImportOptions si_options() {
    return {.up = "y",
            .inflow = 1.3 * speed,
            .diameter = diameter,
            .gravity = 9.81,
            .fields = {.period = {4 * diameter, 0, 4 * diameter}, .fluid_density = 1000}};
}

std::unique_ptr<metrics::Flow> open_field(const Path& file, const ImportOptions& options = si_options()) {
    Evidence evidence;
    add_existing_results({vtk_files() / "history.txt", options, {file}},
                         expectation_of(*reference::find_case("B")), NAN, evidence);
    return evidence.fields.front().open();
}

std::string image(const std::string& extent, const std::string& inside) {
    return fmt::format(R"(<VTKFile type="ImageData"><ImageData WholeExtent="{0}"><Piece Extent="{0}">)"
                       "<PointData>{1}</PointData></Piece></ImageData></VTKFile>",
                       extent, inside);
}

}  // namespace

TEST_CASE("every format that VTK writes gives the analytic L_r and c_p, across a periodic edge", "[fields]") {
    int count = 0;
    for (const Path& file : std::filesystem::directory_iterator(vtk_files().path())) {
        if (file.extension().string().find("vt") == std::string::npos) continue;
        CAPTURE(file);
        const std::unique_ptr<metrics::Flow> flow = open_field(file);
        CHECK_THAT(measure_recirculation(*flow).length, WithinAbs(exact_length, 0.002));
        CHECK_THAT(flow->time, WithinAbs(100, 1e-3));
        // The pressure rises by 0.1 of the dynamic one with each diameter upwards.
        const double dynamic = (0.075 * 0.075 + 1.356 * 1.356 + 0.01) / 2;
        CHECK_THAT(flow->pressure({0, 0, 1}).value() - flow->pressure({0, 0, -1}).value(),
                   WithinRel(0.2 * dynamic, 1e-3));
        CHECK_FALSE(flow->stored_not_finite());
        const metrics::Curve cp = pressure_coefficient(*flow);
        CHECK_THAT(cp.columns[1][90] - cp.columns[1][0], WithinAbs(0.2 * (0.5 + 1.5 / 8), 0.025));
        ++count;
    }
    CHECK(count == 40);
}

TEST_CASE("a staggered HDF5 snapshot gives the analytic L_r", "[fields]") {
    const Vec3 relative{0.1, 0.075, -1.356};
    const Vec3 along = 1 / norm(relative) * relative;
    const Vec3 across = Vec3{0, 0, 1} - along.z * along;
    const Vec3 bubble = 0.3 / norm(across) * across - 1.1 * along;
    const Scratch scratch;
    Hdf5Writer file(scratch / "flow.h5");
    protocol::write_header(file, {.time = 100,
                                  .particle_position = {3.9, 0.2, 3},
                                  .particle_velocity = {relative.x, relative.y, relative.z},
                                  .period = {4, 4, 0}});
    for (int c = 0; c < 3; ++c) {
        const auto nodes = [&](int axis, int count) {
            std::vector<double> result(count);
            for (int i = 0; i < count; ++i) result[i] = (i + (axis == c ? 0 : 0.5)) / 8;
            return result;
        };
        const protocol::Axes axes{nodes(0, 32), nodes(1, 32), nodes(2, 48)};
        protocol::write_variable<float>(
            file, std::string(1, "uvw"[c]), axes, [&](std::size_t k, std::span<float> plane) {
                for (std::size_t n = 0; n < plane.size(); ++n) {
                    const Vec3 offset{std::remainder(axes.x[n % 32] - 3.9, 4),
                                      std::remainder(axes.y[n / 32] - 0.2, 4), axes.z[k] - 3};
                    plane[n] = static_cast<float>(
                        relative[c] * (1 - std::tanh(dot(offset - bubble, offset - bubble) - 0.64)));
                }
            });
    }
    file.commit();
    CHECK_THAT(measure_recirculation(*open_field(scratch / "flow.h5")).length,
               WithinAbs(exact_length, 0.002));
}

TEST_CASE("check judges L_r from a VTK field and the options that describe it", "[fields]") {
    const Outcome outcome = run_program(Scratch(), {"check",
                                                    vtk_files() / "history.txt",
                                                    "--case",
                                                    "B",
                                                    "--json",
                                                    "--field",
                                                    vtk_files() / "RectilinearGrid-cells.pvtr",
                                                    "--diameter",
                                                    "0.002",
                                                    "--gravity",
                                                    "9.81",
                                                    "--up",
                                                    "y",
                                                    "--inflow",
                                                    fmt::format("{}", 1.3 * speed),
                                                    "--period",
                                                    "0.008,0,0.008",
                                                    "--velocity-array",
                                                    "u,v,w",
                                                    "--sphere-position",
                                                    "0.0078,0.006,0.0004"});
    INFO(outcome.err);
    CHECK_THAT(measured(outcome.run(), "L_r"), WithinAbs(exact_length, 0.002));
    // Case B has 1.629.
    CHECK(status_of(outcome.run(), "L_r") == "fail");
    CHECK(status_of(outcome.run(), "u_pV") == "pass");
}

TEST_CASE("a field that does not fit its history is refused, with the option that would mend it",
          "[fields]") {
    const Path file = vtk_files() / "ImageData-cells-raw.vti";
    const auto with = [&](void (*change)(FieldOptions&)) {
        ImportOptions options = si_options();
        change(options.fields);
        return open_field(file, options);
    };
    CHECK_THROWS_WITH(with([](FieldOptions& o) { o.period = {}; }), Contains("--period"));
    CHECK_THROWS_WITH(with([](FieldOptions& o) { o.period = {4, 0, 4}; }), Contains("not one period"));
    CHECK_THROWS_WITH(with([](FieldOptions& o) { o.times = {9}; }), Contains("a field of this run"));
    CHECK_THROWS_WITH(with([](FieldOptions& o) { o.ambient_velocity = Vec3{}; }),
                      Contains("--ambient-velocity"));
    CHECK_THROWS_WITH(with([](FieldOptions& o) { o.velocity_arrays = {"U"}; }), Contains("\"Velocity\" (3)"));
    for (const char* name : {"refused/mesh.vtu", "refused/mesh.vtk"})
        CHECK_THROWS_WITH(open_field(vtk_files() / name), Contains("no cells with a volume"));
}

TEST_CASE("a VTK file past a limit, or at odds with itself, is refused", "[fields]") {
    const Scratch scratch;
    const std::string velocity =
        R"(<DataArray Name="U" NumberOfComponents="3" type="Float32" format="ascii">1 2 3</DataArray>)";
    std::string nested;
    for (int i = 0; i < 200'000; ++i) nested += i < 100'000 ? "<a>" : "</a>";
    const std::string legacy = "# vtk DataFile Version 3.0\n\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS ";
    const std::vector<std::pair<std::string, std::string>> cases{
        {image("0 9999 0 9999 0 9999", velocity), "over the limit"},
        {image("0 699 0 699 0 699", velocity), "after 3 of them comes nothing"},
        {image("0 3 0 3 0 3", nested), "nests deeper"},
        {R"(<VTKFile type="PImageData"><PImageData WholeExtent="0 3 0 3 0 3"><Piece Source="field"/></PImageData></VTKFile>)",
         "a second time"},
        {legacy + "70000 4 4\n", "over the limit"},
        {legacy + "700 700 700\nPOINT_DATA 343000000\nVECTORS U float\n", "ends within"},
        {"t,u,v,w\n", "neither"}};
    for (const auto& [text, cause] : cases)
        CHECK_THROWS_WITH(read_field(scratch.write("field", text), {}), Contains(cause));
}

TEST_CASE("a VTK file that is cut short anywhere before its last array ends is refused", "[fields]") {
    const Scratch scratch;
    std::mt19937 engine(5);
    for (const char* name :
         {"ascii.vtk", "binary.vtk", "base64.vti", "appended-lz4.vti", "raw.vti", "raw-lzma.vti"}) {
        const std::string whole = contents(vtk_files() / (std::string("ImageData-points-") + name));
        for (int i = 0; i < 4; ++i) {
            const std::size_t length = engine() % (whole.size() - 100);
            CAPTURE(name, length);
            CHECK_THROWS_AS(
                read_field(scratch.write("cut", whole.substr(0, length)), {.pressure_array = "p"}),
                InputError);
        }
    }
}
