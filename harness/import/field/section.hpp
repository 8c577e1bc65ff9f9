#pragma once

#include "spherebench/harness/import/field/array_choice.hpp"
#include "spherebench/metrics/sampling/revolution.hpp"

namespace spherebench::harness {

/// A piece of an axisymmetric field, seen as a part of a plane through the axis. The piece is flat, or one
/// cell thick: a wedge, as OpenFOAM has it, or a layer between two parallel planes.
class Section {
public:
    /// Nothing if the piece has none of those shapes about the line along `axis` through `centre`.
    static std::optional<Section> of(const Piece& piece, int axis, metrics::Vec3 centre);

    /// The coordinate axis that is nearest to the direction of its radius.
    int radial() const { return plane_.radial; }

    /// Makes the piece flat, and moves it into the plane of the axis and `radial`, with the axis through the
    /// origin. `sources` are the chosen arrays, or null where the piece lacks one. Returns the velocity's
    /// components along x, y and z in that plane, and then the pressure if one is chosen.
    std::vector<std::optional<FieldArray>> flatten(Piece& piece, int radial, const ArrayChoice& choice,
                                                   const std::vector<const FieldArray*>& sources) const;

private:
    Section(int axis, metrics::Vec3 centre, metrics::Vec3 outwards, bool is_wedge);
    static std::optional<Section> of_mesh(const metrics::Mesh& mesh, int axis, metrics::Vec3 centre);

    /// The direction of the radius at a point of the piece, or at one of its cells.
    metrics::Vec3 outwards_at(const Piece& piece, bool on_cells, std::size_t site) const;
    FieldArray turned(const Piece& piece, const std::vector<FieldArray>& components, bool is_swirl,
                      double sense) const;
    void flatten_grid(Piece& piece) const;
    void flatten_mesh(metrics::Mesh& mesh, const metrics::Revolution& target, bool on_cells) const;

    metrics::Revolution plane_;
    metrics::Vec3 centre_;
    /// A unit vector at right angles to the axis, in the piece's middle plane.
    metrics::Vec3 outwards_;
    bool is_wedge_;
};

}  // namespace spherebench::harness
