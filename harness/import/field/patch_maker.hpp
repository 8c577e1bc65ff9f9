#pragma once

#include "spherebench/harness/import/field/piece.hpp"
#include "spherebench/metrics/sampling/patch.hpp"

namespace spherebench::harness {

/// Whether the piece is a rectilinear grid along the axes, with ascending coordinates.
bool is_plain_grid(const Piece& piece);
/// Gives a grid a mesh that lists its cells. `sample` is one of its arrays.
void list_cells(Piece& piece, const FieldArray& sample);

/// Turns the arrays of a piece into patches, without its ghosts and masked parts. A mesh that is a whole
/// rectilinear grid becomes one, so that the format of a file does not change the result.
class PatchMaker {
public:
    /// `wanted` are those of the piece's arrays that will be asked for.
    PatchMaker(Piece& piece, const std::vector<const FieldArray*>& wanted);

    bool is_grid() const { return !mesh_; }
    metrics::GridPatch on_grid(const FieldArray& array) const;
    metrics::MeshPatch on_mesh(const FieldArray& array) const {
        return {mesh_, array.on_cells, values_of(array)};
    }

private:
    void find_form(const FieldArray& sample);
    void read_marks();
    void spread_marks();
    std::size_t count(bool of_cells) const;
    std::vector<float> values_of(const FieldArray& array) const;
    template <class Visit>
    void for_points(std::size_t cell, const Visit& visit) const;

    Piece& piece_;
    /// The numbers of cells and points that the piece's arrays have.
    std::size_t listed_cells_ = 0;
    std::size_t listed_points_ = 0;
    std::optional<metrics::Lattice> lattice_;
    std::shared_ptr<const metrics::SearchableMesh> mesh_;
    /// Empty while all are valid.
    std::vector<metrics::Validity> cells_;
    std::vector<metrics::Validity> points_;
};

}  // namespace spherebench::harness
