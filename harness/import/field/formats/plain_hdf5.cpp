// HDF5 datasets on a rectilinear grid, collocated or staggered, with nothing but their names to go by.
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
          options_(options) {}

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
        std::vector<FieldArray> candidates;
        for (const std::string& dataset : datasets_) {
            const Shape shape = shape_of(dataset);
            if (shape.size() == 3 || (shape.size() == 4 && (shape[0] == 3 || shape[3] == 3)))
                candidates.push_back({"/" + dataset, shape.size() == 3 ? 1U : 3U});
        }
        const ArrayChoice choice = choose_arrays(candidates, options_, name_);
        const GridAxes nodes = options_.grid_spacing ? GridAxes() : coordinates();
        const GridAxes faces =
            options_.grid_spacing || choice.velocity.size() == 1 ? GridAxes() : face_coordinates();
        Piece piece{name_};
        for (std::size_t c = 0; c < choice.velocity.size(); ++c) {
            GridAxes own = nodes;
            if (!faces[c].empty()) own[c] = faces[c];
            piece.arrays.push_back(placed(*choice.velocity[c], own));
        }
        if (choice.pressure != nullptr) piece.arrays.push_back(placed(*choice.pressure, nodes));
        piece.nodes = *piece.arrays[0].sites;
        const auto along = [&](int axis) { return static_cast<double>(piece.nodes[axis].size()); };
        piece.extent = extent_of_nodes(along(0), along(1), along(2), name_);
        return piece;
    }

private:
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

    /// Empty unless all three are there.
    GridAxes read_axes(const usual::Triple& names) const {
        GridAxes axes;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::string dataset = find(names[axis]);
            if (dataset.empty()) return {};
            axes[axis] = file_->read(dataset, limit::nodes_along_an_axis);
        }
        return axes;
    }

    GridAxes require_axes(const std::vector<usual::Triple>& families) const {
        for (const usual::Triple& names : families) {
            if (GridAxes axes = read_axes(names); !axes[0].empty()) return axes;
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
        if (!given.empty()) return require_axes({{given[0], given[1], given[2]}});
        return require_axes({{"x", "y", "z"}, {"xc", "yc", "zc"}, {"xm", "ym", "zm"}, {"xp", "yp", "zp"}});
    }

    GridAxes face_coordinates() const {
        const std::vector<std::string>& given = options_.coordinate_arrays;
        if (given.size() == 6) return require_axes({{given[3], given[4], given[5]}});
        return given.empty() ? read_axes({"xu", "yv", "zw"}) : GridAxes();
    }

    /// Where the values stand if their indices have these lengths along x, y and z: at the coordinates, or
    /// between.
    std::optional<GridAxes> sites_for(const Shape& counts, GridAxes axes) const {
        for (int axis = 0; axis < 3; ++axis) {
            std::vector<double>& x = axes[axis];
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
        const bool planar = shape.size() == 4 && shape[3] != 3;
        if (shape.size() == 4) shape.erase(shape.begin() + (planar ? 0 : 3));
        const auto zyx =
            options_.axis_order == "xyz" ? std::nullopt : sites_for({shape[2], shape[1], shape[0]}, axes);
        const auto xyz = options_.axis_order == "zyx" ? std::nullopt : sites_for(shape, axes);
        const std::string shown = fmt::format("{}: {} has the shape {} x {} x {}", name_, excerpt(array.name),
                                              shape[0], shape[1], shape[2]);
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
