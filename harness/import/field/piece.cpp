#include "spherebench/harness/import/field/piece.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

using metrics::Mesh;
using metrics::Vec3;

Extent to_extent(const std::vector<double>& numbers, const std::string& file) {
    Extent extent{};
    std::array<double, 3> nodes{};
    for (std::size_t i = 0; i < 6; ++i) {
        if (!(std::abs(numbers[i]) < 2e9) || numbers[i] != std::floor(numbers[i]))
            throw InputError(
                "{}: its extent holds {:g}, but an index must be a whole number within the limit of 2e9. "
                "Correct it",
                file, numbers[i]);
        extent[i] = static_cast<long>(numbers[i]);
        if (i % 2 == 1) nodes[i / 2] = static_cast<double>(nodes_along(extent, i / 2));
    }
    if (std::max({nodes[0], nodes[1], nodes[2]}) > limit::nodes_along_an_axis ||
        nodes[0] * nodes[1] * nodes[2] > limit::nodes) {
        throw InputError(
            "{}: declares {:g} x {:g} x {:g} nodes, over the limit of {} along an axis or {} in all. Write "
            "the part around the sphere and its wake",
            file, nodes[0], nodes[1], nodes[2], limit::nodes_along_an_axis, limit::nodes);
    }
    return extent;
}

Extent extent_of_nodes(double x, double y, double z, const std::string& file) {
    return to_extent({0, x - 1, 0, y - 1, 0, z - 1}, file);
}

std::size_t nodes_along(const Extent& extent, std::size_t axis) {
    return static_cast<std::size_t>(std::max(extent[2 * axis + 1] - extent[2 * axis] + 1, 0L));
}

std::size_t count_tuples(const Extent& extent, bool of_cells) {
    std::size_t count = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t nodes = nodes_along(extent, axis);
        count *= of_cells && nodes > 1 ? nodes - 1 : nodes;
    }
    return count;
}

void Piece::set_image(const Extent& range, const std::vector<double>& origin,
                      const std::vector<double>& spacing, const std::vector<double>& direction) {
    extent = range;
    pivot = {origin[0], origin[1], origin[2]};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (long i = range[2 * axis]; i <= range[2 * axis + 1]; ++i)
            nodes[axis].push_back(origin[axis] + spacing[axis] * static_cast<double>(i));
    }
    for (std::size_t i = 0; i < direction.size(); ++i) {
        if (!(std::abs(direction[i] - (i % 4 == 0 ? 1 : 0)) < 1e-7)) turn = direction;
    }
}

void Piece::set_points(const Numbers& coordinates, std::size_t dimensions) {
    const std::size_t count =
        as_count(static_cast<double>(coordinates.count) / static_cast<double>(dimensions), limit::nodes,
                 file + ": the number of points");
    Mesh& target = mesh.emplace();
    std::array<double, 3> point{};
    std::size_t axis = 0;
    coordinates.stream([&](std::span<const double> batch) {
        target.points.reserve(count);
        for (const double value : batch) {
            if (!(std::abs(value) < 1e15))
                refuse_mesh(fmt::format("point {} has the coordinate {}", target.points.size(), value));
            point[axis++] = value;
            if (axis < dimensions) continue;
            axis = 0;
            if (target.points.empty()) target.origin = {point[0], point[1], point[2]};
            target.points.push_back(metrics::shorten(Vec3{point[0], point[1], point[2]} - target.origin));
        }
    });
}

void Piece::set_curvilinear(const Extent& range) {
    extent = range;
    if (mesh->points.size() != count_tuples(range, false))
        refuse_mesh("its points do not match its dimensions");
    const std::size_t nx = nodes_along(range, 0);
    const std::size_t ny = nodes_along(range, 1);
    const std::size_t nz = nodes_along(range, 2);
    if (std::min({nx, ny, nz}) < 2) {
        const std::size_t row = nx > 1 ? nx : ny;
        for (std::size_t first = 0; first + row + 1 < mesh->points.size(); ++first) {
            if (first % row + 1 == row) continue;
            for (const std::size_t node : {first, first + 1, first + row + 1, first + row})
                mesh->nodes.push_back(static_cast<Mesh::Index>(node));
            mesh->types.push_back(Mesh::quadrilateral);
            mesh->starts.push_back(static_cast<Mesh::Index>(mesh->nodes.size()));
        }
        return;
    }
    const std::size_t cells = as_count(static_cast<double>(count_tuples(range, true)), limit::cells,
                                       file + ": the number of cells");
    mesh->types.assign(cells, Mesh::hexahedron);
    mesh->starts.reserve(cells + 1);
    mesh->nodes.reserve(8 * cells);
    for (std::size_t cell = 0; cell < cells; ++cell) {
        const std::size_t row = cell / (nx - 1);
        const std::size_t first = (row / (ny - 1) * ny + row % (ny - 1)) * nx + cell % (nx - 1);
        for (const std::size_t base : {first, first + nx * ny}) {
            for (const std::size_t node : {base, base + 1, base + nx + 1, base + nx})
                mesh->nodes.push_back(static_cast<Mesh::Index>(node));
        }
        mesh->starts.push_back(static_cast<Mesh::Index>(mesh->nodes.size()));
    }
}

