// AMReX's plotfiles: a Header, and for each level a list of boxes whose values stand in binary files.
#include <map>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// One of the text files, whose numbers stand among brackets and commas.
class Text {
public:
    explicit Text(const Path& file) : name(file.string()), text_(decode_text_file(file)), rest_(text_) {}

    [[noreturn]] void refuse(const std::string& problem) const {
        throw InputError(
            "{}: is incomplete or damaged as a file of an AMReX plotfile: {}. Write or copy it again", name,
            problem);
    }

    std::string line() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
        if (rest_.empty()) refuse("it ends early");
        const std::string_view text = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(text.size());
        return std::string(trim(text));
    }
    std::vector<double> numbers(std::size_t count) { return take_numbers(rest_, count, name); }
    std::size_t count(std::size_t most, const char* what) {
        return as_count(numbers(1)[0], most, fmt::format("{}: the number of {}", name, what));
    }
    /// Passes over all up to and with the text.
    void skip_past(std::string_view text) {
        if (rest_.find(text) == std::string_view::npos) refuse("it lacks " + excerpt(text));
        rest_.remove_prefix(rest_.find(text) + text.size());
    }

    const std::string name;

private:
    static std::string decode_text_file(const Path& file) {
        const FileBytes bytes(file, FileBytes::text);
        as_count(static_cast<double>(bytes.bytes().size()), 4 * limit::small_file_bytes,
                 file.string() + ": its size");
        std::string text(bytes.bytes());
        std::replace(text.begin(), text.end(), ',', ' ');
        return text;
    }

    const std::string text_;
    std::string_view rest_;
};

/// The nodes around the cells of a box. A box is its first cell, its last, and a zero for each axis if the
/// values are in the cells. In two dimensions the nodes are those of a flat grid.
Extent extent_of_box(const std::vector<double>& box, const std::string& file) {
    const std::size_t dimensions = box.size() / 3;
    std::vector<double> extent(6);
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        if (box[2 * dimensions + axis] != 0)
            throw InputError(
                "{}: holds values on faces or nodes. Write a plotfile with values at the centres of cells",
                file);
        extent[2 * axis] = box[axis];
        extent[2 * axis + 1] = box[dimensions + axis] + 1;
    }
    return to_extent(extent, file);
}

struct Level {
    std::vector<double> first_cell;
    std::vector<double> spacing;
    /// Of its list of boxes, without the ending _H.
    std::string path;
};

struct Header {
    explicit Header(const Path& path) : file(path) {
        Text text(path);
        text.line();
        for (std::size_t left = text.count(limit::columns, "variables"); left > 0; --left)
            variables.push_back(text.line());
        dimensions = text.count(3, "dimensions");
        if (dimensions < 2)
            throw InputError("{}: has {} dimensions. Give a field of two or three", text.name, dimensions);
        const auto vector = [&] {
            std::vector<double> numbers = text.numbers(dimensions);
            numbers.resize(3);
            return numbers;
        };
        time = text.numbers(1)[0];
        levels.resize(text.count(30, "levels") + 1);
        origin = vector();
        vector();
        // The ratios of refinement, of which some codes write too many.
        text.skip_past("((");
        for (Level& level : levels) level.first_cell = text.numbers(3 * dimensions);
        text.line();
        text.numbers(levels.size());
        for (Level& level : levels) level.spacing = vector();
        // 0 is Cartesian. 1 is cylindrical, with the radius as x and the axis as y.
        if (const double system = text.numbers(2)[0]; system != 0 && (system != 1 || dimensions != 2))
            throw InputError("{}: its coordinates are neither Cartesian nor (r, z), so it is not read",
                             text.name);
        for (Level& level : levels) {
            text.numbers(1);
            const std::size_t boxes = text.count(limit::pieces, "boxes");
            text.numbers(2 + 2 * dimensions * boxes);
            level.path = text.line();
        }
    }

