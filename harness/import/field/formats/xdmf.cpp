// XDMF 2 and 3, over HDF5, raw binary files or its own text: its grids, and their collections in space and
// time.
#include <set>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/xdmf_items.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Mesh;

struct CellKind {
    std::vector<std::string> names;
    /// As a mixed topology numbers it.
    std::uint32_t number;
    /// Zero where each cell states its own.
    std::uint32_t nodes;
    /// VTK's. It is 0 here for points and lines, and the linear type for a cell of higher order.
    std::uint8_t type;
};

constexpr std::uint8_t vtk_triangle = 5;

const std::vector<CellKind> cell_kinds{{{"polyvertex"}, 1, 0, 0},
                                       {{"polyline"}, 2, 0, 0},
                                       {{"polygon"}, 3, 0, Mesh::polygon},
                                       {{"triangle"}, 4, 3, vtk_triangle},
                                       {{"quadrilateral"}, 5, 4, Mesh::quadrilateral},
                                       {{"tetrahedron"}, 6, 4, Mesh::tetrahedron},
                                       {{"pyramid"}, 7, 5, Mesh::pyramid},
                                       {{"wedge"}, 8, 6, Mesh::wedge},
                                       {{"hexahedron"}, 9, 8, Mesh::hexahedron},
                                       {{"polyhedron"}, 16, 0, Mesh::polyhedron},
                                       {{"edge_3"}, 34, 3, 0},
                                       {{"quadrilateral_9", "quad_9"}, 35, 9, Mesh::quadrilateral},
                                       {{"triangle_6", "tri_6"}, 36, 6, vtk_triangle},
                                       {{"quadrilateral_8", "quad_8"}, 37, 8, Mesh::quadrilateral},
                                       {{"tetrahedron_10", "tet_10"}, 38, 10, Mesh::tetrahedron},
                                       {{"pyramid_13"}, 39, 13, Mesh::pyramid},
                                       {{"wedge_15"}, 40, 15, Mesh::wedge},
                                       {{"wedge_18"}, 41, 18, Mesh::wedge},
                                       {{"hexahedron_20", "hex_20"}, 48, 20, Mesh::hexahedron},
                                       {{"hexahedron_24", "hex_24"}, 49, 24, Mesh::hexahedron},
                                       {{"hexahedron_27", "hex_27"}, 50, 27, Mesh::hexahedron}};

/// Gives the mesh the cells of a list in which each follows its kind's number, unless all are of one `kind`.
void add_cells(Piece& piece, std::vector<std::uint32_t> list, const CellKind* kind) {
    Mesh& mesh = *piece.mesh;
    std::size_t at = 0;
    std::uint32_t kept = 0;
    const auto next = [&] {
        if (at == list.size()) piece.refuse_mesh("its last cell is cut off");
        return list[at++];
    };
    const auto keep = [&] { return list[kept++] = next(); };
    while (at < list.size()) {
        const CellKind* own = kind;
        if (kind == nullptr) {
            const auto found =
                std::find_if(cell_kinds.begin(), cell_kinds.end(),
                             [number = next()](const CellKind& one) { return one.number == number; });
            if (found == cell_kinds.end())
                piece.refuse_mesh(fmt::format("cell {} is of a kind that is not read", mesh.types.size()));
            own = &*found;
        }
        const bool has_faces = own->type == Mesh::polyhedron;
        for (std::uint32_t faces = has_faces ? keep() : 1; faces > 0; --faces) {
            for (std::uint32_t nodes = has_faces        ? keep()
                                       : own->nodes > 0 ? own->nodes
                                                        : next();
                 nodes > 0; --nodes)
                keep();
        }
        mesh.types.push_back(own->type);
        mesh.starts.push_back(kept);
    }
    list.resize(kept);
    mesh.nodes = std::move(list);
}

