#include "spherebench/harness/import/field/section.hpp"

#include <algorithm>

namespace spherebench::harness {
namespace {

using metrics::Bounds;
using metrics::Mesh;
using metrics::unit_along;
using metrics::Vec3;

/// Of the size of a piece: how far coordinates with six digits may lie off their plane.
constexpr double off_plane = 2e-5;
/// The tangent of half the angle of a wedge. One that is wider than 33 degrees is far from a round sector.
constexpr double widest_wedge = 0.3;
/// Of a wedge's thickness: how far a moving mesh may take a point off its two sides.
constexpr double off_wedge = 0.05;

Vec3 without(int axis, Vec3 vector) {
    return vector - vector[axis] * unit_along(axis);
}

Vec3 place_of(const Mesh& mesh, std::size_t point) {
    return mesh.origin + metrics::widen(mesh.points[point]);
}

/// Whether the mesh is flat at right angles to an axis, or one cell thick along it.
bool is_layer(const Mesh& mesh, const Bounds& box, int normal, double tolerance) {
    if (box.size()[normal] <= tolerance) return true;
    bool has_solid = false;
    for (std::size_t cell = 0; cell < mesh.types.size(); ++cell) {
        if (!mesh.is_solid(cell)) continue;
        if (mesh.bounds(cell).size()[normal] < box.size()[normal] - tolerance) return false;
        has_solid = true;
    }
    return has_solid;
}

/// One component of an array of vectors.
FieldArray component_of(FieldArray array, std::size_t component) {
    if (array.components > 1)
        array.values =
            strided(array.values, component, {array.values.count / array.components}, {array.components});
    array.components = 1;
    return array;
}

FieldArray zeros_like(FieldArray array) {
    array.values.stream = [source = array.values.stream](const Sink& sink) {
        source([&](std::span<const double> batch) { sink(std::vector<double>(batch.size())); });
    };
    return array;
}

/// The points of a cell on its front side or on the axis, in their order around that side.
std::vector<Mesh::Index> front_of(const Mesh& mesh, std::size_t cell, Vec3 along, Vec3 outwards) {
    std::vector<Mesh::Index> points;
    mesh.for_points(cell, [&](Mesh::Index point) { points.push_back(point); });
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    const auto seen = [&](Mesh::Index point) {
        const Vec3 at = metrics::widen(mesh.points[point]);
        return Vec3{dot(at, along), dot(at, outwards), dot(at, cross(along, outwards))};
    };
    Bounds box;
    for (const Mesh::Index point : points) box.add(seen(point));
    std::erase_if(points, [&](Mesh::Index point) { return seen(point).z < box.low.z + 0.4 * box.size().z; });
    Vec3 middle;
    for (const Mesh::Index point : points)
        middle = middle + 1 / static_cast<double>(points.size()) * seen(point);
    const auto angle = [&](Mesh::Index point) {
        return std::atan2(seen(point).y - middle.y, seen(point).x - middle.x);
    };
    std::sort(points.begin(), points.end(),
              [&](Mesh::Index a, Mesh::Index b) { return angle(a) < angle(b); });
    // A cell without a thickness may leave too few for a polygon.
    points.resize(std::max<std::size_t>(points.size(), 3), points.front());
    return points;
}

}  // namespace

Section::Section(int axis, Vec3 centre, Vec3 outwards, bool is_wedge)
    : plane_{axis, (axis + 1) % 3}, centre_(without(axis, centre)), is_wedge_(is_wedge) {
    if (std::abs(outwards[plane_.normal()]) > std::abs(outwards[plane_.radial]))
        plane_.radial = plane_.normal();
    const bool is_aligned = std::abs(outwards[plane_.normal()]) < off_plane;
    outwards_ = is_aligned ? unit_along(plane_.radial) : std::copysign(1, outwards[plane_.radial]) * outwards;
}

std::optional<Section> Section::of(const Piece& piece, int axis, Vec3 centre) {
    if (piece.mesh) return of_mesh(*piece.mesh, axis, centre);
    const int first = (axis + 1) % 3;
    const int normal =
        piece.nodes[first].size() < piece.nodes[3 - axis - first].size() ? first : 3 - axis - first;
    if (piece.nodes[normal].size() > 2 || piece.nodes[axis].size() < 2) return std::nullopt;
    return Section(axis, centre, unit_along(3 - axis - normal), false);
}

std::optional<Section> Section::of_mesh(const Mesh& mesh, int axis, Vec3 centre) {
    const auto off_axis = [&](std::size_t point) { return without(axis, place_of(mesh, point) - centre); };
    Bounds box;
    Vec3 farthest;
    for (std::size_t point = 0; point < mesh.points.size(); ++point) {
        box.add(place_of(mesh, point));
        if (norm(off_axis(point)) > norm(farthest)) farthest = off_axis(point);
    }
    const double reach = norm(farthest);
    const double tolerance = off_plane * (reach + norm(without(axis, centre)));
    if (!(box.size()[axis] > tolerance && reach > 0)) return std::nullopt;

    // The two sides of a wedge are at the least and the greatest angle from its farthest point.
    const Vec3 first = 1 / reach * farthest;
    const Vec3 second = cross(unit_along(axis), first);
    std::array<double, 2> slopes{};
    for (std::size_t point = 0; point < mesh.points.size(); ++point) {
        if (std::abs(dot(off_axis(point), first)) < reach / 2) continue;
        const double slope = dot(off_axis(point), second) / dot(off_axis(point), first);
        slopes = {std::min(slopes[0], slope), std::max(slopes[1], slope)};
    }
    const double middle = (std::atan(slopes[0]) + std::atan(slopes[1])) / 2;
    const double spread = std::tan(std::atan(slopes[1]) - middle);
    const Vec3 outwards = std::cos(middle) * first + std::sin(middle) * second;
    const auto is_on_a_side = [&](std::size_t point) {
        const double side = spread * std::abs(dot(off_axis(point), outwards));
        return std::abs(std::abs(dot(off_axis(point), cross(unit_along(axis), outwards))) - side) <=
               off_wedge * side + tolerance;
    };
    bool fits = spread < widest_wedge;
    for (std::size_t point = 0; fits && point < mesh.points.size(); ++point) fits = is_on_a_side(point);
    if (fits) return Section(axis, centre, outwards, spread > off_plane);

    int normal = (axis + 1) % 3;
    if (box.size()[3 - axis - normal] < box.size()[normal]) normal = 3 - axis - normal;
    if (!is_layer(mesh, box, normal, tolerance)) return std::nullopt;
    return Section(axis, centre, unit_along(3 - axis - normal), false);
}

Vec3 Section::outwards_at(const Piece& piece, bool on_cells, std::size_t site) const {
    if (!is_wedge_ || on_cells) return outwards_;
    const Vec3 way = without(plane_.axis, place_of(*piece.mesh, site) - centre_);
    // On the axis, rounding gives a point any direction.
    const double cosine = dot(way, outwards_) / norm(way);
    return std::abs(cosine) > 1 - widest_wedge ? std::copysign(1 / norm(way), cosine) * way : outwards_;
}

/// The radial velocity or the swirl, from the components along x, y and z.
FieldArray Section::turned(const Piece& piece, const std::vector<FieldArray>& components, bool is_swirl,
                           double sense) const {
    FieldArray result = components[plane_.radial];
    const FieldArray& other = components[plane_.normal()];
    if (other.on_cells != result.on_cells || other.values.count != result.values.count ||
        result.values.count != (result.on_cells ? piece.mesh->types.size() : piece.mesh->points.size()))
        piece.refuse_mesh("the components of its velocity do not have one value for each cell or point");
    const auto values = std::make_shared<std::vector<double>>(load<double>(result.values));
    const std::vector<double> across = load<double>(other.values);
    for (std::size_t site = 0; site < across.size(); ++site) {
        Vec3 direction = outwards_at(piece, result.on_cells, site);
        if (is_swirl) direction = sense * cross(unit_along(plane_.axis), direction);
        (*values)[site] =
            (*values)[site] * direction[plane_.radial] + across[site] * direction[plane_.normal()];
    }
    result.values.stream = [values](const Sink& sink) { sink(*values); };
    return result;
}

void Section::flatten_grid(Piece& piece) const {
    const int normal = plane_.normal();
    const auto move = [&](metrics::GridAxes& axes) {
        axes[normal] = {0};
        for (double& radius : axes[plane_.radial]) radius -= centre_[plane_.radial];
    };
    move(piece.nodes);
    for (FieldArray& array : piece.arrays) {
        if (array.sites) move(*array.sites);
    }
    Extent& extent = piece.extent.value();
    if (nodes_along(extent, normal) == 1) return;
    extent[2 * normal + 1] = extent[2 * normal];
    // The marks on the two layers of nodes no longer fit.
    for (FieldArray& array : piece.arrays) array.name = array.on_cells ? array.name : "";
}

void Section::flatten_mesh(Mesh& mesh, const metrics::Revolution& target, bool on_cells) const {
    const Vec3 along = unit_along(plane_.axis);
    if (mesh.has_solid()) {
        std::vector<Mesh::Index> starts{0};
        std::vector<Mesh::Index> nodes;
        for (std::size_t cell = 0; cell < mesh.types.size(); ++cell) {
            const bool is_solid = mesh.is_solid(cell);
            if (is_solid) {
                const std::vector<Mesh::Index> front = front_of(mesh, cell, along, outwards_);
                nodes.insert(nodes.end(), front.begin(), front.end());
            }
            starts.push_back(static_cast<Mesh::Index>(nodes.size()));
            mesh.types[cell] = is_solid ? Mesh::polygon : 0;
        }
        mesh.starts = std::move(starts);
        mesh.nodes = std::move(nodes);
    }
    // The values of a wedge's cells stand in its middle plane, and those of its points on its sides.
    for (std::size_t point = 0; point < mesh.points.size(); ++point) {
        const Vec3 way = without(plane_.axis, place_of(mesh, point) - centre_);
        const double ahead = dot(way, outwards_);
        const double radius = is_wedge_ && !on_cells ? std::copysign(norm(way), ahead) : ahead;
        mesh.points[point] =
            metrics::shorten(mesh.points[point][plane_.axis] * along + radius * unit_along(target.radial));
    }
    mesh.origin = mesh.origin[plane_.axis] * along;
    mesh.normal = target.normal();
    if (is_wedge_) mesh.widens_along = target.radial;
}

std::vector<std::optional<FieldArray>> Section::flatten(Piece& piece, int radial, const ArrayChoice& choice,
                                                        const std::vector<const FieldArray*>& sources) const {
    const metrics::Revolution target{plane_.axis, radial};
    if (!piece.mesh && radial != plane_.radial) piece.refuse_mesh("its pieces lie in different planes");
    if (!piece.mesh) flatten_grid(piece);

    std::vector<std::optional<FieldArray>> given;
    for (std::size_t i = 0; i < choice.velocity.size(); ++i) {
        for (std::size_t c = 0; c < choice.velocity[i]->components; ++c)
            given.push_back(sources[i] != nullptr ? std::optional(component_of(*sources[i], c))
                                                  : std::nullopt);
    }
    const bool is_cartesian = given.size() == 3 && !choice.is_cylindrical;
    // Which of them is along the axis, along the radius and around the axis.
    const int before_axis = plane_.radial < plane_.axis && !choice.is_cylindrical ? 1 : 0;
    const std::array order = is_cartesian ? std::array{plane_.axis, plane_.radial, plane_.normal()}
                                          : std::array{before_axis, 1 - before_axis, 2};
    if (given.size() == 2) given.push_back(given[0] ? std::optional(zeros_like(*given[0])) : std::nullopt);
    std::vector<std::optional<FieldArray>> flat(3);
    flat[target.axis] = given[order[0]];
    flat[target.radial] = given[order[1]];
    flat[target.normal()] = given[order[2]];
    if (is_cartesian && (is_wedge_ || outwards_[plane_.normal()] != 0) &&
        (given[order[1]] || given[order[2]])) {
        if (!given[0] || !given[1] || !given[2])
            piece.refuse_mesh("the components of its velocity are on different grids");
        const std::vector<FieldArray> components{given[0].value(), given[1].value(), given[2].value()};
        const double sense = cross(unit_along(target.axis), unit_along(radial))[target.normal()];
        flat[target.radial] = turned(piece, components, false, sense);
        flat[target.normal()] = turned(piece, components, true, sense);
    }
    if (choice.pressure != nullptr)
        flat.push_back(sources.back() != nullptr ? std::optional(*sources.back()) : std::nullopt);

    if (!piece.mesh) return flat;
    const auto is_on_cells = [](const FieldArray* array) { return array != nullptr && array->on_cells; };
    flatten_mesh(*piece.mesh, target, std::any_of(sources.begin(), sources.end(), is_on_cells));
    if (const std::string defect = piece.mesh->defect(); !defect.empty()) piece.refuse_mesh(defect);
    return flat;
}

}  // namespace spherebench::harness
