#include "spherebench/harness/import/field/assembly.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/array_choice.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/patch_maker.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

/// A rank without cells writes an empty piece, and a boundary is a flat one.
bool has_volume(const Piece& piece) {
    if (!piece.mesh)
        return std::all_of(piece.nodes.begin(), piece.nodes.end(),
                           [](const auto& axis) { return axis.size() > 1; });
    if (const std::string defect = piece.mesh->defect(); !defect.empty()) piece.refuse_mesh(defect);
    for (std::size_t cell = 0; cell < piece.mesh->types.size(); ++cell) {
        if (piece.mesh->is_solid(cell)) return true;
    }
    return false;
}

}  // namespace

void Assembly::add(Piece piece) {
    count(piece);
    if (!has_volume(piece)) return;
    if (owned_ && owned_ != piece.extent) piece.owned = owned_;
    const std::vector<const FieldArray*> wanted = wanted_of(piece);
    const PatchMaker maker(piece, wanted);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        if (maker.is_grid()) {
            variables_[i].grids.push_back(maker.on_grid(*wanted[i]));
        } else {
            variables_[i].meshes.push_back(maker.on_mesh(*wanted[i]));
        }
    }
}

void Assembly::count(const Piece& piece) {
    const auto within = [&](std::size_t& sum, std::size_t more, std::size_t most, const char* what) {
        if ((sum += more) <= most) return;
        throw InputError(
            "{}: has more than the limit of {} {}. Write the part around the sphere and its wake", name_,
            most, what);
    };
    within(pieces_, 1, limit::pieces, "pieces");
    within(nodes_, piece.mesh ? piece.mesh->points.size() : count_tuples(*piece.extent, false), limit::nodes,
           "nodes");
    within(cells_, piece.mesh ? piece.mesh->types.size() : 0, limit::cells, "cells");
    for (const std::vector<double>& axis : piece.nodes)
        within(coordinates_, axis.size(), limit::piece_coordinates,
               "coordinates along the axes of its pieces");
}

std::vector<const FieldArray*> Assembly::wanted_of(const Piece& piece) {
    if (variables_.empty()) {
        ArrayChoice choice = choose_arrays(piece.arrays, options, piece.file);
        if (choice.pressure != nullptr) {
            choice.velocity.push_back(choice.pressure);
            pressure_unit_ = choice.pressure->unit;
        }
        for (const FieldArray* array : choice.velocity)
            variables_.push_back({array->name, array->components, array->on_cells});
    }
    std::vector<const FieldArray*> wanted;
    for (const Variable& variable : variables_) {
        const auto array = std::find_if(piece.arrays.begin(), piece.arrays.end(), [&](const FieldArray& one) {
            return one.name == variable.name && one.components == variable.components &&
                   one.on_cells == variable.on_cells;
        });
        if (array == piece.arrays.end()) {
            throw InputError(
                "{}: lacks the array {}, which an earlier piece has. Give only the fluid's pieces",
                piece.file, excerpt(variable.name));
        }
        wanted.push_back(&*array);
    }
    return wanted;
}

void Assembly::include(const Path& listing, const std::string& name, const std::optional<Extent>& owned) {
    // Boundaries, particles and the sphere's surface.
    if (name.ends_with(".vtp") || name.ends_with(".pvtp")) return;
    const Path file = listed_file(listing, name);
    const bool is_new = included_.insert(canonical(file)).second;
    if (!is_new || depth_ == limit::nested_files) {
        throw InputError("{}: lists {} {}. List each piece once", listing.string(), excerpt(name, 200),
                         is_new ? fmt::format("deeper than the limit of {} files", depth_) : "a second time");
    }
    const std::vector<Instant> instants = list_instants(file);
    if (instants.size() != 1)
        throw InputError("{}: lists {} as a piece, but that is a series. Give --field that file",
                         listing.string(), excerpt(name, 200));
    ++depth_;
    owned_ = owned;
    state_time(instants[0].time);
    instants[0].read(*this);
    owned_.reset();
    --depth_;
}

StoredField Assembly::finish() {
    if (variables_.empty())
        throw InputError("{}: holds no cells with a volume. Give a whole three-dimensional field", name_);
    StoredField field{.time = time_, .pressure_unit = pressure_unit_};
    const std::size_t of_velocity = variables_[0].components == 3 ? 1 : 3;
    for (Variable& variable : variables_) {
        metrics::MeshVariable whole(variable.components, std::move(variable.grids),
                                    std::move(variable.meshes));
        if (!is_finite(whole.extent().size()))
            throw InputError("{}: all its cells are ghosts or masked. Give a field with all its pieces",
                             name_);
        if (field.data.velocity.size() < of_velocity) {
            field.data.velocity.push_back(std::move(whole));
        } else {
            field.data.pressure = std::move(whole);
        }
    }
    return field;
}

}  // namespace spherebench::harness
