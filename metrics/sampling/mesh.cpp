#include "spherebench/metrics/sampling/mesh.hpp"

namespace spherebench::metrics {
namespace {

using Index = Mesh::Index;

/// How far a point may lie outside a cell, as a share of its size: rounded coordinates leave cracks.
constexpr double crack = 2e-3;

struct Solid {
    std::size_t corners;
    /// As a polyhedron lists them, by the corners' places.
    std::vector<Index> faces;
};

const Solid tetrahedron{4, {4, 3, 0, 1, 2, 3, 0, 1, 3, 3, 1, 2, 3, 3, 0, 2, 3}};
const Solid voxel{
    8, {6, 4, 0, 1, 3, 2, 4, 4, 5, 7, 6, 4, 0, 1, 5, 4, 4, 2, 3, 7, 6, 4, 0, 2, 6, 4, 4, 1, 3, 7, 5}};
const Solid pyramid{5, {5, 4, 0, 1, 2, 3, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4}};

Solid prism(Index sides) {
    Solid solid{2 * sides, {sides + 2}};
    for (const Index base : {Index{0}, sides}) {
        solid.faces.push_back(sides);
        for (Index i = 0; i < sides; ++i) solid.faces.push_back(base + i);
    }
    for (Index i = 0; i < sides; ++i) {
        for (const Index entry : {Index{4}, i, (i + 1) % sides, sides + (i + 1) % sides, sides + i})
            solid.faces.push_back(entry);
    }
    return solid;
}

const std::array prisms{prism(3), prism(4), prism(5), prism(6)};

/// By VTK's type: linear, quadratic and Lagrange cells all list their corners first.
const auto solids = [] {
    std::array<const Solid*, 256> table{};
    for (const int type : {10, 24, 71}) table[type] = &tetrahedron;
    for (const int type : {14, 27, 37, 74}) table[type] = &pyramid;
    for (const int type : {13, 26, 31, 32, 73}) table[type] = &prisms[0];
    for (const int type : {12, 25, 29, 33, 72}) table[type] = &prisms[1];
    table[11] = &voxel;
    table[15] = &prisms[2];
    table[16] = &prisms[3];
    return table;
}();

bool is_flat(int type) {
    constexpr std::array of_higher_order{21, 22, 23, 28, 30, 34, 35, 36, 68, 69, 70, 75, 76, 77};
    return type < 10 || std::count(of_higher_order.begin(), of_higher_order.end(), type) > 0;
}

constexpr std::uint8_t pixel = 8;

/// The number of corners of a face of VTK's type with so many nodes; 0 for any other type.
std::size_t corners_of_face(int type, std::size_t nodes) {
    constexpr std::array triangles{5, 22, 34, 69, 76};
    constexpr std::array quadrilaterals{8, 9, 23, 28, 30, 70, 77};
    if (std::count(triangles.begin(), triangles.end(), type) > 0) return 3;
    if (std::count(quadrilaterals.begin(), quadrilaterals.end(), type) > 0) return 4;
    return type == Mesh::polygon ? std::max<std::size_t>(nodes, 3) : 0;
}

/// Of a solid cell that is no polyhedron.
std::size_t count_corners(const Mesh& mesh, std::size_t cell) {
    return mesh.normal ? corners_of_face(mesh.types[cell], mesh.entries(cell).size())
                       : solids[mesh.types[cell]]->corners;
}

bool lists_faces(std::span<const Index> list) {
    std::size_t faces = 0;
    std::size_t at = 1;
    for (; at < list.size() && list[at] >= 3; at += std::size_t{list[at]} + 1) ++faces;
    return at == list.size() && faces == list[0] && faces >= 4;
}

template <class Visit>
void for_corners(const Mesh& mesh, std::size_t cell, const Visit& visit) {
    const auto at = [&](Index point) { visit(widen(mesh.points[point])); };
    if (mesh.types[cell] == Mesh::polyhedron) return mesh.for_points(cell, at);
    for (const Index point : mesh.entries(cell).first(count_corners(mesh, cell))) at(point);
}

Vec3 middle_of(const Mesh& mesh, std::size_t cell) {
    Vec3 sum;
    double count = 0;
    for_corners(mesh, cell, [&](Vec3 corner) {
        sum = sum + corner;
        ++count;
    });
    return 1 / count * sum;
}

/// Calls `visit` with the triangles of a cell's surface, from `middle`. A face is a fan about its own middle.
template <class Visit>
void for_triangles(const Mesh& mesh, std::size_t cell, Vec3 middle, const Visit& visit) {
    const std::span<const Index> entries = mesh.entries(cell);
    const Solid* const solid = solids[mesh.types[cell]];
    const std::span<const Index> faces = solid != nullptr ? solid->faces : entries;
    for (std::size_t at = 1; at < faces.size(); at += faces[at] + 1) {
        const auto corner = [&](Index i) {
            const Index entry = faces[at + 1 + i];
            return widen(mesh.points[solid != nullptr ? entries[entry] : entry]) - middle;
        };
        const Index count = faces[at];
        if (count == 3) {
            visit(corner(0), corner(1), corner(2));
            continue;
        }
        Vec3 hub;
        for (Index i = 0; i < count; ++i) hub = hub + corner(i);
        hub = 1.0 / count * hub;
        Vec3 last = corner(count - 1);
        for (Index i = 0; i < count; ++i) {
            const Vec3 next = corner(i);
            visit(hub, last, next);
            last = next;
        }
    }
}

/// Calls `visit` with the two ends of each edge of a flat cell, measured from `middle`.
template <class Visit>
void for_edges(const Mesh& mesh, std::size_t cell, Vec3 middle, const Visit& visit) {
    const std::size_t count = count_corners(mesh, cell);
    const auto corner = [&](std::size_t i) {
        return widen(mesh.points[mesh.entries(cell)[mesh.types[cell] == pixel ? i ^ (i / 2) : i]]) - middle;
    };
    for (std::size_t i = 0; i < count; ++i) visit(corner(i), corner((i + 1) % count));
}

}  // namespace

std::string Mesh::defect() const {
    if (starts.size() != types.size() + 1 || starts[0] != 0 || starts.back() != nodes.size() ||
        !std::is_sorted(starts.begin(), starts.end())) {
        return "the offsets of its cells do not fit their types and nodes";
    }
    for (std::size_t cell = 0; cell < types.size(); ++cell) {
        const auto named = [&](const std::string& problem) {
            return "cell " + std::to_string(cell) + " " + problem;
        };
        const std::span<const Index> list = entries(cell);
        if (!is_solid(cell)) {
            if (is_flat(types[cell])) continue;
            return named("has the VTK type " + std::to_string(types[cell]) + ", which is not read");
        }
        if (list.size() > most_nodes_of_a_cell)
            return named("has more than the limit of " + std::to_string(most_nodes_of_a_cell) + " nodes");
        if (types[cell] == polyhedron ? !lists_faces(list) : list.size() < count_corners(*this, cell))
            return named("lacks nodes or faces");
        Index highest = 0;
        for_points(cell, [&](Index point) { highest = std::max(highest, point); });
        if (highest >= points.size())
            return named("names the point " + std::to_string(highest) + " of " +
                         std::to_string(points.size()));
    }
    return "";
}

bool Mesh::is_face(std::uint8_t type) {
    return corners_of_face(type, 0) > 0;
}

bool Mesh::is_solid(std::size_t cell) const {
    return normal ? is_face(types[cell]) : types[cell] == polyhedron || solids[types[cell]] != nullptr;
}

bool Mesh::has_solid() const {
    for (std::size_t cell = 0; cell < types.size(); ++cell) {
        if (is_solid(cell)) return true;
    }
    return false;
}

Bounds Mesh::bounds(std::size_t cell) const {
    Bounds box;
    for_corners(*this, cell, [&](Vec3 corner) { box.add(corner); });
    return box.widened(crack / 2 * box.size());
}

Vec3 Mesh::centroid(std::size_t cell) const {
    const Vec3 middle = middle_of(*this, cell);
    Vec3 moment;
    double volume = 0;
    if (normal) {
        const auto thickness = [&](Vec3 step) {
            return widens_along ? std::abs((middle + step)[*widens_along]) : 1;
        };
        for_edges(*this, cell, middle, [&](Vec3 a, Vec3 b) {
            // The integrals over a triangle of a thickness that is linear in it.
            const double area = norm(cross(a, b));
            const double sum = thickness({}) + thickness(a) + thickness(b);
            moment = moment + area * ((sum + thickness(a)) * a + (sum + thickness(b)) * b);
            volume += area * sum;
        });
        return volume > 0 ? middle + 1 / (4 * volume) * moment : middle;
    }
    for_triangles(*this, cell, middle, [&](Vec3 a, Vec3 b, Vec3 c) {
        const double part = std::abs(dot(a, cross(b, c)));
        moment = moment + part * (a + b + c);
        volume += part;
    });
    return volume > 0 ? middle + 1 / (4 * volume) * moment : middle;
}

CellShape Mesh::shape(std::size_t cell) const {
    const Vec3 middle = middle_of(*this, cell);
    CellShape sum;
    double count = 0;
    for_corners(*this, cell, [&](Vec3 corner) {
        const auto [x, y, z] = corner - middle;
        sum = {sum.xx + x * x, sum.yy + y * y, sum.zz + z * z,
               sum.xy + x * y, sum.xz + x * z, sum.yz + y * z};
        ++count;
    });
    for (double* entry : {&sum.xx, &sum.yy, &sum.zz, &sum.xy, &sum.xz, &sum.yz}) *entry *= 4 / count;
    return sum;
}

bool Mesh::holds(std::size_t cell, Vec3 point) const {
    if (!bounds(cell).holds(point)) return false;
    const Vec3 middle = middle_of(*this, cell);
    const Vec3 step = point - middle;
    bool inside = false;
    if (normal) {
        for_edges(*this, cell, middle, [&](Vec3 a, Vec3 b) {
            const double of_a = cross(step, b)[*normal] / cross(a, b)[*normal];
            const double of_b = cross(a, step)[*normal] / cross(a, b)[*normal];
            inside |= of_a > -crack && of_b > -crack && of_a + of_b < 1 + crack;
        });
        return inside;
    }
    for_triangles(*this, cell, middle, [&](Vec3 a, Vec3 b, Vec3 c) {
        // The point's weights on the three corners, in the tetrahedron that they make with the middle.
        const Vec3 shares = 1 / dot(a, cross(b, c)) *
                            Vec3{dot(step, cross(b, c)), dot(step, cross(c, a)), dot(step, cross(a, b))};
        inside |= shares.x > -crack && shares.y > -crack && shares.z > -crack &&
                  shares.x + shares.y + shares.z < 1 + crack;
    });
    return inside;
}

}  // namespace spherebench::metrics
