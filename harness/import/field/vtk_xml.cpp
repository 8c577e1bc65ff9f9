// parse_xml() of vtk_file.hpp. The only file that includes pugixml.
#include <algorithm>
#include <map>
#include <memory>
#include <pugixml.hpp>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/field/vtk_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness::vtk {
namespace {

using pugi::xml_node;

struct DepthCheck : pugi::xml_tree_walker {
    bool for_each(xml_node&) override { return depth() < limit::xml_depth; }
};

/// A parsed file, which its arrays share until they are loaded.
class Document {
public:
    Document(std::string_view text, std::string file_name) : name(std::move(file_name)) {
        parse(split_off_appendix(text), text);
        root = xml_.child("VTKFile");
        if (!root) refuse("it has no VTKFile element");
        packing_.header = {NumberType::natural, text_of(root, "header_type") == "UInt64" ? 8U : 4U,
                           text_of(root, "byte_order") == "BigEndian"};
        packing_.compressor = text_of(root, "compressor");
    }

    static std::string text_of(xml_node node, const char* attribute) {
        return node.attribute(attribute).value();
    }

    [[noreturn]] void refuse(const std::string& problem) const {
        throw InputError("{}: is not a whole VTK XML file: {}. Write or copy it again", name, problem);
    }

    std::vector<double> numbers(xml_node node, const char* attribute, std::size_t count,
                                const char* fallback = "") const {
        std::string_view text = node.attribute(attribute).as_string(fallback);
        return take_numbers<double>(text, count, fmt::format("{}: {} of {}", name, attribute, node.name()));
    }

    long whole(double value, const char* what, double least, double most) const {
        if (!(value >= least && value <= most) || value != std::floor(value))
            refuse(fmt::format("{} is {:g}, beyond the limits of {:g} and {:g}", what, value, least, most));
        return static_cast<long>(value);
    }

    template <class Real>
    std::vector<Real> load(xml_node array, std::size_t count) const {
        const std::string place = fmt::format("{}: the array {}", name, excerpt(text_of(array, "Name")));
        const std::string format = lower_case(text_of(array, "format"));
        std::string_view data = array.child_value();
        if (format == "ascii") {
            std::vector<Real> values = take_numbers<Real>(data, count, place);
            if (!take_word(data).empty())
                throw InputError("{} has more values than its grid. Check its extent and components", place);
            return values;
        }
        Packing packing = packing_;
        if (format == "appended") {
            const double offset = numbers(array, "offset", 1).front();
            data = appendix_.substr(whole(offset, "an offset", 0, static_cast<double>(appendix_.size())));
            packing.base64 = text_of(root.child("AppendedData"), "encoding") != "raw";
        } else if (format != "binary") {
            refuse("an array's format is not ascii, binary or appended");
        }
        const NumberType type = number_type(text_of(array, "type"));
        std::vector<Real> values;
        append_binary(unpack(data, packing, count * type.bytes, place), type, values);
        return values;
    }

    std::string name;
    xml_node root;

private:
    /// Raw bytes are not XML, so the parser gets an empty AppendedData. Returns empty text if there is none.
    std::string split_off_appendix(std::string_view text) {
        const std::size_t tag = text.find("<AppendedData");
        const std::size_t mark = text.find('_', text.find('>', tag));
        if (mark == std::string_view::npos) return "";
        appendix_ = text.substr(mark + 1);
        return std::string(text.substr(0, mark)) + "</AppendedData></VTKFile>";
    }

    void parse(const std::string& without_appendix, std::string_view text) {
        if (!without_appendix.empty()) text = without_appendix;
        const pugi::xml_parse_result result =
            xml_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!result) {
            const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
            refuse(fmt::format("line {}: {}", 1 + std::count(before.begin(), before.end(), '\n'),
                               result.description()));
        }
        DepthCheck check;
        if (!xml_.traverse(check))
            refuse(fmt::format("it nests deeper than the limit of {}", limit::xml_depth));
    }

    NumberType number_type(const std::string& word) const {
        const std::map<std::string, NumberType::Kind> kinds{
            {"Float", NumberType::real}, {"Int", NumberType::integer}, {"UInt", NumberType::natural}};
        for (const auto& [prefix, kind] : kinds) {
            for (std::size_t bytes = kind == NumberType::real ? 4 : 1; bytes <= 8; bytes *= 2) {
                if (word == prefix + std::to_string(8 * bytes))
                    return {kind, bytes, packing_.header.big_endian};
            }
        }
        refuse(excerpt(word) + " is not a known type of number");
    }

