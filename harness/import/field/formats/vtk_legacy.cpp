// VTK's legacy files, in ASCII or binary: image, rectilinear, structured and unstructured grids, and
// polygons.
#include <map>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

class LegacyParser {
public:
    explicit LegacyParser(const Path& file)
        : file_(std::make_shared<FileBytes>(file, FileBytes::text)),
          rest_(file_->bytes()),
          name_(file.string()) {}

    void parse(Assembly& assembly) {
        while (take_line().empty() && !rest_.empty()) {
        }
        take_line();
        const std::string encoding = keyword();
        if (encoding != "ascii" && encoding != "binary") refuse("its third line must be ASCII or BINARY");
        binary_ = encoding == "binary";
        if (keyword() != "dataset") refuse("DATASET must follow its third line");
        const std::string_view kind = take_word(rest_);
        kind_ = lower_case(kind);
        if (assembly.skips_surfaces() && kind_ == "polydata") return;
        if (!contains(
                {"structured_points", "rectilinear_grid", "structured_grid", "unstructured_grid", "polydata"},
                kind_))
            refuse_dataset(kind, name_);

        for (std::string word = keyword(); !word.empty(); word = keyword()) {
            if (!read_grid(word) && !read_mesh(word) && !read_section(word) && !read_attribute(word))
                refuse(excerpt(word) + " is not a known keyword");
        }
        complete_geometry();
        file_->release();
        assembly.state_time(time_);
        assembly.add(std::move(piece_));
    }

private:
    [[noreturn]] void refuse(const std::string& problem) const {
        throw InputError("{}: is incomplete or damaged as a legacy VTK file: {}. Write or copy it again",
                         name_, problem);
    }

    void complete_geometry() {
        const bool lists_cells = kind_ == "unstructured_grid" || kind_ == "polydata";
        if (!lists_cells && !piece_.extent) refuse("it has no DIMENSIONS");
        if ((lists_cells || kind_ == "structured_grid") != piece_.mesh.has_value())
            refuse("POINTS do not fit its kind of dataset");
        if (kind_ == "structured_grid") {
            if (!piece_.mesh->nodes.empty() || piece_.mesh->starts.size() != 1)
                refuse("a structured grid has no CELLS");
            piece_.set_curvilinear(*piece_.extent);
        } else if (kind_ == "structured_points") {
            piece_.nodes = {};
            piece_.set_image(*piece_.extent, origin_, spacing_, direction_);
        } else if (lists_cells) {
            piece_.extent.reset();
        }
        for (std::size_t axis = 0; axis < 3 && !piece_.mesh; ++axis) {
            if (piece_.nodes[axis].size() != nodes_along(*piece_.extent, axis))
                refuse("its coordinates do not match its DIMENSIONS");
        }
    }

    std::string keyword() { return lower_case(take_word(rest_)); }

    std::string_view take_line() {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        return trim(line);
    }

    std::string_view take_bytes(std::size_t count) {
        if (count > rest_.size()) refuse("it ends within an array");
        const std::string_view bytes = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return bytes;
    }

    std::size_t count_in(std::string_view word, std::size_t most = limit::nodes) const {
        const double value = parse_number(word).value_or(-1);
        if (!(value >= 0 && value <= static_cast<double>(most)))
            refuse(fmt::format("{} stands where a count within the limit of {} should", excerpt(word), most));
        return static_cast<std::size_t>(value);
    }

    std::vector<double> numbers(std::size_t count, const std::string& what) {
        return take_numbers(rest_, count, name_ + ": " + upper_case(what));
    }

    NumberType number_type(const std::string& word) const {
        using T = NumberType;
        static const std::map<std::string, NumberType> types{{"float", {T::real, 4}},
                                                             {"double", {T::real, 8}},
                                                             {"bit", {T::bit, 1}},
                                                             {"vtktypeint32", {T::integer, 4}},
                                                             {"char", {T::integer, 1}},
                                                             {"signed_char", {T::integer, 1}},
                                                             {"short", {T::integer, 2}},
                                                             {"int", {T::integer, 4}},
                                                             {"long", {T::integer, 8}},
                                                             {"vtktypeint64", {T::integer, 8}},
                                                             {"vtkidtype", {T::integer, 4}},
                                                             {"unsigned_char", {T::natural, 1}},
                                                             {"unsigned_short", {T::natural, 2}},
                                                             {"unsigned_int", {T::natural, 4}},
                                                             {"unsigned_long", {T::natural, 8}},
                                                             {"vtktypeuint64", {T::natural, 8}}};
        const auto found = types.find(word);
        if (found == types.end()) refuse(excerpt(word) + " is not a known type of number");
        return {found->second.kind, found->second.bytes, true};
    }

