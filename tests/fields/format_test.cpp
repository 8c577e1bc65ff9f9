#include <random>

#include "fields/helpers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;
using metrics::Vec3;

namespace {

/// The field of quadratic.py in every format: as VTK and h5py write it now, and the fixtures.
struct Files : Scratch {
    Files() {
        run_script(path(), "write_vtk.py");
        run_script(path(), "write_hdf5.py");
        REQUIRE(execute(path(), {"tar", "-xf", SPHEREBENCH_SOURCE_DIR "/tests/fields/fixtures/fields.tar.xz"})
                    .status == 0);
    }
};

const Files& files() {
    static const Files written;
    return written;
}

void check_quadratic(const Instant& instant, const FieldOptions& options = {}) {
    CAPTURE(instant.name);
    StoredField field = read_instant(instant, options);
    const double scale = std::isnan(field.time) ? 1 : field.time / 2.5;
    // The sphere is out of the way.
    const Vec3 centre = field.data.particle_position = {-5, 0, 0};
    const metrics::MeshFlow flow(std::move(field.data));
    std::mt19937 engine(1);
    std::uniform_real_distribution<double> share(0.001, 0.999);
    double worst = 0;
    for (int i = 0; i < 100; ++i) {
        const Vec3 point{1 + 2 * share(engine), 2 + 3 * share(engine), -1 + 4 * share(engine)};
        const auto [x, y, z] = point;
        const Vec3 velocity = flow.velocity(point - centre).value_or(Vec3{1e9});
        const double error =
            norm(velocity - scale * Vec3{x * y + z, y * y - x, z * x + 2}) +
            std::abs(flow.pressure(point - centre).value_or(1e9) - scale * (x + 2 * y + z * z));
        worst = std::max(worst, std::isnan(error) ? HUGE_VAL : error);
    }
    // Legacy ASCII has six digits.
    CHECK(worst < 1e-3);
    CHECK_FALSE(flow.stored_not_finite());
    for (const Vec3 outside :
         {Vec3{0.85, 3, 1}, {3.15, 3, 1}, {2, 1.7, 1}, {2, 5.3, 1}, {2, 3, -1.25}, {2, 3, 3.25}})
        CHECK_FALSE(flow.velocity(outside - centre));
}

}  // namespace

TEST_CASE("every format gives a quadratic field exactly within its mesh, and nothing outside", "[fields]") {
    int count = 0;
    for (const Path& path : std::filesystem::directory_iterator(files().path())) {
        // The other folders, and the heavy data of XDMF, are parts of these.
        if (path.extension() == ".h5" && exists(Path(path).replace_extension("xmf"))) continue;
        const std::string name = path.filename().string();
        if (is_directory(path) && !name.starts_with("foam-") && !name.starts_with("plt")) continue;
        DYNAMIC_SECTION(name) {
            for (const Instant& instant : list_instants(path)) check_quadratic(instant);
        }
        ++count;
    }
    CHECK(count > 80);
}

TEST_CASE("an OpenFOAM case is read by any of its paths, and as foamToVTK writes it", "[fields]") {
    files().write("foam-ascii/open.foam", "");
    files().write("foam-ascii/0/U", "FoamFile { class volVectorField; } internalField uniform $stream;");
    for (const char* name :
         {"foam-ascii", "foam-ascii/2.5/", "foam-ascii/open.foam", "foam-ranks/processor1/2.5",
          "foam-ranks/2.5", "foam-collated/processors2", "foamToVTK-xml/foam-ascii.vtm.series",
          "foamToVTK-xml/foam-ascii_0.vtm", "foamToVTK-xml/foam-ascii_0/internal.vtu",
          "foamToVTK-legacy/foam-ascii_0.vtk"}) {
        const std::vector<Instant> instants = list_instants(files() / name);
        REQUIRE(instants.size() == 1);
        check_quadratic(instants[0]);
        CHECK(read_instant(instants[0], {}).time == 2.5);
    }
    CHECK_THROWS_WITH(list_instants(files() / "foam-ascii/2.5/U"), Contains("Give its time folder"));
}

TEST_CASE("a series states its times, and so may a file", "[fields]") {
    for (const char* name : {"series.pvd", "series.vtu.series", "series.xdmf", "steps.vtkhdf"}) {
        const std::vector<Instant> instants = list_instants(files() / name);
        REQUIRE(instants.size() == 2);
        CHECK(instants[0].time == 1);
        CHECK(instants[1].time == 2.5);
    }
    for (const char* name :
         {"mixed-lz4.vtu", "mixed-51-Binary.vtk", "plain.h5", "transposed.h5", "raw.xmf", "plt00010"})
        CHECK(read_field(files() / name).time == 2.5);
}

