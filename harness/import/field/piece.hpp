#pragma once

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/field/numbers.hpp"
#include "spherebench/metrics/sampling/lattice.hpp"

namespace spherebench::harness {

/// What a field may hold; docs/fields.md lists the same.
namespace limit {
/// Of a mesh that is no rectilinear grid, and the entries that list their nodes in one piece.
inline constexpr std::size_t cells = 200'000'000;
inline constexpr std::size_t cell_entries = 4'000'000'000;
inline constexpr std::size_t pieces = 200'000;
inline constexpr std::size_t instants = 100'000;
inline constexpr std::size_t nested_files = 8;
}  // namespace limit

/// What is known about the unit of the array that holds the pressure.
enum class PressureUnit : std::uint8_t { unstated, per_density, pascal, lattice_density };

struct FieldArray {
    std::string name;
    std::size_t components = 1;
    bool on_cells = false;
    /// By cell or point, and by component. On a grid x runs fastest.
    Numbers values;
    /// Where the values stand, if a staggered grid has them neither on its cells nor on its nodes.
    std::optional<metrics::GridAxes> sites;
    PressureUnit unit = PressureUnit::unstated;
};

/// The first and last node along x, y and z, as VTK gives them.
using Extent = std::array<long, 6>;

/// The extent of these six numbers, which must be within the limits.
Extent to_extent(const std::vector<double>& numbers, const std::string& file);
/// The extent from 0 of so many nodes along x, y and z.
Extent extent_of_nodes(double x, double y, double z, const std::string& file);
std::size_t nodes_along(const Extent& extent, std::size_t axis);
std::size_t count_tuples(const Extent& extent, bool of_cells);

/// A part of a field, as a reader finds it: a grid or a mesh, with its arrays.
struct Piece {
    /// For messages.
    std::string file;
    std::vector<FieldArray> arrays;

    /// Of a grid, rectilinear or curvilinear. Cells outside the `owned` part are ghosts.
    std::optional<Extent> extent;
    std::optional<Extent> owned;
    /// Of a rectilinear grid, which may be turned: a node is at `pivot` + `turn` (node - `pivot`).
    metrics::GridAxes nodes;
    std::vector<double> turn;
    metrics::Vec3 pivot;

    std::optional<metrics::Mesh> mesh;

    /// Makes it a grid of even steps, whose node 0 is at the origin. `direction` is VTK's matrix, if any.
    void set_image(const Extent& range, const std::vector<double>& origin, const std::vector<double>& spacing,
                   const std::vector<double>& direction = {});
    /// Gives it a mesh with these points. Those of only two `dimensions` get z = 0.
    void set_points(const Numbers& coordinates, std::size_t dimensions = 3);
    /// Gives the mesh the hexahedra of a grid of points, or the quadrilaterals of a flat one.
    void set_curvilinear(const Extent& range);
    /// Adds a list of cells of VTK's PolyData to the mesh. `starts` has one more entry than there are cells.
    void add_poly_cells(bool are_polygons, const std::vector<std::uint32_t>& starts,
                        const std::vector<std::uint32_t>& points);
    /// Replaces the entries of each polyhedron by its faces.
    void set_polyhedra(
        const std::function<void(std::size_t cell, std::vector<std::uint32_t>& entries)>& append);
    /// The same from two lists, each with the starts of its items: the faces of cells, and the points of
    /// faces.
    void set_polyhedra(const std::vector<std::uint32_t>& cell_starts, const std::vector<std::uint32_t>& faces,
                       const std::vector<std::uint32_t>& face_starts,
                       const std::vector<std::uint32_t>& points);

    [[noreturn]] void refuse_mesh(const std::string& problem) const;
};

/// Whether an array of one value with this name is a field's time.
bool is_time(const std::string& array_name);

/// Refuses a kind of VTK dataset that is not read.
[[noreturn]] void refuse_dataset(std::string_view kind, const std::string& file);

}  // namespace spherebench::harness
