#include "spherebench/harness/import/field/patch_maker.hpp"

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Validity;
using metrics::Vec3;

/// For an array with which VTK or OpenFOAM marks ghosts and holes, the function that decodes it. Else null.
Validity (*meaning_of(const FieldArray& array))(float) {
    if (array.components != 1) return nullptr;
    if (array.name == "vtkValidPointMask")
        return [](float mark) { return mark >= 1 ? Validity::valid : Validity::masked; };
    if (array.name == "vtkGhostLevels" || array.name == "avtGhostZones")
        return [](float level) { return level == 0 ? Validity::valid : Validity::ghost; };
    // Of an overset mesh: 2 is a hole, and 3 a hole that is a donor. foamToVTK's values on points are means.
    if (array.name == "cellTypes" && array.on_cells)
        return [](float type) { return type == 2 || type == 3 ? Validity::masked : Validity::valid; };
    if (array.name != "vtkGhostType") return nullptr;
    // The bits of vtkDataSetAttributes: 1 duplicate; 2 a hidden point; 8 a refined and 32 a hidden cell.
    constexpr auto from_bits = [](float mark, unsigned hidden, unsigned ghost) {
        const unsigned bits = mark >= 0 && mark < 256 ? static_cast<unsigned>(mark) : hidden;
        return (bits & hidden) != 0  ? Validity::masked
               : (bits & ghost) != 0 ? Validity::ghost
                                     : Validity::valid;
    };
    if (array.on_cells) return [](float mark) { return decltype(from_bits){}(mark, 32, 1 | 8); };
    return [](float mark) { return decltype(from_bits){}(mark, 2, 1); };
}

/// Marks the cells of a grid that lie outside its own part.
FieldArray ghosts_outside(const Extent& whole, const Extent& owned) {
    const auto stream = [=](const Sink& sink) {
        const auto outside = [&](std::size_t axis, long i) {
            return whole[2 * axis] < whole[2 * axis + 1] && (i < owned[2 * axis] || i >= owned[2 * axis + 1]);
        };
        // A flat grid has one layer of cells.
        const auto end = [&](std::size_t axis) { return std::max(whole[2 * axis + 1], whole[2 * axis] + 1); };
        Batch batch(sink);
        for (long k = whole[4]; k < end(2); ++k) {
            for (long j = whole[2]; j < end(1); ++j) {
                for (long i = whole[0]; i < end(0); ++i)
                    batch.push(outside(0, i) || outside(1, j) || outside(2, k) ? 1 : 0);
            }
        }
        batch.flush();
    };
    return {"vtkGhostType", 1, true, {count_tuples(whole, true), "", stream}};
}

bool ascends(const std::vector<double>& nodes) {
    return std::abs(nodes.front()) < 1e15 && std::abs(nodes.back()) < 1e15 &&
           std::adjacent_find(nodes.begin(), nodes.end(), [](double a, double b) { return !(a < b); }) ==
               nodes.end();
}

Numbers points_of_grid(const Piece& piece) {
    const auto stream = [&piece](const Sink& sink) {
        Batch batch(sink);
        for (const double z : piece.nodes[2]) {
            for (const double y : piece.nodes[1]) {
                for (const double x : piece.nodes[0]) {
                    const Vec3 step = Vec3{x, y, z} - piece.pivot;
                    for (int row = 0; row < 3; ++row) {
                        const auto entry = [&](int column) { return piece.turn[3 * row + column]; };
                        batch.push(piece.pivot[row] + (piece.turn.empty()
                                                           ? step[row]
                                                           : dot({entry(0), entry(1), entry(2)}, step)));
                    }
                }
            }
        }
        batch.flush();
    };
    return {3 * count_tuples(*piece.extent, false), piece.file, stream};
}

void require_count(const FieldArray& array, std::size_t tuples) {
    if (array.values.count == tuples * array.components) return;
    throw InputError("{} has {} values, but its mesh has {} {}. Give the arrays and the mesh of one field",
                     array.values.place, array.values.count, tuples, array.on_cells ? "cells" : "points");
}

/// Reads the array once. A file that declares many cells but lacks their values then claims no memory for
/// them.
void require_values(const Piece& piece, const FieldArray& sample) {
    require_count(sample, count_tuples(*piece.extent, sample.on_cells));
    sample.values.stream([](std::span<const double>) {});
}

}  // namespace

bool is_plain_grid(const Piece& piece) {
    return !piece.mesh && piece.turn.empty() && std::all_of(piece.nodes.begin(), piece.nodes.end(), ascends);
}

void list_cells(Piece& piece, const FieldArray& sample) {
    if (piece.mesh) return;
    require_values(piece, sample);
    piece.set_points(points_of_grid(piece));
    piece.set_curvilinear(*piece.extent);
}

PatchMaker::PatchMaker(Piece& piece, const std::vector<const FieldArray*>& wanted) : piece_(piece) {
    listed_cells_ = piece.mesh ? piece.mesh->types.size() : count_tuples(*piece.extent, true);
    listed_points_ = piece.mesh ? piece.mesh->points.size() : count_tuples(*piece.extent, false);
    find_form(*wanted.front());
    read_marks();
    const bool with_points =
        std::any_of(wanted.begin(), wanted.end(), [](const FieldArray* array) { return !array->on_cells; });
    if (!cells_.empty() || !points_.empty() || (piece.mesh && with_points)) spread_marks();
    if (piece.mesh)
        mesh_ =
            std::make_shared<metrics::SearchableMesh>(std::move(*piece.mesh), cells_, points_, with_points);
}

