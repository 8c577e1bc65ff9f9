#include "spherebench/metrics/sampling/lattice.hpp"

namespace spherebench::metrics {
namespace {

/// Keeps the search quick for points on no grid.
constexpr std::size_t most_along_an_axis = 65'536;

bool place_cells(const Mesh& mesh, Lattice& lattice) {
    const std::size_t nx = lattice.nodes[0].size();
    const std::size_t ny = lattice.nodes[1].size();
    std::vector<bool> filled((nx - 1) * (ny - 1) * (lattice.nodes[2].size() - 1));
    lattice.of_cell.assign(mesh.types.size(), Lattice::nowhere);
    for (std::size_t cell = 0; cell < mesh.types.size(); ++cell) {
        if (!mesh.is_solid(cell)) continue;
        std::size_t first = Lattice::nowhere;
        mesh.for_points(
            cell, [&](Mesh::Index point) { first = std::min<std::size_t>(first, lattice.of_point[point]); });
        // Bits 0 to 7 for the corners of the box that starts at `first`, and bit 8 for any other point.
        unsigned corners = 0;
        mesh.for_points(cell, [&](Mesh::Index point) {
            std::size_t rest = lattice.of_point[point] - first;
            const unsigned z = rest >= nx * ny ? 1 : 0;
            rest -= z * nx * ny;
            const unsigned y = rest >= nx ? 1 : 0;
            rest -= y * nx;
            corners |= 1U << (rest > 1 ? 8 : 4 * z + 2 * y + rest);
        });
        const std::size_t i = first % nx;
        const std::size_t j = first / nx % ny;
        if (corners != 0xFF || i + 1 == nx || j + 1 == ny) return false;
        const std::size_t place = (first / (nx * ny) * (ny - 1) + j) * (nx - 1) + i;
        if (filled[place]) return false;
        filled[place] = true;
        lattice.of_cell[cell] = static_cast<Mesh::Index>(place);
    }
    return std::find(filled.begin(), filled.end(), false) == filled.end();
}

}  // namespace

AxesFinder::AxesFinder(const Bounds& bounds) {
    for (int axis = 0; axis < 3; ++axis)
        tolerance_[axis] = 4e-7 * std::max(std::abs(bounds.low[axis]), std::abs(bounds.high[axis]));
}

std::size_t AxesFinder::index(int axis, double coordinate) const {
    const std::vector<double>& known = axes_[axis];
    return std::lower_bound(known.begin(), known.end(), coordinate - tolerance_[axis]) - known.begin();
}

void AxesFinder::add(int axis, double coordinate) {
    std::vector<double>& known = axes_[axis];
    const std::size_t at = index(axis, coordinate);
    if (at == known.size() || known[at] > coordinate + tolerance_[axis])
        known.insert(known.begin() + static_cast<long>(at), coordinate);
}

double AxesFinder::node_count() const {
    double count = 1;
    for (const std::vector<double>& axis : axes_)
        count *= axis.size() > most_along_an_axis ? HUGE_VAL : static_cast<double>(axis.size());
    return count;
}

std::optional<Lattice> find_lattice(const Mesh& mesh) {
    Bounds bounds;
    for (const ShortPoint& point : mesh.points) bounds.add(mesh.origin + widen(point));
    AxesFinder finder(bounds);
    for (const ShortPoint& point : mesh.points) {
        for (int axis = 0; axis < 3; ++axis) finder.add(axis, mesh.origin[axis] + point[axis]);
        if (finder.node_count() > static_cast<double>(mesh.points.size())) return std::nullopt;
    }
    Lattice lattice{finder.axes()};
    const auto& [x, y, z] = lattice.nodes;
    if (std::min({x.size(), y.size(), z.size()}) < 2) return std::nullopt;
    lattice.of_point.reserve(mesh.points.size());
    for (const ShortPoint& point : mesh.points) {
        const Vec3 at = mesh.origin + widen(point);
        lattice.of_point.push_back(static_cast<Mesh::Index>(
            (finder.index(2, at.z) * y.size() + finder.index(1, at.y)) * x.size() + finder.index(0, at.x)));
    }
    return place_cells(mesh, lattice) ? std::optional(std::move(lattice)) : std::nullopt;
}

}  // namespace spherebench::metrics
