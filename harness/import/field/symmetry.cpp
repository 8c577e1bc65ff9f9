#include "spherebench/harness/import/field/symmetry.hpp"

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::unit_along;
using metrics::Vec3;

/// The sideways velocity or force of a flow that has lost its axis is about 0.09 of that along the axis, in
/// case B and at Re = 250. An axisymmetric solver has none at all.
constexpr double most_sideways = 0.01;
/// Of the sphere's speed: the rms difference of the two sides that a coarse mesh without symmetry may cause.
constexpr double most_difference_of_sides = 0.02;

/// The widest of some cells along the edge of a flat variable that is nearest to the axis.
double width_at_edge(const metrics::MeshVariable& variable, const metrics::Revolution& plane, double edge) {
    constexpr int places = 64;
    const auto [low, high] = variable.extent();
    double widest = 0;
    for (int i = 0; i < places; ++i) {
        const Vec3 start =
            std::lerp(low[plane.axis], high[plane.axis], (i + 0.5) / places) * unit_along(plane.axis);
        // The bounds of a mesh are a little wider than its cells.
        for (const double inwards : {0.0, 1e-6, 1e-5, 1e-4, 1e-3}) {
            const double radius = edge + inwards * plane.side * (high - low)[plane.radial];
            if (const auto cell = variable.cell_at(start + radius * unit_along(plane.radial)))
                widest = std::max(widest, cell->width(unit_along(plane.radial)));
        }
    }
    return widest;
}

}  // namespace

void complete_plane(StoredField& field, const std::string& name, Vec3 centre) {
    metrics::Revolution& plane = field.revolution.value();
    const auto [low, high] = field.data.velocity[plane.axis].extent();
    plane.side = low[plane.radial] + high[plane.radial] < 0 ? -1 : 1;
    const double edge = plane.side > 0 ? low[plane.radial] : high[plane.radial];
    // In cells. Values at the centres of cells begin half a cell from the axis, and ghost cells cross it.
    const double gap = plane.side * edge / width_at_edge(field.data.velocity[plane.axis], plane, edge);
    if (gap > 1.01) {
        throw InputError(
            "{}: along {} it reaches from {:.6g} to {:.6g}, so it does not touch the axis, which passes "
            "through the sphere's centre at {:.6g}. Give the centre with --sphere-position",
            name, "xyz"[plane.radial], low[plane.radial] + centre[plane.radial],
            high[plane.radial] + centre[plane.radial], centre[plane.radial]);
    }
    if (gap < -0.25) return;
    for (int c = 0; c < 3; ++c) field.data.velocity[c].mirror(plane, c != plane.axis);
    if (field.data.pressure) field.data.pressure->mirror(plane, false);
}

void require_equal_sides(const metrics::MeshFlow& plane, const metrics::Revolution& revolution, double speed,
                         const std::string& name) {
    // The near wake, clear of the wall, in diameters and in steps that fit no usual grid.
    constexpr double step = 0.13, clear_of_wall = 0.7;
    constexpr int steps_along = 20, steps_across = 8;
    if (plane.data().velocity[0].is_mirrored()) return;
    double squares = 0;
    int count = 0;
    for (int i = -steps_along; i <= steps_along; ++i) {
        for (int j = 1; j <= steps_across; ++j) {
            const Vec3 on_axis = step * i * unit_along(revolution.axis);
            const Vec3 aside = step * j * revolution.side * unit_along(revolution.radial);
            if (norm(on_axis + aside) < clear_of_wall) continue;
            const std::optional<Vec3> here = plane.velocity(on_axis + aside);
            const std::optional<Vec3> opposite = plane.velocity(on_axis - aside);
            if (!here || !opposite || !is_finite(*here - *opposite)) continue;
            squares += std::pow(norm(revolution.turned_to(on_axis - aside, *here) - *opposite), 2);
            ++count;
        }
    }
    const double difference = std::sqrt(squares / count) / speed;
    if (!(difference > most_difference_of_sides)) return;
    throw InputError(
        "{}: the velocity on the two sides of the axis differs by {:.3g}% of the sphere's speed. Either the "
        "axis does not pass through the sphere's centre, or the flow is not axisymmetric. Correct "
        "--sphere-position, or give the whole three-dimensional field",
        name, 100 * difference);
}

void require_motion_along_axis(const metrics::History& history, const std::string& name) {
    // The second half of the record, after any disturbance at the start has died out.
    const double start = (history.span().start + history.span().end) / 2;
    double sideways = 0;
    double along = 0;
    for (std::size_t row = 0; row < history.size(); ++row) {
        if (history.time[row] < start) continue;
        sideways += horizontal(history.main()[row]);
        along += std::abs(history.main()[row].z);
    }
    if (!(sideways > most_sideways * along)) return;
    throw InputError(
        "{}: is given as axisymmetric, but in the history the sideways {} is {:.3g}% of that along the axis. "
        "Such a flow has no axis of symmetry. Give the whole three-dimensional field, without --axisymmetric",
        name, history.force.empty() ? "velocity" : "force", 100 * sideways / along);
}

}  // namespace spherebench::harness
