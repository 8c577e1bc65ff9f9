#include "spherebench/harness/import/field/assembly.hpp"

#include <utility>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/patch_maker.hpp"
#include "spherebench/harness/import/field/section.hpp"

namespace spherebench::harness {
namespace {

/// 3 if the piece has cells with a volume, 2 if it has only flat cells, and else less. A rank without cells
/// writes an empty piece.
int dimensions_of(const Piece& piece) {
    if (!piece.mesh) {
        const auto count = [&](std::size_t least) {
            return std::count_if(piece.nodes.begin(), piece.nodes.end(),
                                 [&](const auto& axis) { return axis.size() >= least; });
        };
        return count(1) < 3 ? 0 : static_cast<int>(count(2));
    }
    if (const std::string defect = piece.mesh->defect(); !defect.empty()) piece.refuse_mesh(defect);
    if (piece.mesh->has_solid()) return 3;
    return std::any_of(piece.mesh->types.begin(), piece.mesh->types.end(), metrics::Mesh::is_face) ? 2 : 0;
}

}  // namespace

void Assembly::add(Piece piece) {
    count(piece);
    const int dimensions = dimensions_of(piece);
    if (owned_ && owned_ != piece.extent) piece.owned = owned_;
    // Flat pieces are the field only if it has no volume. Otherwise they are its boundaries.
    has_flat_piece_ |= dimensions == 2;
    if (dimensions == 3 && !has_parts_) {
        take(std::move(piece));
    } else if (dimensions == 3 || (dimensions == 2 && options.symmetry_axis)) {
        (dimensions == 3 ? parts_ : flat_pieces_).push_back(std::move(piece));
    }
}

void Assembly::take(Piece piece) {
    if (variables_.empty()) choose(piece.arrays, piece.file);
    std::vector<const FieldArray*> wanted = wanted_of(piece);
    const auto first =
        std::find_if(wanted.begin(), wanted.end(), [](auto* array) { return array != nullptr; });
    if (first == wanted.end()) return;
    std::vector<std::optional<FieldArray>> flat;
    if (options.symmetry_axis) {
        const bool on_points = std::any_of(wanted.begin(), wanted.end(), [](const FieldArray* array) {
            return array != nullptr && !array->on_cells && !array->sites;
        });
        if (!(*first)->sites && (!is_plain_grid(piece) || (on_points && dimensions_of(piece) == 3)))
            list_cells(piece, **first);
        flat = section_of(piece).flatten(piece, revolution_.value().radial, choice_, wanted);
        wanted.clear();
        for (const auto& array : flat) wanted.push_back(array ? &*array : nullptr);
    } else {
        for (int axis = 0; axis < 3; ++axis)
            is_thin_[axis] = is_thin_[axis] && Section::of(piece, axis, axis_point_).has_value();
    }
    std::vector<const FieldArray*> present = wanted;
    std::erase(present, nullptr);
    const PatchMaker maker(piece, present);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        if (wanted[i] == nullptr) continue;
        variables_[i].components = wanted[i]->components;
        if (maker.is_grid()) {
            variables_[i].grids.push_back(maker.on_grid(*wanted[i]));
        } else {
            variables_[i].meshes.push_back(maker.on_mesh(*wanted[i]));
        }
    }
}