TEST_CASE("a mesh that is cut short is refused, whichever of its files it is", "[fields]") {
    for (const auto& [field, part] : std::vector<std::pair<std::string, std::string>>{
             {"polyhedra-lz4.vtu", "polyhedra-lz4.vtu"},
             {"polyhedra-42-Binary.vtk", "polyhedra-42-Binary.vtk"},
             {"ranks.pvtu", "parts/1.vtu"},
             {"raw.xmf", "parts/values.raw"},
             {"series.xdmf", "parts/mesh.h5"},
             {"foam-ascii/2.5", "foam-ascii/2.5/U"},
             {"foam-ascii/2.5", "foam-ascii/constant/polyMesh/faces"},
             {"foam-binary", "foam-binary/constant/polyMesh/neighbour"},
             {"foam-gzip", "foam-gzip/2.5/p.gz"},
             {"foam-collated", "foam-collated/processors2/2.5/U"},
             {"plt00010", "plt00010/Header"},
             {"plt00010", "plt00010/Level_1/Cell_D_00000"}}) {
        const std::string whole = contents(files() / part);
        for (const double share : {0.0, 0.3, 0.6}) {
            CAPTURE(part, share);
            files().write(
                part, whole.substr(0, static_cast<std::size_t>(share * static_cast<double>(whole.size()))));
            CHECK_THROWS_AS(read_field(files() / field, {.pressure_array = "p"}), InputError);
        }
        files().write(part, whole);
    }
}

TEST_CASE("a mesh past a limit, or at odds with itself, is refused with the cause", "[fields]") {
    const Scratch scratch;
    const auto mesh = [](const char* counts) {
        return fmt::format(
            R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece {}/></UnstructuredGrid></VTKFile>)",
            counts);
    };
    const auto cell = [](const char* nodes, int type) {
        return fmt::format(
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n"
            "0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 {}\nCELL_TYPES 1\n{}\n",
            nodes, type);
    };
    const auto blocks = [](int next) {
        return fmt::format(
            R"(<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet><DataSet file="{}"/>)"
            "</vtkMultiBlockDataSet></VTKFile>",
            next);
    };
    for (int i = 0; i < 10; ++i) scratch.write(std::to_string(i), blocks(i + 1));
    const std::vector<std::pair<std::string, std::string>> cases{
        {mesh(R"(NumberOfPoints="8" NumberOfCells="200000001")"), "limit of 200000000"},
        {mesh(R"(NumberOfPoints="500000001" NumberOfCells="1")"), "limit of 500000000"},
        {cell("0 1 2 4", 10), "names the point 4 of 4"},
        {cell("0 1 2 3", 12), "lacks nodes"},
        {cell("0 1 2 3", 41), "type 41"},
        {cell("0 1 2 3", 9), "only surfaces"},
        {cell("0 1 2 3", 10), "--velocity-array"},
        {blocks(0), "deeper than the limit"},
        {blocks(77), "is missing"},
        {R"(<Xdmf><Domain><Grid Reference="/Xdmf/Domain/Grid"/></Domain></Xdmf>)", "past the limit"},
        {R"(<Xdmf><Domain><Grid><Topology Type="3DSMesh" Dimensions="999 999 999"/><Geometry/></Grid></Domain></Xdmf>)",
         "over the limit"},
        {R"(<VTKFile type="PolyData"><PolyData/></VTKFile>)", "no cells with a volume"},
        {R"(<VTKFile type="HyperTreeGrid"/>)", "save that as .vtu"}};
    for (const auto& [text, cause] : cases)
        CHECK_THROWS_WITH(read_field(scratch.write("field", text)), Contains(cause));
}

TEST_CASE("a format that is not read is named, with the way round", "[fields]") {
    const Scratch scratch;
    const std::string hdf5 = contents(files() / "planar.h5");
    for (const auto& [name, text, format] :
         std::vector<std::array<std::string, 3>>{{"flow.cgns", hdf5, "CGNS"},
                                                 {"flow.dat.h5", hdf5, "Fluent"},
                                                 {"flow", "CDF\x01", "NetCDF"},
                                                 {"flow", "#!TDV112", "Tecplot"},
                                                 {"sphere0.f00001", "#std 4 8 8 8", "Nek5000"},
                                                 {"flow.case", "FORMAT\ntype: ensight gold\n", "EnSight"}}) {
        CHECK_THROWS_WITH(read_field(scratch.write(name, text)), Contains(format) && Contains("ParaView"));
    }
}