void Piece::add_poly_cells(bool are_polygons, const std::vector<std::uint32_t>& starts,
                           const std::vector<std::uint32_t>& points) {
    const auto before = static_cast<Mesh::Index>(mesh->nodes.size());
    for (std::size_t cell = 1; cell < starts.size(); ++cell) {
        mesh->types.push_back(are_polygons ? Mesh::polygon : 0);
        mesh->starts.push_back(before + starts[cell]);
    }
    mesh->nodes.insert(mesh->nodes.end(), points.begin(), points.end());
}

void Piece::set_polyhedra(const std::function<void(std::size_t, std::vector<std::uint32_t>&)>& append) {
    const bool sound = mesh->starts.size() == mesh->types.size() + 1 &&
                       mesh->starts.back() <= mesh->nodes.size() &&
                       std::is_sorted(mesh->starts.begin(), mesh->starts.end());
    if (!sound) refuse_mesh("the offsets of its cells do not fit their types and nodes");
    std::vector<Mesh::Index> starts{0};
    std::vector<Mesh::Index> entries;
    for (std::size_t cell = 0; cell < mesh->types.size(); ++cell) {
        if (mesh->types[cell] == Mesh::polyhedron) {
            append(cell, entries);
        } else {
            const auto own = mesh->entries(cell);
            entries.insert(entries.end(), own.begin(), own.end());
        }
        if (entries.size() > limit::cell_entries) refuse_mesh("its cells list more nodes than the limit");
        starts.push_back(static_cast<Mesh::Index>(entries.size()));
    }
    mesh->starts = std::move(starts);
    mesh->nodes = std::move(entries);
}

void Piece::set_polyhedra(const std::vector<std::uint32_t>& cell_starts,
                          const std::vector<std::uint32_t>& faces,
                          const std::vector<std::uint32_t>& face_starts,
                          const std::vector<std::uint32_t>& points) {
    const auto item = [&](const std::vector<std::uint32_t>& starts, const std::vector<std::uint32_t>& list,
                          std::size_t index) {
        if (index + 1 >= starts.size() || starts[index] > starts[index + 1] ||
            starts[index + 1] > list.size())
            refuse_mesh("its polyhedra name faces that it does not list");
        return std::span(list).subspan(starts[index], starts[index + 1] - starts[index]);
    };
    const std::size_t most =
        2 * (points.size() + face_starts.size()) + mesh->types.size() + mesh->nodes.size();
    set_polyhedra([&](std::size_t cell, std::vector<std::uint32_t>& entries) {
        const auto own = item(cell_starts, faces, cell);
        entries.push_back(static_cast<std::uint32_t>(own.size()));
        for (const std::uint32_t face : own) {
            const auto corners = item(face_starts, points, face);
            entries.push_back(static_cast<std::uint32_t>(corners.size()));
            entries.insert(entries.end(), corners.begin(), corners.end());
            if (entries.size() > most) refuse_mesh("its faces belong to more than two cells");
        }
    });
}

void Piece::refuse_mesh(const std::string& problem) const {
    throw InputError("{}: its mesh cannot be used: {}. Write the field again", file, problem);
}

bool is_time(const std::string& array_name) {
    return contains({"time", "timevalue"}, lower_case(array_name));
}

void refuse_dataset(std::string_view kind, const std::string& file) {
    throw InputError(
        "{}: holds a dataset of the kind {}, which is not read. In ParaView, turn it into an unstructured "
        "grid and save that as .vtu",
        file, excerpt(kind));
}

}  // namespace spherebench::harness