    Path file;
    std::vector<std::string> variables;
    std::size_t dimensions = 3;
    double time = NAN;
    std::vector<double> origin;
    std::vector<Level> levels;
};

/// Takes a box's own header from its data: "FAB ((8, (layout)),(8, (order of bytes)))(box) components".
NumberType take_fab_header(std::string_view& data, Piece& piece, const Header& header) {
    std::string line(data.substr(0, std::min<std::size_t>(data.substr(0, 1000).find('\n'), 1000)));
    if (!line.starts_with("FAB") || line.size() == data.size())
        piece.refuse_mesh("a box does not start with FAB, as those of VisMF's version 1 do");
    data.remove_prefix(line.size() + 1);
    std::replace(line.begin(), line.end(), ',', ' ');
    std::string_view rest = std::string_view(line).substr(3);
    const std::string place = piece.file + ": a box's header";
    const double bytes = take_numbers(rest, 10, place).back();
    if (bytes != 4 && bytes != 8) piece.refuse_mesh("its numbers have neither 4 nor 8 bytes");
    const NumberType type{NumberType::real, static_cast<std::size_t>(bytes),
                          take_numbers(rest, static_cast<std::size_t>(bytes), place)[0] == 1};
    piece.extent = extent_of_box(take_numbers(rest, 3 * header.dimensions, place), piece.file);
    if (take_number(rest, place) != static_cast<double>(header.variables.size()))
        piece.refuse_mesh("a box does not have the variables of the Header");
    return type;
}

void read_level(const Header& header, const Level& level, Assembly& assembly) {
    const Path listing = listed_file(header.file, level.path + "_H");
    Text text(listing);
    text.numbers(3);
    text.line();
    std::vector<Extent> boxes(text.count(limit::pieces, "boxes"));
    text.numbers(1);
    for (Extent& box : boxes) box = extent_of_box(text.numbers(3 * header.dimensions), text.name);
    std::vector<double> origin = header.origin;
    for (std::size_t axis = 0; axis < 3; ++axis) origin[axis] -= level.first_cell[axis] * level.spacing[axis];

    std::map<std::string, SharedBytes> files;
    for (const Extent& box : boxes) {
        text.skip_past("FabOnDisk:");
        const std::string entry = text.line();
        std::string_view rest = entry;
        const std::string name(take_word(rest));
        const Path path = listed_file(listing, name);
        SharedBytes& file = files[name];
        if (!file) file = std::make_shared<FileBytes>(path, FileBytes::raw);
        Piece piece{path.string()};
        std::string_view data = file->bytes().substr(as_count(
            take_number(rest, text.name), file->bytes().size(), piece.file + ": the offset of a box"));
        const NumberType type = take_fab_header(data, piece, header);
        if (piece.extent != box) piece.owned = box;
        piece.set_image(*piece.extent, origin, level.spacing);
        const std::size_t cells = count_tuples(*piece.extent, true);
        for (const std::string& variable : header.variables) {
            piece.arrays.push_back(
                {variable, 1, true,
                 binary_numbers(file, data, type, cells, piece.file + ": " + excerpt(variable))});
            data.remove_prefix(std::min(type.size_of(cells), data.size()));
        }
        assembly.add(std::move(piece));
    }
}

Path header_of(const Path& path) {
    return path.filename() == "Header" ? path : path / "Header";
}

bool is_plotfile(const Clues& clues) {
    std::error_code unreachable;
    return is_regular_file(header_of(clues.path), unreachable);
}

std::vector<Instant> list_plotfile(const Path& path) {
    const Header header(header_of(path));
    const auto read = [header](Assembly& assembly) {
        for (const Level& level : header.levels) read_level(header, level, assembly);
    };
    return {{path.string(), header.time, read}};
}

}  // namespace

namespace format {
extern const FieldFormat amrex{is_plotfile, list_plotfile};
}

}  // namespace spherebench::harness
