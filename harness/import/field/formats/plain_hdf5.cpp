// HDF5 datasets on a rectilinear grid, collocated or staggered, with nothing but their names to go by.
#include <algorithm>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/field/array_choice.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/hdf5_numbers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::GridAxes;

class PlainFile {
public:
    PlainFile(const Path& path, const FieldOptions& options)
        : file_(open_hdf5(path)),
          name_(path.string()),
          datasets_(list_datasets(path, limit::columns)),
          options_(options) {
        // A file without a velocity of three indices may be flat.
        if (holds_velocity(3) || !holds_velocity(2)) return;
        if (!options.symmetry_axis) throw FlatField("{}: its velocity has only two dimensions", name_);
        dimensions_ = 2;
    }

    double time() const {
        for (const char* name : {"time", "Time", "TIME", "t"}) {
            if (file_->has_attribute(name)) return file_->number(name);
            const std::string dataset = find(name);
            if (!dataset.empty() && hdf5_numbers(file_, dataset).count == 1)
                return load<double>(hdf5_numbers(file_, dataset))[0];
        }
        return NAN;
    }

    Piece piece() const {
        const std::vector<FieldArray> candidates = arrays_of(dimensions_);
        const ArrayChoice choice = choose_arrays(candidates, options_, name_);
        const GridAxes nodes = options_.grid_spacing ? GridAxes() : coordinates();
        const GridAxes faces =
            options_.grid_spacing || choice.velocity.size() == 1 ? GridAxes() : face_coordinates();
        Piece piece{name_};
        for (std::size_t c = 0; c < choice.velocity.size(); ++c) {
            GridAxes own = nodes;
            std::size_t axis = choice.velocity.size() == 2 && c >= normal_of(nodes) ? c + 1 : c;
            if (choice.is_cylindrical && c < 2) {
                const auto along = static_cast<std::size_t>(options_.symmetry_axis.value());
                axis = c == 0 ? along : (6 - along - normal_of(nodes)) % 3;
            }
            if (!faces[axis].empty() && !(choice.is_cylindrical && c == 2)) own[axis] = faces[axis];
            piece.arrays.push_back(placed(*choice.velocity[c], own));
        }
        if (choice.pressure != nullptr) piece.arrays.push_back(placed(*choice.pressure, nodes));
        piece.nodes = *piece.arrays[0].sites;
        const auto along = [&](int axis) { return static_cast<double>(piece.nodes[axis].size()); };
        piece.extent = extent_of_nodes(along(0), along(1), along(2), name_);
        return piece;
    }

private:
    /// The datasets that may be scalars or vectors on a grid of two or three dimensions.
    std::vector<FieldArray> arrays_of(std::size_t dimensions) const {
        std::vector<FieldArray> arrays;
        for (const std::string& dataset : datasets_) {
            const Shape shape = shape_of(dataset);
            if (shape.size() == dimensions) arrays.push_back({"/" + dataset, 1});
            if (shape.size() != dimensions + 1) continue;
            for (const std::size_t components : {shape.back(), shape.front()}) {
                if (components != 3 && components != dimensions) continue;
                arrays.push_back({"/" + dataset, components});
                break;
            }
        }
        return arrays;
    }

    bool holds_velocity(std::size_t dimensions) const {
        FieldOptions trial = options_;
        trial.pressure_array = "none";
        trial.symmetry_axis = dimensions == 2 ? std::optional(0) : std::nullopt;
        try {
            return !choose_arrays(arrays_of(dimensions), trial, name_).velocity.empty();
        } catch (const InputError&) {
            return false;
        }
    }

    /// The axis that a flat grid lacks, or 3. Unless its coordinates tell, that is y or z.
    std::size_t normal_of(const GridAxes& axes) const {
        if (dimensions_ == 3) return 3;
        if (axes[0].empty() != axes[1].empty()) return axes[0].empty() ? 0 : 1;
        return axes[0].empty() && options_.symmetry_axis == 2 ? 1 : 2;
    }

    /// The names along x, y and z, from as many given ones as the grid has dimensions.
    usual::Triple given_names(std::size_t first) const {
        std::vector<std::string> names(options_.coordinate_arrays.begin() + static_cast<long>(first),
                                       options_.coordinate_arrays.end());
        if (options_.coordinate_arrays.size() % 3 != 0)
            names.insert(names.begin() + (options_.symmetry_axis == 2 ? 1 : 2), "");
        return {names[0], names[1], names[2]};
    }

    /// Without indices that have one value, such as that of a single time.
    Shape shape_of(const std::string& dataset) const {
        Shape shape = file_->shape(dataset);
        std::erase(shape, 1);
        return shape;
    }

    /// The dataset of this path, or else the only list of this name in any group. Empty if there is none.
    std::string find(const std::string& name) const {
        std::vector<std::string> similar;
        for (const std::string& dataset : datasets_) {
            const bool exact = dataset == name || "/" + dataset == name;
            if (!exact && simplified(dataset.substr(dataset.rfind('/') + 1)) != simplified(name)) continue;
            if (shape_of(dataset).size() > 1) continue;
            if (exact) return dataset;
            similar.push_back(dataset);
        }
        return similar.size() == 1 ? similar[0] : "";
    }