Section Assembly::section_of(const Piece& piece) {
    const int axis = options.symmetry_axis.value();
    const std::optional<Section> section = Section::of(piece, axis, axis_point_);
    if (!section) {
        throw InputError(
            "{}: is neither a plane nor a wedge of one cell around the axis along {} through the sphere's "
            "centre, {:g},{:g},{:g}. Check the axis and --sphere-position. For a whole three-dimensional "
            "field, leave out --axisymmetric",
            piece.file, "xyz"[axis], axis_point_.x, axis_point_.y, axis_point_.z);
    }
    if (!revolution_) revolution_ = {axis, section->radial()};
    return *section;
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

void Assembly::choose(const std::vector<FieldArray>& arrays, const std::string& file) {
    // Without their values, which would keep the file in memory.
    for (const FieldArray& array : arrays)
        offered_.push_back({array.name, array.components, array.on_cells, {}, std::nullopt, array.unit});
    choice_ = choose_arrays(offered_, options, file);
    variables_.resize((options.symmetry_axis ? 3 : choice_.velocity.size()) +
                      (choice_.pressure != nullptr ? 1 : 0));
}

std::vector<const FieldArray*> Assembly::wanted_of(const Piece& piece) const {
    std::vector<const FieldArray*> wanted = choice_.velocity;
    if (choice_.pressure != nullptr) wanted.push_back(choice_.pressure);
    for (const FieldArray*& chosen : wanted) {
        const auto array = std::find_if(piece.arrays.begin(), piece.arrays.end(), [&](const FieldArray& one) {
            return one.name == chosen->name && one.components == chosen->components &&
                   one.on_cells == chosen->on_cells;
        });
        if (array == piece.arrays.end() && !has_parts_) {
            throw InputError(
                "{}: lacks the array {}, which an earlier piece has. Give only the fluid's pieces",
                piece.file, excerpt(chosen->name));
        }
        chosen = array == piece.arrays.end() ? nullptr : &*array;
    }
    return wanted;
}

void Assembly::include(const Path& listing, const std::string& name, const std::optional<Extent>& owned) {
    // Boundaries, particles and the sphere's surface, unless they are all that is listed.
    if (name.ends_with(".vtp") || name.ends_with(".pvtp")) {
        has_flat_piece_ = true;
        if (!options.symmetry_axis) return;
        if (!reads_surfaces_) {
            surfaces_.emplace_back(listing, name);
            return;
        }
    }
    const Path file = listed_file(listing, name);
    const bool is_new = included_.insert(canonical(file)).second;
    if (!is_new || depth_ == limit::nested_files) {
        throw InputError("{}: lists {} {}. List each piece once", listing.string(), excerpt(name, 200),
                         is_new ? fmt::format("deeper than the limit of {} files", depth_) : "a second time");
    }
    const std::vector<Instant> instants = list_instants(file);
    if (instants.size() != 1)
        throw InputError("{}: lists {} as a piece, but that is a series. Give that file itself to --field",
                         listing.string(), excerpt(name, 200));
    ++depth_;
    owned_ = owned;
    state_time(instants[0].time);
    instants[0].read(*this);
    owned_.reset();
    --depth_;
}

void Assembly::take_held_pieces() {
    if (!variables_.empty() && parts_.empty()) return;
    reads_surfaces_ = true;
    if (parts_.empty() && flat_pieces_.empty()) {
        for (const auto& [listing, name] : surfaces_) include(listing, name);
    }
    std::vector<Piece>& held = parts_.empty() ? flat_pieces_ : parts_;
    if (held.empty()) return;
    std::vector<FieldArray> arrays = held.front().arrays;
    for (std::size_t i = 1; i < held.size() && has_parts_; ++i)
        arrays.insert(arrays.end(), held[i].arrays.begin(), held[i].arrays.end());
    if (variables_.empty()) choose(arrays, has_parts_ ? name_ : held.front().file);
    for (Piece& piece : held) take(std::move(piece));
}

StoredField Assembly::finish() {
    take_held_pieces();
    if (variables_.empty() && has_flat_piece_ && !options.symmetry_axis)
        throw FlatField("{}: holds only surfaces, and no cells with a volume", name_);
    if (variables_.empty())
        throw InputError("{}: holds no cells with a volume or an area. Give the file with the fluid's cells",
                         name_);
    StoredField field{.time = time_,
                      .revolution = revolution_,
                      .may_be_wedge = std::count(is_thin_.begin(), is_thin_.end(), true) > 0};
    if (choice_.pressure != nullptr)
        field.pressure_unit = choice_.is_density ? PressureUnit::lattice_density : choice_.pressure->unit;
    const std::size_t of_velocity = variables_.size() - (choice_.pressure != nullptr ? 1 : 0);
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
