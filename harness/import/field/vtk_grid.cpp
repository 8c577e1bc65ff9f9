#include <algorithm>
#include <map>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/vtk_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

using Index = std::array<long, 3>;

/// One array of every piece, as one array of the whole grid.
class Patchwork {
public:
    Patchwork(std::string file, const vtk::Array& array)
        : name(array.name), components(array.components), on_cells_(array.on_cells), file_(std::move(file)) {}

    void add(const vtk::Piece& piece) {
        const auto array = std::find_if(piece.arrays.begin(), piece.arrays.end(), [&](const vtk::Array& one) {
            return one.name == name && one.components == components && one.on_cells == on_cells_;
        });
        if (array == piece.arrays.end())
            throw InputError("{}: a piece lacks the array {}. Write the field again", file_, excerpt(name));
        Patch patch{piece.start};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::vector<double>& nodes = piece.nodes[axis];
            patch.count[axis] = std::ssize(nodes) - (on_cells_ ? 1 : 0);
            for (long i = 0; i < patch.count[axis]; ++i)
                places_[axis][piece.start[axis] + i] = on_cells_ ? (nodes[i] + nodes[i + 1]) / 2 : nodes[i];
        }
        tuples_ += static_cast<std::size_t>(patch.count[0] * patch.count[1] * patch.count[2]);
        if (tuples_ > limit::nodes)
            throw InputError("{}: has more than the limit of {} nodes. Write a part of the field", file_,
                             limit::nodes);
        patch.values = array->load();
        patches_.push_back(std::move(patch));
    }

    /// Throws InputError unless the pieces make up a grid that can be sampled.
    std::vector<double> coordinates(std::size_t axis) const {
        std::vector<double> result;
        for (const auto& [index, place] : places_[axis]) {
            const bool follows =
                result.empty() || (index == first(axis) + std::ssize(result) && place > result.back());
            if (!follows || !(std::abs(place) < 1e100)) break;
            result.push_back(place);
        }
        if (result.size() < 4 || result.size() != places_[axis].size()) {
            throw InputError(
                "{}: needs four or more ascending coordinates along {}, with no piece missing. Give a whole "
                "three-dimensional field",
                file_, "xyz"[axis]);
        }
        return result;
    }

    long first(std::size_t axis) const { return places_[axis].begin()->first; }

    double at(const Index& node, std::size_t component) {
        for (std::size_t tried = 0; tried < patches_.size();
             ++tried, current_ = (current_ + 1) % patches_.size()) {
            const Patch& patch = patches_[current_];
            long offset = 0;
            for (int axis = 2; axis >= 0 && offset >= 0; --axis) {
                const long local = node[axis] - patch.start[axis];
                offset = local >= 0 && local < patch.count[axis] ? offset * patch.count[axis] + local : -1;
            }
            if (offset >= 0) return patch.values[static_cast<std::size_t>(offset) * components + component];
        }
        throw InputError("{}: no piece holds the node {}, {}, {}. Give a field with all its pieces", file_,
                         node[0], node[1], node[2]);
    }

    std::string name;
    std::size_t components;

private:
    struct Patch {
        Index start{};
        Index count{};
        std::vector<float> values;
    };

    bool on_cells_;
    std::string file_;
    std::array<std::map<long, double>, 3> places_;
    std::vector<Patch> patches_;
    std::size_t current_ = 0;
    std::size_t tuples_ = 0;
};

metrics::GridVariable variable_of(const std::shared_ptr<Patchwork>& array, std::size_t component) {
    metrics::GridVariable variable{{array->coordinates(0), array->coordinates(1), array->coordinates(2)}};
    variable.value = [array, component, first = Index{array->first(0), array->first(1), array->first(2)}](
                         std::size_t i, std::size_t j, std::size_t k) {
        return array->at({first[0] + static_cast<long>(i), first[1] + static_cast<long>(j),
                          first[2] + static_cast<long>(k)},
                         component);
    };
    return variable;
}

/// Picks the velocity and the pressure from a piece's arrays.
class Chooser {
public:
    Chooser(const std::vector<vtk::Array>& arrays, const std::string& file) : arrays_(arrays), file_(file) {}

    std::vector<const vtk::Array*> velocity(const std::vector<std::string>& given) const {
        const char* const remedy = "Name one of three components, or three of one, with --velocity-array";
        std::vector<const vtk::Array*> chosen;
        chosen.reserve(given.size());
        for (const std::string& name : given)
            chosen.push_back(require(name, given.size() == 1 ? 3 : 1, remedy));
        if (!chosen.empty()) return chosen;
        for (const char* name : {"velocity", "fluidvelocity", "vel", "u", "v", "velocityfrompdf"}) {
            if (const vtk::Array* array = find(name, 3)) return {array};
        }
        for (const usual::Triple& names : usual::velocities()) {
            chosen = {find(names[0], 1), find(names[1], 1), find(names[2], 1)};
            if (std::count(chosen.begin(), chosen.end(), nullptr) == 0) return chosen;
        }
        return {require("velocity", 3, remedy)};
    }

