// parse_legacy() of vtk_file.hpp.
#include <algorithm>
#include <map>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/field/vtk_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness::vtk {
namespace {

/// An array's place in the text.
struct Stored {
    std::string_view data;
    std::size_t count = 0;
    NumberType type;
    bool binary = false;
    std::string place;

    template <class Real>
    std::vector<Real> load() const {
        std::string_view text = data;
        if (!binary) return take_numbers<Real>(text, count, place);
        std::vector<Real> values;
        append_binary(data, type, values);
        return values;
    }
};

class LegacyParser {
public:
    LegacyParser(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

    Contents parse() {
        take_line();
        take_line();
        const std::string encoding = keyword();
        if (encoding != "ascii" && encoding != "binary") refuse("its third line must be ASCII or BINARY");
        binary_ = encoding == "binary";
        if (keyword() != "dataset") refuse("DATASET must follow its third line");
        const std::string_view kind = take_word(rest_);
        const bool image = lower_case(kind) == "structured_points";
        if (!image && lower_case(kind) != "rectilinear_grid") refuse_dataset(kind, name_);

        for (std::string word = keyword(); !word.empty(); word = keyword()) {
            if (!read_geometry(word) && !read_attribute(word))
                refuse(excerpt(word) + " is not a known keyword");
        }
        count_tuples(dimensions_, false, name_);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const auto count = static_cast<std::size_t>(dimensions_[axis]);
            if (image) piece_.nodes[axis] = even_nodes(origin_[axis], spacing_[axis], 0, count);
            if (piece_.nodes[axis].size() != count) refuse("its coordinates do not match its DIMENSIONS");
        }
        return {.pieces = {std::move(piece_)}, .time = time_};
    }

private:
    [[noreturn]] void refuse(const std::string& problem) const {
        throw InputError("{}: is not a whole legacy VTK file: {}. Write or copy it again", name_, problem);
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
        return take_numbers<double>(rest_, count, name_ + ": " + upper_case(what));
    }

    NumberType number_type(const std::string& word) const {
        using T = NumberType;
        static const std::map<std::string, NumberType> types{{"float", {T::real, 4}},
                                                             {"double", {T::real, 8}},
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
    Stored take_values(std::size_t count, const std::string& type, const std::string& what) {
        if (binary_) take_line();
        Stored stored{rest_, count, number_type(type), binary_, fmt::format("{}: {}", name_, excerpt(what))};
        if (binary_) stored.data = take_bytes(count * stored.type.bytes);
        for (std::size_t i = 0; i < count && !binary_; ++i) {
            if (take_word(rest_).empty()) refuse("it ends within " + excerpt(what));
        }
        return stored;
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
        while (!take_line().empty()) {
        }
    }

    bool read_geometry(const std::string& word) {
        if (word == "dimensions" && !tuples_) {
            std::copy_n(numbers(3, word).begin(), 3, dimensions_.begin());
            count_tuples(dimensions_, false, name_);
        } else if (word == "origin") {
            origin_ = numbers(3, word);
        } else if (word == "spacing" || word == "aspect_ratio") {
            spacing_ = numbers(3, word);
        } else if (word == "direction") {
            require_aligned(numbers(9, word), name_);
        } else if (word.substr(1) == "_coordinates" && word[0] >= 'x' && word[0] <= 'z') {
            const std::size_t count = count_in(take_word(rest_), limit::nodes_along_an_axis);
            piece_.nodes.at(word[0] - 'x') = take_values(count, keyword(), word).load<double>();
        } else if (word == "point_data" || word == "cell_data") {
            on_cells_ = word == "cell_data";
            tuples_ = count_tuples(dimensions_, on_cells_, name_);
            if (tuples_ != count_in(take_word(rest_)))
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
        const Stored stored = take_values(components * tuples_.value_or(0), type, name);
        piece_.arrays.push_back({name, components, on_cells_, [stored] { return stored.load<float>(); }});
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
                const Stored stored = take_values(components * tuples, type, name);
                if (is_time(name) && stored.count == 1) time_ = stored.load<double>().front();
            }
        }
    }

    bool read_attribute(const std::string& word) {
        static const std::map<std::string, std::size_t> widths{{"vectors", 3},    {"normals", 3},
                                                               {"tensors", 9},    {"tensors6", 6},
                                                               {"global_ids", 1}, {"pedigree_ids", 1}};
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
            take_values(components * *tuples_, keyword(), name);
        } else if (word == "color_scalars") {
            take_values(count_in(take_word(rest_), 4) * *tuples_, colour_type, name);
        } else if (word == "lookup_table") {
            take_values(4 * count_in(take_word(rest_)), colour_type, name);
        } else {
            return false;
        }
        return true;
    }

    std::string_view rest_;
    const std::string& name_;
    bool binary_ = false;
    std::array<double, 3> dimensions_{};
    std::vector<double> origin_{0, 0, 0};
    std::vector<double> spacing_{1, 1, 1};
    /// Of the section of point or cell data, once one has begun.
    std::optional<std::size_t> tuples_;
    bool on_cells_ = false;
    double time_ = NAN;
    Piece piece_;
};

}  // namespace

Contents parse_legacy(std::string_view text, const std::string& name) {
    return LegacyParser(text, name).parse();
}

}  // namespace spherebench::harness::vtk