    pugi::xml_document xml_;
    std::string_view appendix_;
    Packing packing_;
};

using Shared = std::shared_ptr<const Document>;

/// The number of nodes along each axis, and the index of the first.
std::array<double, 3> read_extent(const Document& file, xml_node node, const char* attribute,
                                  std::array<long, 3>& start) {
    const std::vector<double> extent = file.numbers(node, attribute, 6);
    std::array<double, 3> counts{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        start[axis] = file.whole(extent[2 * axis], attribute, -1e9, 1e9);
        counts[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
    }
    return counts;
}

void read_nodes(const Document& file, xml_node element, const std::array<double, 3>& counts, Piece& piece) {
    const xml_node grid = element.parent();
    xml_node coordinates = element.child("Coordinates").child("DataArray");
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto count = static_cast<std::size_t>(counts[axis]);
        if (std::string_view(grid.name()) == "ImageData") {
            piece.nodes[axis] =
                even_nodes(file.numbers(grid, "Origin", 3, "0 0 0")[axis],
                           file.numbers(grid, "Spacing", 3, "1 1 1")[axis], piece.start[axis], count);
            continue;
        }
        if (!coordinates) file.refuse("a piece lacks its Coordinates");
        piece.nodes[axis] = file.load<double>(coordinates, count);
        coordinates = coordinates.next_sibling("DataArray");
    }
}

void add_piece(const Shared& file, xml_node element, Contents& contents) {
    Piece piece;
    const std::array<double, 3> counts = read_extent(*file, element, "Extent", piece.start);
    // A rank that holds no part of the grid writes an empty piece.
    if (std::any_of(counts.begin(), counts.end(), [](double count) { return count <= 0; })) return;
    count_tuples(counts, false, file->name);
    read_nodes(*file, element, counts, piece);
    for (const bool on_cells : {false, true}) {
        for (const xml_node array :
             element.child(on_cells ? "CellData" : "PointData").children("DataArray")) {
            const auto components = static_cast<std::size_t>(
                file->whole(file->numbers(array, "NumberOfComponents", 1, "1").front(), "NumberOfComponents",
                            1, limit::columns));
            const std::size_t count = components * count_tuples(counts, on_cells, file->name);
            piece.arrays.push_back({Document::text_of(array, "Name"), components, on_cells,
                                    [file, array, count] { return file->load<float>(array, count); }});
        }
    }
    contents.pieces.push_back(std::move(piece));
}

}  // namespace

Contents parse_xml(std::string_view text, const std::string& name) {
    const Shared file = std::make_shared<Document>(text, name);
    const std::string kind = Document::text_of(file->root, "type");
    if (kind == "Collection")
        throw InputError("{}: lists the files of a series. Give --field the files themselves", name);
    if (!contains({"ImageData", "RectilinearGrid", "PImageData", "PRectilinearGrid"}, kind))
        refuse_dataset(kind, name);
    const xml_node grid = file->root.child(kind.c_str());
    if (!grid) file->refuse("it has no element " + kind);
    std::array<long, 3> start{};
    const std::array<double, 3> whole = read_extent(*file, grid, "WholeExtent", start);
    if (whole[0] > 0) count_tuples(whole, false, name);
    require_aligned(file->numbers(grid, "Direction", 9, "1 0 0 0 1 0 0 0 1"), name);

    Contents contents;
    for (const xml_node array : grid.child("FieldData").children("DataArray")) {
        if (is_time(Document::text_of(array, "Name"))) contents.time = file->load<double>(array, 1).front();
    }
    std::size_t coordinates = 0;
    for (const xml_node element : grid.children("Piece")) {
        if (kind.starts_with('P')) {
            contents.sources.push_back(Document::text_of(element, "Source"));
            continue;
        }
        add_piece(file, element, contents);
        for (std::size_t axis = 0; axis < 3 && !contents.pieces.empty(); ++axis)
            coordinates += contents.pieces.back().nodes[axis].size();
        if (coordinates > limit::piece_coordinates)
            file->refuse("its pieces are past the limit of their size");
    }
    return contents;
}

}  // namespace spherebench::harness::vtk