/// Reads the uniform grids of one instant.
class GridReader {
public:
    void read(const XdmfElement& grid, Assembly& assembly) {
        const XdmfElement topology = xml_.child(grid, "Topology");
        const std::string kind = topology.word({"TopologyType", "Type"});
        Piece piece{grid.file->path.string()};
        if (kind.starts_with("2d") || kind.starts_with("3d")) {
            read_structured(topology, xml_.child(grid, "Geometry"), piece);
        } else if (!read_unstructured(topology, xml_.child(grid, "Geometry"), piece)) {
            return;
        }
        for (const XdmfElement& attribute : xml_.children(grid, "Attribute")) {
            const std::string centre = attribute.word({"Center"}, "node");
            if (centre != "node" && centre != "cell") continue;
            const bool on_cells = centre == "cell";
            const std::size_t tuples = piece.extent ? count_tuples(*piece.extent, on_cells)
                                       : on_cells   ? piece.mesh->types.size()
                                                    : piece.mesh->points.size();
            const Numbers values = xml_.numbers(xml_.child(attribute, "DataItem"));
            const std::size_t stated = attribute.word({"AttributeType", "Type"}) == "vector" ? 3 : 1;
            piece.arrays.push_back({text_of(attribute.node, "Name"),
                                    tuples > 0 && values.count % tuples == 0 ? values.count / tuples : stated,
                                    on_cells, values});
        }
        assembly.add(std::move(piece));
    }

private:
    std::vector<Numbers> items(const XdmfElement& parent, std::size_t count) {
        std::vector<Numbers> found;
        for (const XdmfElement& item : xml_.children(parent, "DataItem")) found.push_back(xml_.numbers(item));
        if (found.size() != count)
            parent.file->refuse(
                fmt::format("a {} has {} data items for {}", parent.node.name(), found.size(), count));
        return found;
    }

    void read_points(const XdmfElement& geometry, Piece& piece) {
        const std::string layout = geometry.word({"GeometryType", "Type"}, "xyz");
        const std::size_t dimensions = layout == "xy" || layout == "x_y" ? 2 : 3;
        if (dimensions == 3 && layout != "xyz" && layout != "x_y_z")
            piece.refuse_mesh("its geometry " + excerpt(layout) + " does not fit its topology");
        piece.set_points(layout[1] == '_' ? interleaved(items(geometry, dimensions)) : items(geometry, 1)[0],
                         dimensions);
    }

    /// XDMF lists dimensions, origins and steps with z first, but coordinates with x first.
    void read_structured(const XdmfElement& topology, const XdmfElement& geometry, Piece& piece) {
        Shape shape = topology.lengths({"Dimensions", "NumberOfElements"});
        if (shape.size() == 2) shape.insert(shape.begin(), 1);
        if (shape.size() != 3) topology.file->refuse("a grid needs two or three Dimensions");
        const Extent extent = extent_of_nodes(static_cast<double>(shape[2]), static_cast<double>(shape[1]),
                                              static_cast<double>(shape[0]), piece.file);
        const auto list = [&](const Numbers& numbers, std::size_t count) {
            if (numbers.count != count) piece.refuse_mesh("its geometry does not match its dimensions");
            return load<double>(numbers);
        };
        const std::string layout = geometry.word({"GeometryType", "Type"});
        const std::size_t dimensions = layout.ends_with('z') || shape[0] > 1 ? 3 : 2;
        if (layout == "origin_dxdydz" || layout == "origin_dxdy") {
            const std::vector<Numbers> parts = items(geometry, 2);
            const auto from_x = [&](const Numbers& numbers) {
                std::vector<double> values = list(numbers, dimensions);
                std::reverse(values.begin(), values.end());
                values.resize(3);
                return values;
            };
            piece.set_image(extent, from_x(parts[0]), from_x(parts[1]));
        } else if (layout == "vxvyvz" || layout == "vxvy") {
            const std::vector<Numbers> parts = items(geometry, dimensions);
            piece.extent = extent;
            piece.nodes[2] = {0};
            for (std::size_t axis = 0; axis < dimensions; ++axis)
                piece.nodes[axis] = list(parts[axis], shape[2 - axis]);
        } else {
            read_points(geometry, piece);
            piece.set_curvilinear(extent);
        }
    }

    /// False for a grid of points or lines.
    bool read_unstructured(const XdmfElement& topology, const XdmfElement& geometry, Piece& piece) {
        const std::string name = topology.word({"TopologyType", "Type"});
        const auto kind = std::find_if(cell_kinds.begin(), cell_kinds.end(), [&](const CellKind& one) {
            return std::count(one.names.begin(), one.names.end(), name) > 0;
        });
        if (name != "mixed" && kind == cell_kinds.end())
            piece.refuse_mesh("its topology " + excerpt(name) + " is not read");
        if (name != "mixed" && kind->type == 0) return false;
        read_points(geometry, piece);
        std::optional<CellKind> own = name == "mixed" ? std::nullopt : std::optional(*kind);
        if (const Shape nodes = topology.lengths({"NodesPerElement"}); name == "polygon" && !nodes.empty())
            own->nodes = static_cast<std::uint32_t>(nodes[0]);
        add_cells(piece, load<std::uint32_t>(items(topology, 1)[0]), own ? &*own : nullptr);
        const Shape base = topology.lengths({"BaseOffset"});
        if (!base.empty() && base[0] > 0) {
            if (std::count(piece.mesh->types.begin(), piece.mesh->types.end(), Mesh::polyhedron) > 0)
                piece.refuse_mesh("polyhedra with a BaseOffset are not read");
            for (std::uint32_t& node : piece.mesh->nodes) node -= static_cast<std::uint32_t>(base[0]);
        }
        return true;
    }

