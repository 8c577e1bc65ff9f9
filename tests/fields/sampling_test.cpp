#include <random>

#include "helpers/catch.hpp"
#include "spherebench/metrics/flows/mesh_flow.hpp"

using namespace spherebench::metrics;

namespace {

using Field = std::function<double(Vec3)>;
using Map = std::function<Vec3(Vec3)>;

Vec3 unmoved(Vec3 point) {
    return point;
}

/// The cube from -1 to 1 in n cells a side, with shaken inner nodes, and then mapped.
Mesh shaken_cube(Mesh::Index n, bool tetrahedra, const Map& map) {
    std::mt19937 engine(n);
    std::uniform_real_distribution<double> shake(-0.2, 0.2);
    const auto place = [&](Mesh::Index i) { return 2 * (i + (i % n == 0 ? 0 : shake(engine))) / n - 1; };
    const Mesh::Index m = n + 1;
    Mesh mesh;
    for (Mesh::Index i = 0; i < m * m * m; ++i)
        mesh.points.push_back(shorten(map({place(i % m), place(i / m % m), place(i / m / m)})));
    using Cells = std::vector<std::vector<int>>;
    const Cells parts =
        tetrahedra ? Cells{{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}
                   : Cells{{0, 1, 3, 2, 4, 5, 7, 6}};
    for (Mesh::Index i = 0; i < n * n * n; ++i) {
        for (const std::vector<int>& part : parts) {
            for (const int bits : part)
                mesh.nodes.push_back(i % n + bits % 2 + m * (i / n % n + bits / 2 % 2) +
                                     m * m * (i / n / n + bits / 4));
            mesh.types.push_back(tetrahedra ? Mesh::tetrahedron : Mesh::hexahedron);
            mesh.starts.push_back(static_cast<Mesh::Index>(mesh.nodes.size()));
        }
    }
    return mesh;
}

MeshVariable on_mesh(const Mesh& mesh, bool on_cells, const Field& field) {
    MeshPatch patch{
        std::make_shared<SearchableMesh>(mesh, std::vector<Validity>(), std::vector<Validity>(), true),
        on_cells};
    for (std::size_t i = 0; i < (on_cells ? mesh.types.size() : mesh.points.size()); ++i)
        patch.values.push_back(
            static_cast<float>(field(on_cells ? mesh.centroid(i) : widen(mesh.points[i]))));
    return {1, {}, {patch}};
}

/// The cube from -half to half, with values in n cells a side.
GridPatch cube_of_cells(int n, double half, const Field& field) {
    GridPatch grid{.extent = {{-half, -half, -half}, {half, half, half}}, .on_cells = true};
    std::vector<double> x(n);
    for (int i = 0; i < n; ++i) x[i] = half * ((2 * i + 1.0) / n - 1);
    grid.sites = {x, x, x};
    for (int i = 0; i < n * n * n; ++i)
        grid.values.push_back(static_cast<float>(field({x[i % n], x[i / n % n], x[i / n / n]})));
    return grid;
}

MeshFlow flow_of(const MeshVariable& variable, Vec3 centre = {}) {
    return MeshFlow({{variable, variable, variable}, variable, centre, {}, 1, true});
}

std::vector<Vec3> points_in_cube() {
    std::mt19937 engine(7);
    std::uniform_real_distribution<double> within(-1, 1);
    std::vector<Vec3> points(400);
    for (Vec3& point : points) point = {within(engine), within(engine), within(engine)};
    return points;
}

double wave(Vec3 at) {
    return std::sin(2 * at.x + 1) * std::cos(1.5 * at.y) * std::exp(at.z);
}

/// Of wave(), over the whole mapped cube, with no sphere in it.
double rms_error(const MeshVariable& variable, const Map& map) {
    const Vec3 far{50, 0, 0};
    const MeshFlow flow = flow_of(variable, far);
    double sum = 0;
    for (const Vec3 point : points_in_cube())
        sum += std::pow(flow.pressure(map(point) - far).value_or(NAN) - wave(point), 2);
    return std::sqrt(sum / 400);
}

/// Makes the sphere's inside `solid`, and one site at `spot` NaN.
Field marked(double solid, Vec3 spot = {9, 9, 9}) {
    return [=](Vec3 at) { return norm(at) < 0.5 ? solid : norm(at - spot) < 0.09 ? NAN : wave(at); };
}

}  // namespace

TEST_CASE("sampling is of third order on shaken cells, also where they are stretched 50 to 1 and tilted",
          "[fields]") {
    const auto tilted = [](Vec3 at, double sine) {
        return Vec3{0.8 * at.x - sine * at.z, at.y, sine * at.x + 0.8 * at.z};
    };
    for (int kind = 0; kind < 8; ++kind) {
        const bool tetrahedra = kind % 2 == 1;
        const bool on_cells = kind / 2 % 2 == 1;
        const double stretch = kind < 4 ? 1 : 50;
        const Map map = [&](Vec3 at) { return tilted({at.x, at.y, at.z / stretch}, 0.6); };
        const Field field = [&](Vec3 at) {
            const Vec3 upright = tilted(at, -0.6);
            return wave({upright.x, upright.y, upright.z * stretch});
        };
        const double coarse = rms_error(on_mesh(shaken_cube(10, tetrahedra, map), on_cells, field), map);
        const double fine = rms_error(on_mesh(shaken_cube(20, tetrahedra, map), on_cells, field), map);
        CAPTURE(tetrahedra, on_cells, stretch, coarse, fine);
        CHECK(std::log2(coarse / fine) > 2.6);
        CHECK(fine < 2e-3);
    }
}

TEST_CASE("sampling is of third order across a change of level, and ignores covered cells", "[fields]") {
    const Field coarse = [](Vec3 at) {
        return std::max({std::abs(at.x), std::abs(at.y), std::abs(at.z)}) < 0.5 ? NAN : wave(at);
    };
    for (const int ratio : {2, 4}) {
        const auto levels = [&](int n) {
            return MeshVariable(1, {cube_of_cells(n, 1, coarse), cube_of_cells(n * ratio / 2, 0.5, wave)},
                                {});
        };
        // Within a cell of the face between the levels.
        const auto error = [&](int n) {
            const MeshFlow flow = flow_of(levels(n), {50, 0, 0});
            double sum = 0;
            for (const Vec3 point : points_in_cube()) {
                const Vec3 at{0.5 + 2 * point.x / n, 0.6 * point.y, 0.6 * point.z};
                sum += std::pow(flow.pressure(at - Vec3{50, 0, 0}).value_or(NAN) - wave(at), 2);
            }
            return std::sqrt(sum);
        };
        CAPTURE(ratio);
        CHECK(std::log2(error(16) / error(32)) > 2.6);
        CHECK_FALSE(flow_of(levels(16), {50, 0, 0}).stored_not_finite());
    }
}

TEST_CASE("what the sphere holds reaches no sample, on a mesh or a grid", "[fields]") {
    const Mesh mesh = shaken_cube(24, false, unmoved);
    for (int kind = 0; kind < 3; ++kind) {
        const auto variable = [&](double solid) {
            return kind < 2 ? on_mesh(mesh, kind == 1, marked(solid))
                            : MeshVariable(1, {cube_of_cells(24, 1, marked(solid))}, {});
        };
        const MeshFlow flow = flow_of(variable(1e6));
        const MeshFlow other = flow_of(variable(NAN));
        CHECK_FALSE(other.stored_not_finite());
        CHECK_FALSE(flow.velocity({0, 0.49, 0}));
        double worst = 0;
        for (const Vec3 point : points_in_cube()) {
            const Vec3 direction = 1 / norm(point) * point;
            const Vec3 at = (0.5 + 0.1 * std::abs(point.x)) * direction;
            REQUIRE(flow.pressure(at).value() == other.pressure(at).value());
            worst = std::max({worst, std::abs(*flow.pressure(at) - wave(at)),
                              std::abs(other.wall_pressure(direction).value() - wave(0.5 * direction)) / 3});
        }
        CAPTURE(kind);
        CHECK(worst < 0.02);
    }
}

TEST_CASE("a grid whose values run through the wall is sampled as a snapshot is", "[fields]") {
    const GridPatch grid = cube_of_cells(16, 1, wave);
    const GridVariable variable{grid.sites, [&](std::size_t i, std::size_t j, std::size_t k) {
                                    return grid.values[grid.index(i, j, k)];
                                }};
    const GridFlow snapshot({{variable, variable, variable}, variable});
    const MeshFlow flow = flow_of({1, {grid}, {}});
    for (const Vec3 point : points_in_cube())
        REQUIRE(flow.velocity(point).value().x == snapshot.velocity(point).value().x);
}

TEST_CASE("a NaN is found in any valid cell of the fluid, and not in a masked one or a ghost", "[fields]") {
    const Vec3 spot{0.875, -0.875, 0.625};
    const auto found = [](const MeshVariable& variable) { return flow_of(variable).stored_not_finite(); };
    for (const bool on_cells : {false, true})
        CHECK(norm(found(on_mesh(shaken_cube(16, true, unmoved), on_cells, marked(NAN, spot))).value() -
                   spot) < 0.09);
    GridPatch grid = cube_of_cells(8, 1, marked(NAN, spot));
    CHECK(norm(found({1, {grid}, {}}).value() - spot) == 0);
    for (const Validity mark : {Validity::masked, Validity::ghost}) {
        grid.validity.resize(grid.values.size());
        grid.validity[grid.index(7, 0, 6)] = mark;
        CHECK_FALSE(found({1, {grid}, {}}));
        CHECK_FALSE(flow_of({1, {grid}, {}}).velocity(spot));
    }
}