    const vtk::Array* pressure(const std::string& given) const {
        if (given == "none") return nullptr;
        if (!given.empty()) return require(given, 1, "Name one of one component with --pressure-array");
        for (const char* name : {"prgh", "pressure", "p"}) {
            if (const vtk::Array* array = find(name, 1)) return array;
        }
        return nullptr;
    }

private:
    const vtk::Array* find(const std::string& name, std::size_t components) const {
        const vtk::Array* similar = nullptr;
        for (const vtk::Array& array : arrays_) {
            if (array.components != components) continue;
            if (array.name == name) return &array;
            if (similar == nullptr && Column(array.name).key == name) similar = &array;
        }
        return similar;
    }

    const vtk::Array* require(const std::string& name, std::size_t components, const char* remedy) const {
        if (const vtk::Array* array = find(name, components)) return array;
        if (const vtk::Array* array = find(simplified(name), components)) return array;
        std::vector<std::string> names;
        names.reserve(arrays_.size());
        for (const vtk::Array& array : arrays_)
            names.push_back(fmt::format("{} ({})", excerpt(array.name), array.components));
        throw InputError("{}: has no array {} of {} component{}; found {}. {}", file_, excerpt(name),
                         components, components == 1 ? "" : "s", names.empty() ? "none" : join(names),
                         remedy);
    }

    const std::vector<vtk::Array>& arrays_;
    const std::string& file_;
};

/// Gathers the chosen arrays from one file after another, so that one file's text is in memory at a time.
class Gatherer {
public:
    Gatherer(std::string name, const FieldOptions& options) : name_(std::move(name)), options_(options) {}

    /// Returns the files that this one lists.
    std::vector<std::string> read(const Path& path) {
        InputFile input(path);
        const bool legacy = decode_text(input.peek().substr(0, 8)).starts_with("# ");
        // Text that was saved with a byte-order mark.
        const bool marked = !trim(input.peek()).starts_with(legacy ? "# " : "<") || input.peek()[1] == '\0';
        const std::string text = marked ? decode_text(input.rest()) : input.rest();
        const vtk::Contents contents = (legacy ? vtk::parse_legacy : vtk::parse_xml)(text, input.name());
        if (std::isnan(time_)) time_ = contents.time;
        for (const vtk::Piece& piece : contents.pieces) {
            if (arrays_.empty()) choose(piece);
            for (const auto& array : arrays_) array->add(piece);
        }
        return contents.sources;
    }

    StoredField field() const {
        if (arrays_.empty()) throw InputError("{}: holds no piece of a grid. Write the field again", name_);
        const bool vector = arrays_.front()->components == 3;
        metrics::GridData grid{.sharp_interface = options_.sharp_interface};
        for (std::size_t c = 0; c < 3; ++c)
            grid.velocity[c] = variable_of(arrays_[vector ? 0 : c], vector ? c : 0);
        if (arrays_.size() > (vector ? 1U : 3U)) grid.pressure = variable_of(arrays_.back(), 0);
        StoredField field{time_};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::vector<double>& x = grid.velocity[0].coordinates[axis];
            field.low[axis] = x.front();
            field.high[axis] = x.back();
            field.cell[axis] = std::max(x[1] - x[0], x.back() - x[x.size() - 2]);
        }
        field.around = [grid](metrics::Vec3 centre, metrics::Vec3 period, double diameter) {
            metrics::GridData data{grid.velocity, grid.pressure, centre, period, grid.sharp_interface};
            for (int n = 0; n < (data.pressure ? 12 : 9); ++n) {
                for (double& x : (n < 9 ? data.velocity[n / 3] : *data.pressure).coordinates[n % 3])
                    x /= diameter;
            }
            return std::make_unique<metrics::GridFlow>(std::move(data));
        };
        return field;
    }

private:
    void choose(const vtk::Piece& piece) {
        const Chooser chooser(piece.arrays, name_);
        std::vector<const vtk::Array*> chosen = chooser.velocity(options_.velocity_arrays);
        if (const vtk::Array* pressure = chooser.pressure(options_.pressure_array))
            chosen.push_back(pressure);
        for (const vtk::Array* array : chosen) arrays_.push_back(std::make_shared<Patchwork>(name_, *array));
    }

    std::string name_;
    const FieldOptions& options_;
    /// The velocity's one or three, and then the pressure, if there is one.
    std::vector<std::shared_ptr<Patchwork>> arrays_;
    double time_ = NAN;
};

}  // namespace

StoredField read_vtk(const Path& file, const FieldOptions& options) {
    Gatherer gatherer(file.string(), options);
    for (std::string source : gatherer.read(file)) {
        std::replace(source.begin(), source.end(), '\\', '/');
        const Path piece = (file.has_parent_path() ? file.parent_path() : ".") / source;
        std::error_code unreachable;
        if (!is_regular_file(piece, unreachable) || !gatherer.read(piece).empty()) {
            throw InputError("{}: its piece {} is missing, or is no piece. Copy all that it lists",
                             file.string(), excerpt(source, 200));
        }
    }
    return gatherer.field();
}

}  // namespace spherebench::harness