    XdmfReader xml_;
};

/// Sorts a file's uniform grids by their times.
class Timeline {
public:
    explicit Timeline(const Path& path) {
        const XdmfElement domain = xml_.child(xml_.child(xml_.open(path), "Xdmf"), "Domain");
        const std::vector<double> times = times_of(domain, 1);
        for (const XdmfElement& grid : xml_.children(domain, "Grid"))
            add(grid, times.empty() ? NAN : times[0], 0);
    }

    /// The names of a grid's arrays.
    std::set<std::string> arrays_of(const XdmfElement& grid) {
        std::set<std::string> names;
        for (const XdmfElement& array : xml_.children(grid, "Attribute"))
            names.insert(text_of(array.node, "Name"));
        return names;
    }

    std::map<double, std::vector<XdmfElement>> timed;
    std::vector<XdmfElement> untimed;

private:
    /// None, the grid's own, or one for each of its `members`.
    std::vector<double> times_of(const XdmfElement& grid, std::size_t members) {
        const std::vector<XdmfElement> found = xml_.children(grid, "Time");
        if (found.empty()) return {};
        if (!text_of(found[0].node, "Value").empty())
            return found[0].file->numbers(found[0].node, "Value", 1);
        const Numbers listed = xml_.numbers(xml_.child(found[0], "DataItem"));
        as_count(static_cast<double>(listed.count), limit::instants, listed.place + ": the number of times");
        std::vector<double> times = load<double>(listed);
        if (found[0].word({"TimeType", "Type"}) != "hyperslab" || times.size() != 3) return times;
        std::vector<double> even(members);
        for (std::size_t i = 0; i < members; ++i) even[i] = times[0] + times[1] * static_cast<double>(i);
        return even;
    }

    void add(const XdmfElement& grid, double time, int depth) {
        if (depth > limit::xml_depth) grid.file->refuse("its grids nest past the limit");
        const std::vector<XdmfElement> members = xml_.children(grid, "Grid");
        const std::vector<double> times = times_of(grid, std::max<std::size_t>(members.size(), 1));
        const bool temporal = grid.word({"CollectionType"}) == "temporal";
        if (!times.empty() && !temporal) time = times[0];
        for (std::size_t i = 0; i < members.size(); ++i) {
            const std::size_t before = untimed.size();
            add(members[i], temporal && i < times.size() ? times[i] : time, depth + 1);
            if (temporal && members.size() > 1 && untimed.size() > before)
                grid.file->refuse("a grid of its temporal collection has no Time");
        }
        if (grid.word({"GridType"}, "uniform") == "uniform" && members.empty())
            (std::isnan(time) ? untimed : timed[time]).push_back(grid);
    }

    XdmfReader xml_;
};

std::vector<Instant> list_xdmf_times(const Path& path) {
    Timeline timeline(path);
    const auto instant_of = [&](const std::string& name, double time, const std::vector<XdmfElement>& grids) {
        // DOLFINx and FEniCS write a grid for each function.
        std::set<std::set<std::string>> kinds;
        for (const XdmfElement& grid : grids) kinds.insert(timeline.arrays_of(grid));
        std::vector<std::string> arrays;
        for (const std::set<std::string>& names : kinds)
            arrays.insert(arrays.end(), names.begin(), names.end());
        const auto read = [grids, has_parts = kinds.size() > 1](Assembly& assembly) {
            if (has_parts) assembly.expect_parts();
            for (const XdmfElement& grid : grids) GridReader().read(grid, assembly);
        };
        return Instant{name, time, read, arrays};
    };
    if (timeline.timed.empty()) return {instant_of(path.string(), NAN, timeline.untimed)};
    // Beside a series, a grid without a time is the mesh that its members share.
    std::vector<Instant> instants;
    instants.reserve(timeline.timed.size());
    for (const auto& [time, grids] : timeline.timed)
        instants.push_back(instant_of(
            timeline.timed.size() == 1 ? path.string() : fmt::format("{} at time {}", path.string(), time),
            time, grids));
    return instants;
}

}  // namespace

namespace format {
extern const FieldFormat xdmf{[](const Clues& clues) { return clues.mention("<xdmf"); }, list_xdmf_times};
}

}  // namespace spherebench::harness