    /// Passes over the values that start on the next line.
    Numbers take_values(std::size_t tuples, std::size_t components, const std::string& type,
                        const std::string& what) {
        const std::size_t count = tuples * components;
        const std::string place = fmt::format("{}: {}", name_, excerpt(what));
        const NumberType stored = number_type(type);
        components_ = components;
        if (binary_) {
            take_line();
            return binary_numbers(file_, take_bytes(stored.size_of(count)), stored, count, place);
        }
        Numbers values = text_numbers(file_, rest_, count, place);
        for (std::size_t i = 0; i < count; ++i) {
            if (take_word(rest_).empty()) refuse("it ends within " + excerpt(what));
        }
        return values;
    }

    void skip_strings(std::size_t count) {
        take_line();
        for (std::size_t i = 0; i < count && !rest_.empty(); ++i) {
            if (!binary_) {
                take_line();
                continue;
            }
            // The first two bits say how many bytes hold the length.
            const NumberType length{NumberType::natural, 8U >> (static_cast<unsigned char>(rest_[0]) >> 6),
                                    true};
            take_bytes(length.bits(take_bytes(length.bytes).data()) &
                       (~std::uint64_t{0} >> (66 - 8 * length.bytes)));
        }
    }

    void skip_metadata() {
        take_line();
        for (std::string_view line = take_line(); !line.empty(); line = take_line()) {
            // A component without a name has an empty line.
            for (std::size_t i = 0; i < components_ && line == "COMPONENT_NAMES"; ++i) take_line();
        }
    }

    bool read_grid(const std::string& word) {
        if (word == "dimensions" && !tuples_) {
            const std::vector<double> counts = numbers(3, word);
            piece_.extent = extent_of_nodes(counts[0], counts[1], counts[2], name_);
        } else if (word == "extent" && !tuples_) {
            piece_.extent = to_extent(numbers(6, word), name_);
        } else if (word == "origin") {
            origin_ = numbers(3, word);
        } else if (word == "spacing" || word == "aspect_ratio") {
            spacing_ = numbers(3, word);
        } else if (word == "direction") {
            direction_ = numbers(9, word);
        } else if (word.substr(1) == "_coordinates" && word[0] >= 'x' && word[0] <= 'z') {
            const std::size_t count = count_in(take_word(rest_), limit::nodes_along_an_axis);
            piece_.nodes.at(word[0] - 'x') = load<double>(take_values(count, 1, keyword(), word));
        } else {
            return false;
        }
        return true;
    }

    bool read_mesh(const std::string& word) {
        if (word == "points") {
            const std::size_t count = count_in(take_word(rest_));
            piece_.set_points(take_values(count, 3, keyword(), word));
        } else if (word == "cells" && piece_.mesh) {
            read_cells(*piece_.mesh);
        } else if (contains({"vertices", "lines", "polygons", "triangle_strips"}, word) && piece_.mesh &&
                   kind_ == "polydata") {
            metrics::Mesh part;
            read_cells(part);
            piece_.add_poly_cells(word == "polygons", part.starts, part.nodes);
        } else if (word == "cell_types" && piece_.mesh) {
            piece_.mesh->types =
                load<std::uint8_t>(take_values(count_in(take_word(rest_), limit::cells), 1, "int", word));
        } else {
            return false;
        }
        return true;
    }

    /// Since version 5 there are two arrays. Before, each cell's entries followed their number.
    void read_cells(metrics::Mesh& mesh) {
        const std::size_t count = count_in(take_word(rest_), limit::cells + 1);
        const std::size_t entries = count_in(take_word(rest_), limit::cell_entries);
        if (std::string_view ahead = rest_; take_word(ahead) == "OFFSETS") {
            rest_ = ahead;
            mesh.starts = load<std::uint32_t>(take_values(count, 1, keyword(), "OFFSETS"));
            if (mesh.starts.empty()) mesh.starts = {0};
            if (keyword() != "connectivity") refuse("CONNECTIVITY must follow OFFSETS");
            mesh.nodes = load<std::uint32_t>(take_values(entries, 1, keyword(), "CONNECTIVITY"));
            return;
        }
        mesh.nodes = load<std::uint32_t>(take_values(entries, 1, "int", "CELLS"));
        mesh.starts = {0};
        for (std::size_t at = 0; at < entries;) {
            const std::uint32_t length = mesh.nodes[at++];
            if (length > entries - at) refuse("its last cell is cut off");
            std::uint32_t end = mesh.starts.back();
            for (std::size_t i = 0; i < length; ++i) mesh.nodes[end++] = mesh.nodes[at++];
            mesh.starts.push_back(end);
        }
        mesh.nodes.resize(mesh.starts.back());
    }

