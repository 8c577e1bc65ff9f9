#pragma once

#include <memory>

#include "spherebench/metrics/sampling/lattice.hpp"
#include "spherebench/metrics/sampling/revolution.hpp"

/// The parts of which a variable on any mesh is made.
namespace spherebench::metrics {

/// Whether a cell or a point holds the fluid's value. A ghost's value belongs to another patch.
enum class Validity : std::uint8_t { valid, ghost, masked };

/// Values on a rectilinear grid: at its nodes, or at the centres of its cells.
struct GridPatch {
    /// Where the values stand.
    GridAxes sites;
    Bounds extent;
    bool on_cells = false;
    /// Whether it was listed cell by cell, and so ends at its outermost nodes.
    bool is_mesh = false;
    /// By site, with x running fastest, and by component.
    std::vector<float> values;
    /// By site; empty if all are valid.
    std::vector<Validity> validity;

    std::size_t index(std::size_t i, std::size_t j, std::size_t k) const {
        return (k * sites[1].size() + j) * sites[0].size() + i;
    }
    bool is_valid(std::size_t site) const { return validity.empty() || validity[site] == Validity::valid; }
    double mean_cell_volume() const;

    /// The valid cell that holds a point.
    std::optional<CellShape> cell_at(Vec3 point) const;
    /// Appends the valid sites within a box.
    void gather(const Bounds& box, std::size_t components, std::vector<Site>& found) const;
};

/// The one grid that the patches make up, if they have one spacing and leave no gap.
std::optional<GridPatch> join_grids(const std::vector<GridPatch>& patches, std::size_t components);

/// A sound mesh, with the means to find its valid cells and points.
class SearchableMesh {
public:
    /// An empty list says that all cells, or all points, are valid. Points are found only `with_points`.
    SearchableMesh(Mesh mesh, const std::vector<Validity>& cells, const std::vector<Validity>& points,
                   bool with_points);

    Bounds extent() const { return cells_.bounds().moved(mesh_.origin); }
    std::optional<CellShape> cell_at(Vec3 point) const;
    /// Appends the centroids or the points within a box, with their values.
    void gather(const Bounds& box, bool on_cells, const float* values, std::size_t components,
                std::vector<Site>& found) const;
    /// Calls `visit` with the number and the place of every valid cell or point.
    void for_sites(bool on_cells, const std::function<void(std::size_t, Vec3)>& visit) const;

private:
    Mesh mesh_;
    BoxTree cells_;
    BoxTree points_;
};

/// Values on the cells or the points of any mesh.
struct MeshPatch {
    std::shared_ptr<const SearchableMesh> mesh;
    bool on_cells = false;
    std::vector<float> values;
};

/// A variable of one or three components, on patches that may overlap. The finer of two grids holds.
class MeshVariable {
public:
    MeshVariable(std::size_t components, std::vector<GridPatch> grids, std::vector<MeshPatch> meshes);

    std::size_t components() const { return components_; }
    const Bounds& extent() const { return extent_; }
    /// Its grid, if it is just one with four or more sites along each axis.
    const GridPatch* whole_grid() const;

    /// Adds the mirror image of a half plane on the other side of its axis. An odd variable changes sign
    /// there.
    void mirror(const Revolution& plane, bool is_odd);
    bool is_mirrored() const { return image_ != nullptr; }

    std::optional<CellShape> cell_at(Vec3 point) const;
    void gather(const Bounds& box, std::vector<Site>& found) const;
    bool is_finite(const float* values) const;
    /// The first valid site whose value is not finite, of those whose place `counts`.
    std::optional<Vec3> find_not_finite(const std::function<bool(Vec3)>& counts) const;

private:
    std::size_t components_;
    std::vector<GridPatch> grids_;
    std::vector<MeshPatch> meshes_;
    /// Of each grid and then each mesh, as the tree numbers them.
    std::vector<Bounds> extents_;
    Bounds extent_;
    BoxTree tree_;
    /// The values of the mirror image, at the places of the original.
    std::shared_ptr<const MeshVariable> image_;
    Revolution plane_;
};

}  // namespace spherebench::metrics
