// What single codes write in their own way, as their sources have it.
#include <fmt/core.h>

#include "fields/helpers.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/import/field/formats/foam_file.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;
using metrics::Vec3;

namespace {

std::unique_ptr<metrics::Flow> open_with(const Path& history, const Path& field,
                                         const ImportOptions& options) {
    Evidence evidence;
    add_existing_results({history, options, {field}}, expectation_of(*reference::find_case("B")), NAN,
                         evidence);
    return evidence.fields.back().open();
}

/// The fixture's mesh, with a uniform stream at the speed of B.csv.
struct UniformFoam : Scratch {
    UniformFoam() {
        const char* const archive = SPHEREBENCH_SOURCE_DIR "/tests/fields/fixtures/fields.tar.xz";
        REQUIRE(execute(path(), {"tar", "-xf", archive}).status == 0);
        write("foam-ascii/2.5/U",
              "FoamFile { class volVectorField; } internalField uniform (-0.1 -0.07 1.36);");
    }
    void set_scalar(const std::string& name, const std::string& dimensions, double value) const {
        write("foam-ascii/2.5/" + name,
              fmt::format("FoamFile {{ class volScalarField; }}\ndimensions {};\ninternalField uniform {};",
                          dimensions, value));
    }
    double pressure(std::optional<double> density) const {
        const FieldOptions fields{.sphere_position = Vec3{2, 3.5, 0.5},
                                  .sphere_velocity = Vec3{},
                                  .times = {150},
                                  .fluid_density = density};
        return open_with(sample("B.csv"), path() / "foam-ascii", {.fields = fields})
            ->pressure({0, 0, 1.5})
            .value();
    }
};

template <class Number>
std::string foam_list(const std::vector<Number>& numbers) {
    return fmt::format(
        "{}\n({})\n", numbers.size(),
        std::string(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)));
}

/// A uniform field in waLBerla's box for case B, with an array of each name.
std::string lattice_box(const std::vector<std::string>& scalars) {
    std::string text =
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 2 2\n"
        "ORIGIN 0 0 0\nSPACING 128 128 384\nPOINT_DATA 8\nVECTORS VelocityFromPDF float\n";
    for (int i = 0; i < 8; ++i) text += "0 0 0.101\n";
    for (const std::string& name : scalars) text += "SCALARS " + name + " float\n1 1 1 1 1 1 1 1\n";
    return text;
}

}  // namespace

TEST_CASE("OpenFOAM's pressure is divided by the density only if its dimensions are those of Pa",
          "[fields]") {
    const UniformFoam foam;
    for (const char* kinematic : {"[0 2 -2 0 0 0 0]", "[ 0 2 -2 0 0 ]", "[m^2 s^-2]"}) {
        foam.set_scalar("p", kinematic, 3);
        CHECK_THAT(foam.pressure(1000), WithinRel(3, 1e-6));
    }
    for (const char* pascal : {"[1 -1 -2 0 0 0 0]", "[kg m^-1 s^-2]"}) {
        foam.set_scalar("p", pascal, 3000);
        CHECK_THAT(foam.pressure(1000), WithinRel(3, 1e-6));
        CHECK_THROWS_WITH(foam.pressure({}), Contains("--fluid-density"));
    }
}

TEST_CASE("the holes of an overset mesh hold no flow, and its fringe does", "[fields]") {
    const UniformFoam foam;
    foam.set_scalar("cellTypes", "[0 0 0 0 0 0 0]", 1);
    CHECK(read_field(foam / "foam-ascii").data.velocity[0].cell_at({2, 3, 1}));
    foam.set_scalar("cellTypes", "[0 0 0 0 0 0 0]", 2);
    CHECK_THROWS_WITH(read_field(foam / "foam-ascii"), Contains("masked"));
}

TEST_CASE("a binary list of OpenFOAM.org has the width that its end shows", "[fields]") {
    const Scratch scratch;
    const auto open = [&](const std::string& lists) {
        return FoamFile(scratch.write("list", "FoamFile { format binary; class labelList; }\n" + lists), 0);
    };
    // 41 is the byte that closes a list, and stands where a list of the other width would end.
    const std::vector<std::uint32_t> labels{7, 8, 41, 9};
    CHECK(load<std::uint32_t>(open(foam_list<std::int64_t>({7, 8, 41, 9})).take_list(1, true)) == labels);
    CHECK(load<std::uint32_t>(open(foam_list(labels) + std::string(40, ')')).take_list(1, true)) == labels);
    const std::vector<float> values{1.5, 2.5, 3.5};
    CHECK(load<float>(open(foam_list(values)).take_list(1, false)) == values);
    CHECK(load<float>(open(foam_list<double>({1.5, 2.5, 3.5})).take_list(1, false)) == values);
}

TEST_CASE("waLBerla's series counts steps of numLBMSubCycles lattice steps", "[fields]") {
    const Scratch scratch;
    scratch.write("box.vtk", lattice_box({}));
    const Path series = scratch.write(
        "fluid_field.pvd",
        R"(<VTKFile type="Collection"><Collection><DataSet timestep="20000" file="box.vtk"/></Collection></VTKFile>)");
    const double unit = 24 / 0.074358333;
    ImportOptions options{.fields = {.sphere_position = Vec3{64, 64, 128}}};
    CHECK_THAT(open_with(sample("B_walberla"), series, options)->time, WithinRel(40000 / unit, 1e-4));
    options.fields.time_unit = 1;
    CHECK_THAT(open_with(sample("B_walberla"), series, options)->time, WithinRel(20000 / unit, 1e-4));
}

TEST_CASE("IAMReX's avg_pressure is the pressure", "[fields]") {
    const Scratch scratch;
    CHECK(read_field(scratch.write("box.vtk", lattice_box({"avg_pressure"}))).data.pressure);
    CHECK(read_field(scratch.write("box.vtk", lattice_box({"density", "avg_pressure"}))).pressure_unit ==
          PressureUnit::unstated);
}