void PatchMaker::find_form(const FieldArray& sample) {
    const bool is_plain = is_plain_grid(piece_);
    if (sample.sites) {
        if (!is_plain) piece_.refuse_mesh("its coordinates do not ascend");
        return;
    }
    if (is_plain && piece_.owned) require_values(piece_, sample);
    if (is_plain) return;
    list_cells(piece_, sample);
    lattice_ = find_lattice(*piece_.mesh);
    if (!lattice_) return;
    piece_.nodes = lattice_->nodes;
    piece_.mesh.reset();
}

std::size_t PatchMaker::count(bool of_cells) const {
    if (piece_.mesh || mesh_) return of_cells ? listed_cells_ : listed_points_;
    std::size_t product = 1;
    for (const std::vector<double>& axis : piece_.nodes)
        product *= axis.size() - (of_cells && axis.size() > 1 ? 1 : 0);
    return product;
}

std::vector<float> PatchMaker::values_of(const FieldArray& array) const {
    require_count(array, array.on_cells ? listed_cells_ : listed_points_);
    if (!lattice_) return load<float>(array.values);
    const std::vector<std::uint32_t>& places = array.on_cells ? lattice_->of_cell : lattice_->of_point;
    std::vector<float> values(count(array.on_cells) * array.components);
    std::size_t tuple = 0;
    std::size_t component = 0;
    array.values.stream([&](std::span<const double> batch) {
        for (const double value : batch) {
            if (places[tuple] != metrics::Lattice::nowhere)
                values[places[tuple] * array.components + component] = static_cast<float>(value);
            if (++component < array.components) continue;
            component = 0;
            ++tuple;
        }
    });
    return values;
}

void PatchMaker::read_marks() {
    const auto read = [&](const FieldArray& array) {
        const auto meaning = meaning_of(array);
        if (meaning == nullptr) return;
        const std::vector<float> marks = values_of(array);
        std::vector<Validity>& list = array.on_cells ? cells_ : points_;
        list.resize(marks.size());
        for (std::size_t i = 0; i < marks.size(); ++i) list[i] = std::max(list[i], meaning(marks[i]));
    };
    std::for_each(piece_.arrays.begin(), piece_.arrays.end(), read);
    if (piece_.extent && piece_.owned) read(ghosts_outside(*piece_.extent, *piece_.owned));
}

template <class Visit>
void PatchMaker::for_points(std::size_t cell, const Visit& visit) const {
    if (piece_.mesh) {
        if (piece_.mesh->is_solid(cell)) piece_.mesh->for_points(cell, visit);
        return;
    }
    std::size_t first = 0;
    std::size_t stride = 1;
    // From a corner to the next along each axis; zero across a flat grid.
    std::array<std::size_t, 3> steps{};
    for (std::size_t axis = 0; axis < 3; stride *= piece_.nodes[axis++].size()) {
        const std::size_t cells = piece_.nodes[axis].size() - 1;
        if (cells == 0) continue;
        first += cell % cells * stride;
        cell /= cells;
        steps[axis] = stride;
    }
    for (std::size_t n = 0; n < 8; ++n)
        visit(first + n % 2 * steps[0] + n / 2 % 2 * steps[1] + n / 4 * steps[2]);
}

/// A masked point masks its cells. A point is valid only if one of its cells is.
void PatchMaker::spread_marks() {
    cells_.resize(count(true));
    points_.resize(count(false));
    std::vector<Validity> best(points_.size(), Validity::masked);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        for_points(cell, [&](std::size_t point) {
            if (points_[point] == Validity::masked) cells_[cell] = Validity::masked;
        });
        for_points(cell, [&](std::size_t point) { best[point] = std::min(best[point], cells_[cell]); });
    }
    for (std::size_t point = 0; point < points_.size(); ++point)
        points_[point] = std::max(points_[point], best[point]);
}

metrics::GridPatch PatchMaker::on_grid(const FieldArray& array) const {
    metrics::GridPatch patch{.sites = array.sites.value_or(piece_.nodes),
                             .on_cells = array.on_cells,
                             .is_mesh = lattice_.has_value()};
    const auto& [x, y, z] = patch.sites;
    patch.extent = {{x.front(), y.front(), z.front()}, {x.back(), y.back(), z.back()}};
    if (array.sites) {
        if (!std::all_of(patch.sites.begin(), patch.sites.end(), ascends))
            piece_.refuse_mesh("its coordinates do not ascend");
        require_count(array, x.size() * y.size() * z.size());
        patch.values = load<float>(array.values);
        return patch;
    }
    patch.values = values_of(array);
    patch.validity = array.on_cells ? cells_ : points_;
    for (std::size_t axis = 0; axis < 3 && array.on_cells; ++axis) {
        std::vector<double>& sites = patch.sites[axis];
        for (std::size_t i = 0; i + 1 < sites.size(); ++i) sites[i] = (sites[i] + sites[i + 1]) / 2;
        if (sites.size() > 1) sites.pop_back();
    }
    return patch;
}

}  // namespace spherebench::harness
