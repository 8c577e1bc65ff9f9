// VTK's XML files: grids and meshes, their parallel forms, and the lists of blocks.
#include <map>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/vtk_binary.hpp"
#include "spherebench/harness/import/field/formats/xml_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using pugi::xml_node;
using Indices = std::vector<std::uint32_t>;

NumberType number_type(const XmlFile& file, const std::string& word, bool big_endian) {
    const std::map<std::string, NumberType::Kind> kinds{
        {"Float", NumberType::real}, {"Int", NumberType::integer}, {"UInt", NumberType::natural}};
    for (const auto& [prefix, kind] : kinds) {
        for (std::size_t bytes = kind == NumberType::real ? 4 : 1; bytes <= 8; bytes *= 2) {
            if (word == prefix + std::to_string(8 * bytes)) return {kind, bytes, big_endian};
        }
    }
    if (word == "Bit") return {NumberType::bit, 1};
    file.refuse(excerpt(word) + " is not a known type of number");
}

class VtkFile {
public:
    explicit VtkFile(const Path& path) : file_(std::make_shared<XmlFile>(path)), name_(path.string()) {
        if (!root_) file_->refuse("it has no VTKFile element");
    }

    void read(Assembly& assembly) const {
        const bool is_parallel = kind_.starts_with('P') && is_grid(kind_.substr(1));
        const bool is_list =
            contains({"vtkMultiBlockDataSet", "vtkMultiPieceDataSet", "vtkPartitionedDataSet",
                      "vtkPartitionedDataSetCollection", "vtkOverlappingAMR", "vtkNonOverlappingAMR",
                      "vtkHierarchicalBoxDataSet"},
                     kind_);
        if (assembly.skips_surfaces() && kind_.ends_with("PolyData")) return;
        if (!is_grid(kind_) && !is_parallel && !is_list) refuse_dataset(kind_, name_);
        if (!body_) file_->refuse("it has no element " + kind_);
        if (!text_of(body_, "WholeExtent").empty()) extent(body_, "WholeExtent");
        for (const xml_node owner : {body_, root_}) {
            for (const xml_node array : owner.child("FieldData").children("DataArray")) {
                if (is_time(text_of(array, "Name"))) assembly.state_time(load<double>(values(array, 1))[0]);
            }
        }
        if (is_list) return include_blocks(body_, assembly);
        for (const xml_node element : body_.children("Piece")) {
            if (!is_parallel) {
                assembly.add(piece(element));
            } else if (!text_of(element, "Source").empty()) {
                const bool has_extent = !text_of(element, "Extent").empty();
                assembly.include(file_->path, text_of(element, "Source"),
                                 has_extent ? std::optional(extent(element, "Extent")) : std::nullopt);
            }
        }
    }

private:
    static bool is_grid(const std::string& kind) {
        return contains({"ImageData", "RectilinearGrid", "StructuredGrid", "UnstructuredGrid", "PolyData"},
                        kind);
    }

    void include_blocks(xml_node parent, Assembly& assembly) const {
        for (const xml_node child : parent.children()) {
            if (const std::string source = text_of(child, "file"); !source.empty())
                assembly.include(file_->path, source);
            include_blocks(child, assembly);
        }
    }

    Extent extent(xml_node node, const char* attribute) const {
        return to_extent(file_->numbers(node, attribute, 6), name_);
    }

    Numbers values(xml_node array, std::size_t count) const {
        const std::string place = fmt::format("{}: the array {}", name_, excerpt(text_of(array, "Name")));
        const std::string format = lower_case(text_of(array, "format"));
        if (format == "ascii") return text_numbers(file_, array.child_value(), count, place, true);
        const auto stream = [file = file_, root = root_, array, count, place, format](const Sink& sink) {
            const bool big_endian = text_of(root, "byte_order") == "BigEndian";
            vtk::Packing packing{
                {NumberType::natural, text_of(root, "header_type") == "UInt64" ? 8U : 4U, big_endian},
                text_of(root, "compressor")};
            std::string_view data = array.child_value();
            if (format == "appended") {
                data = file->appendix.substr(file->count(array, "offset", file->appendix.size()));
                packing.base64 = text_of(root.child("AppendedData"), "encoding") != "raw";
            } else if (format != "binary") {
                file->refuse("an array is missing, or its format is not ascii, binary or appended");
            }
            // The pages that were read are given back as it goes, since a packed array may be most of the
            // file.
            std::size_t batches = 0;
            unpack(data, packing, number_type(*file, text_of(array, "type"), big_endian), count, place,
                   [&](std::span<const double> batch) {
                       sink(batch);
                       if (++batches % 2048 == 0) file->bytes->release();
                   });
            file->bytes->release();
        };
        return {count, place, stream};
    }

    Piece piece(xml_node element) const {
        Piece piece{name_};
        if (kind_ == "UnstructuredGrid") {
            read_mesh(element, piece);
        } else if (kind_ == "PolyData") {
            read_polygons(element, piece);
        } else {
            read_grid(element, piece);
        }
        for (const bool on_cells : {false, true}) {
            const std::size_t tuples = piece.extent ? count_tuples(*piece.extent, on_cells)
                                       : on_cells   ? piece.mesh->types.size()
                                                    : piece.mesh->points.size();
            for (const xml_node array :
                 element.child(on_cells ? "CellData" : "PointData").children("DataArray")) {
                const std::size_t components = file_->count(array, "NumberOfComponents", limit::columns, "1");
                piece.arrays.push_back(
                    {text_of(array, "Name"), components, on_cells, values(array, tuples * components)});
            }
        }
        return piece;
    }