    bool read_section(const std::string& word) {
        if (word == "point_data" || word == "cell_data") {
            on_cells_ = word == "cell_data";
            tuples_ = count_in(take_word(rest_));
            if (piece_.extent && tuples_ != count_tuples(*piece_.extent, on_cells_))
                refuse(upper_case(word) + " does not match its DIMENSIONS");
        } else if (word == "field") {
            read_field();
        } else if (word == "metadata") {
            skip_metadata();
        } else {
            return false;
        }
        return true;
    }

    void add_array(std::string name, std::size_t components, const std::string& type) {
        replace_all(name, "%20", " ");
        if (piece_.arrays.size() >= limit::columns) refuse("it has too many arrays");
        piece_.arrays.push_back(
            {name, components, on_cells_, take_values(tuples_.value_or(0), components, type, name)});
    }

    void read_field() {
        take_word(rest_);
        for (std::size_t left = count_in(take_word(rest_), limit::columns); left > 0; --left) {
            std::string name(take_word(rest_));
            if (name == "METADATA") {
                skip_metadata();
                name = take_word(rest_);
            }
            if (name == "NULL_ARRAY") continue;
            const std::size_t components = count_in(take_word(rest_), limit::columns);
            const std::size_t tuples = count_in(take_word(rest_));
            const std::string type = keyword();
            if (type == "string" || type == "utf8_string") {
                skip_strings(components * tuples);
            } else if (tuples == tuples_) {
                add_array(name, components, type);
            } else {
                const Numbers stored = take_values(tuples, components, type, name);
                if (is_time(name) && stored.count == 1) time_ = load<double>(stored).front();
            }
        }
    }

    bool read_attribute(const std::string& word) {
        static const std::map<std::string, std::size_t> widths{
            {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
            {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
        if (!tuples_) return false;
        const std::string name(take_word(rest_));
        const char* const colour_type = binary_ ? "unsigned_char" : "float";
        if (widths.contains(word)) {
            add_array(name, widths.at(word), keyword());
        } else if (word == "scalars") {
            const std::string type = keyword();
            std::string_view line = rest_.substr(0, rest_.find('\n'));
            const std::size_t components =
                take_word(line).empty() ? 1 : count_in(take_word(rest_), limit::columns);
            std::string_view ahead = rest_;
            if (lower_case(take_word(ahead).substr(0, 20)) == "lookup_table" && !take_word(ahead).empty())
                rest_ = ahead;
            add_array(name, components, type);
        } else if (word == "texture_coordinates") {
            const std::size_t components = count_in(take_word(rest_), 3);
            take_values(*tuples_, components, keyword(), name);
        } else if (word == "color_scalars") {
            take_values(*tuples_, count_in(take_word(rest_), 4), colour_type, name);
        } else if (word == "lookup_table") {
            take_values(count_in(take_word(rest_)), 4, colour_type, name);
        } else {
            return false;
        }
        return true;
    }

    SharedBytes file_;
    std::string_view rest_;
    std::string name_;
    std::string kind_;
    bool binary_ = false;
    std::vector<double> direction_;
    std::vector<double> origin_{0, 0, 0};
    std::vector<double> spacing_{1, 1, 1};
    /// Of the section of point or cell data, once one has begun.
    std::optional<std::size_t> tuples_;
    bool on_cells_ = false;
    double time_ = NAN;
    /// Of the last array.
    std::size_t components_ = 1;
    Piece piece_{name_};
};

void read_legacy(const Path& file, Assembly& assembly) {
    LegacyParser(file).parse(assembly);
}

}  // namespace

namespace format {
extern const FieldFormat vtk_legacy{
    [](const Clues& clues) { return trim(clues.start).starts_with("# vtk datafile"); },
    one_instant<read_legacy>};
}

}  // namespace spherebench::harness