    /// All are empty unless there is a list for each of the grid's dimensions.
    GridAxes read_axes(const usual::Triple& names) const {
        GridAxes axes;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::string dataset = names[axis].empty() ? "" : find(names[axis]);
            if (!dataset.empty()) axes[axis] = file_->read(dataset, limit::nodes_along_an_axis);
            if (axes[axis].size() == 1) axes[axis].clear();
        }
        const auto missing = std::count(axes.begin(), axes.end(), std::vector<double>());
        return dimensions_ + missing == 3 ? axes : GridAxes();
    }

    GridAxes require_axes(const std::vector<usual::Triple>& families) const {
        for (const usual::Triple& names : families) {
            GridAxes axes = read_axes(names);
            if (std::ranges::any_of(axes, [](const auto& axis) { return !axis.empty(); })) return axes;
        }
        std::vector<std::string> lists;
        for (const std::string& dataset : datasets_) {
            if (shape_of(dataset).size() == 1 && lists.size() < 20) lists.push_back(excerpt(dataset));
        }
        throw InputError(
            "{}: has no lists of coordinates named {}, {} and {}; found {}. Name them with "
            "--coordinate-arrays X,Y,Z, or give --grid-spacing and --grid-origin",
            name_, excerpt(families[0][0]), excerpt(families[0][1]), excerpt(families[0][2]),
            lists.empty() ? "none" : join(lists));
    }

    GridAxes coordinates() const {
        const std::vector<std::string>& given = options_.coordinate_arrays;
        if (!given.empty()) return require_axes({given_names(0)});
        std::vector<usual::Triple> families{
            {"x", "y", "z"}, {"xc", "yc", "zc"}, {"xm", "ym", "zm"}, {"xp", "yp", "zp"}};
        if (dimensions_ == 2)
            families.insert(families.end(),
                            {{"r", "", "z"}, {"x", "r", ""}, {"r", "y", ""}, {"rc", "", "zc"}});
        return require_axes(families);
    }

    GridAxes face_coordinates() const {
        const std::vector<std::string>& given = options_.coordinate_arrays;
        if (given.size() > 3) return require_axes({given_names(given.size() / 2)});
        return given.empty() ? read_axes({"xu", "yv", "zw"}) : GridAxes();
    }

    /// Where the values stand if their indices have these lengths along x, y and z: at the coordinates, or
    /// between.
    std::optional<GridAxes> sites_for(Shape counts, GridAxes axes) const {
        const std::size_t normal = normal_of(axes);
        if (normal < 3) counts.insert(counts.begin() + static_cast<long>(normal), 1);
        for (int axis = 0; axis < 3; ++axis) {
            std::vector<double>& x = axes[axis];
            if (static_cast<std::size_t>(axis) == normal && !options_.grid_spacing) x = {0};
            for (std::size_t i = 0;
                 options_.grid_spacing && i < std::min(counts[axis], limit::nodes_along_an_axis); ++i)
                x.push_back(options_.grid_origin[axis] + *options_.grid_spacing * static_cast<double>(i));
            if (x.size() == counts[axis] + 1) {
                for (std::size_t i = 0; i + 1 < x.size(); ++i) x[i] = (x[i] + x[i + 1]) / 2;
                x.pop_back();
            }
            if (x.size() != counts[axis] || x.empty()) return std::nullopt;
        }
        return axes;
    }

    FieldArray placed(FieldArray array, const GridAxes& axes) const {
        Shape shape = shape_of(array.name);
        // Whether the components of a vector are its first index.
        const bool planar = array.components > 1 && shape.back() != array.components;
        if (array.components > 1) shape.erase(planar ? shape.begin() : shape.end() - 1);
        const auto zyx =
            options_.axis_order == "xyz" ? std::nullopt : sites_for({shape.rbegin(), shape.rend()}, axes);
        const auto xyz = options_.axis_order == "zyx" ? std::nullopt : sites_for(shape, axes);
        std::string shown = fmt::format("{}: {} has the shape {}", name_, excerpt(array.name), shape[0]);
        for (std::size_t i = 1; i < shape.size(); ++i) shown += fmt::format(" x {}", shape[i]);
        if (zyx && xyz) {
            throw InputError(
                "{}, which may be [z][y][x] or [x][y][z]. Give --axis-order zyx or xyz; Fortran's (x, y, z) "
                "is zyx",
                shown);
        }
        if (!zyx && !xyz) {
            throw InputError(
                "{}, but there are {}, {} and {} coordinates along x, y and z. Correct --coordinate-arrays "
                "or --axis-order",
                shown, axes[0].size(), axes[1].size(), axes[2].size());
        }
        array.sites = zyx ? zyx : xyz;
        array.values = hdf5_numbers(file_, array.name);
        as_count(static_cast<double>(array.values.count) / static_cast<double>(array.components),
                 limit::nodes, array.values.place + ": the number of nodes");
        if (zyx && !planar) return array;
        if (dimensions_ == 2) shape.insert(shape.begin(), 1);
        const std::size_t one = planar ? 1 : array.components;
        Shape steps{one * shape[1] * shape[2], one * shape[2], one,
                    planar ? shape[0] * shape[1] * shape[2] : 1};
        if (xyz) {
            std::swap(shape[0], shape[2]);
            std::swap(steps[0], steps[2]);
        }
        shape.push_back(array.components);
        array.values = strided(array.values, 0, shape, steps);
        return array;
    }

    SharedHdf5 file_;
    std::string name_;
    std::vector<std::string> datasets_;
    const FieldOptions& options_;
    std::size_t dimensions_ = 3;
};

void read_plain(const Path& path, Assembly& assembly) {
    const PlainFile file(path, assembly.options);
    assembly.state_time(file.time());
    assembly.add(file.piece());
}

}  // namespace

namespace format {
extern const FieldFormat plain_hdf5{[](const Clues& clues) { return clues.is_hdf5; },
                                    one_instant<read_plain>};
}

}  // namespace spherebench::harness