    void read_grid(xml_node element, Piece& piece) const {
        const Extent range = piece.extent.emplace(extent(element, "Extent"));
        if (count_tuples(range, false) == 0) return;
        if (kind_ == "ImageData") {
            piece.set_image(range, file_->numbers(body_, "Origin", 3, "0 0 0"),
                            file_->numbers(body_, "Spacing", 3, "1 1 1"),
                            file_->numbers(body_, "Direction", 9, "1 0 0 0 1 0 0 0 1"));
        } else if (kind_ == "StructuredGrid") {
            piece.set_points(
                values(element.child("Points").child("DataArray"), 3 * count_tuples(range, false)));
            piece.set_curvilinear(range);
        } else {
            xml_node coordinates = element.child("Coordinates").child("DataArray");
            for (std::size_t axis = 0; axis < 3;
                 ++axis, coordinates = coordinates.next_sibling("DataArray")) {
                if (!coordinates) file_->refuse("a piece lacks its Coordinates");
                piece.nodes[axis] = load<double>(values(coordinates, nodes_along(range, axis)));
            }
        }
    }

    void read_polygons(xml_node element, Piece& piece) const {
        const std::size_t points = file_->count(element, "NumberOfPoints", limit::nodes);
        piece.mesh.emplace();
        if (points == 0) return;
        piece.set_points(values(element.child("Points").child("DataArray"), 3 * points));
        // In the order of the cells' values.
        for (const std::string kind : {"Verts", "Lines", "Polys", "Strips"}) {
            const std::size_t cells = file_->count(element, ("NumberOf" + kind).c_str(), limit::cells, "0");
            if (cells == 0) continue;
            const auto list = [&](const char* name, std::size_t count) {
                return values(element.child(kind.c_str()).find_child_by_attribute("DataArray", "Name", name),
                              count);
            };
            const Indices starts = load<std::uint32_t>(list("offsets", cells), {0});
            piece.add_poly_cells(kind == "Polys", starts,
                                 load<std::uint32_t>(list("connectivity", starts.back())));
        }
    }

    void read_mesh(xml_node element, Piece& piece) const {
        const std::size_t points = file_->count(element, "NumberOfPoints", limit::nodes);
        const std::size_t cells = file_->count(element, "NumberOfCells", limit::cells);
        piece.mesh.emplace();
        if (cells == 0) return;
        const auto find = [&](const char* name) {
            return element.child("Cells").find_child_by_attribute("DataArray", "Name", name);
        };
        const auto list = [&](const char* name, std::size_t count) {
            if (!find(name)) file_->refuse(fmt::format("its cells lack the array {}", name));
            return values(find(name), count);
        };
        piece.set_points(values(element.child("Points").child("DataArray"), 3 * points));
        metrics::Mesh& mesh = *piece.mesh;
        mesh.types = load<std::uint8_t>(list("types", cells));
        mesh.starts = load<std::uint32_t>(list("offsets", cells), {0});
        mesh.nodes = load<std::uint32_t>(list("connectivity", mesh.starts.back()));
        if (std::count(mesh.types.begin(), mesh.types.end(), metrics::Mesh::polyhedron) == 0) return;
        if (!find("polyhedron_offsets")) {
            const std::vector<double> ends = load<double>(list("faceoffsets", cells));
            const std::size_t length = as_count(*std::max_element(ends.begin(), ends.end()),
                                                limit::cell_entries, name_ + ": an offset of faces");
            return take_face_streams(ends, load<std::uint32_t>(list("faces", length)), piece);
        }
        // Since VTK 9.4. The number of faces is stated only by those that the cells name.
        const Indices cell_starts = load<std::uint32_t>(list("polyhedron_offsets", cells), {0});
        const Indices faces = load<std::uint32_t>(list("polyhedron_to_faces", cell_starts.back()));
        const std::size_t count =
            faces.empty() ? 0 : std::size_t{1} + *std::max_element(faces.begin(), faces.end());
        const Indices face_starts = load<std::uint32_t>(list("face_offsets", count), {0});
        piece.set_polyhedra(cell_starts, faces, face_starts,
                            load<std::uint32_t>(list("face_connectivity", face_starts.back())));
    }

    /// Each polyhedron's entries end at its offset, and start at that of the polyhedron before.
    static void take_face_streams(const std::vector<double>& ends, const Indices& faces, Piece& piece) {
        long start = 0;
        piece.set_polyhedra([&](std::size_t cell, Indices& entries) {
            if (!(ends[cell] >= static_cast<double>(start)))
                piece.refuse_mesh("the offsets of its faces do not ascend");
            const auto end = static_cast<long>(ends[cell]);
            entries.insert(entries.end(), faces.begin() + start, faces.begin() + end);
            start = end;
        });
    }

    SharedXml file_;
    std::string name_;
    xml_node root_ = file_->document.child("VTKFile");
    std::string kind_ = text_of(root_, "type");
    xml_node body_ = root_.child(kind_.c_str());
};

void read_xml(const Path& file, Assembly& assembly) {
    VtkFile(file).read(assembly);
}

}  // namespace

namespace format {
extern const FieldFormat vtk_xml{[](const Clues& clues) { return clues.mention("<vtkfile"); },
                                 one_instant<read_xml>};
}

}  // namespace spherebench::harness
