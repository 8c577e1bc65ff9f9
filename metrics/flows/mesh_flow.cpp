#include "spherebench/metrics/flows/mesh_flow.hpp"

namespace spherebench::metrics {
namespace {

/// Rounding puts a point of the wall on either side of it.
constexpr double inner_radius = sphere_radius - 1e-6;

/// Calls `visit` with each shift by whole periods that makes the box meet the extent.
template <class Visit>
void for_images(const Bounds& box, const Bounds& extent, Vec3 period, const Visit& visit) {
    std::array<double, 3> first{};
    std::array<int, 3> count{1, 1, 1};
    for (int axis = 0; axis < 3; ++axis) {
        if (!(period[axis] > 0)) continue;
        first[axis] = std::ceil((extent.low[axis] - box.high[axis]) / period[axis] - 1e-6);
        const double last = std::floor((extent.high[axis] - box.low[axis]) / period[axis] + 1e-6);
        count[axis] = last >= first[axis] ? static_cast<int>(std::min(last - first[axis] + 1, 5.0)) : 0;
    }
    for (int n = 0; n < count[0] * count[1] * count[2]; ++n) {
        const std::array turns{n % count[0], n / count[0] % count[1], n / (count[0] * count[1])};
        visit(Vec3{(first[0] + turns[0]) * period.x, (first[1] + turns[1]) * period.y,
                   (first[2] + turns[2]) * period.z});
    }
}

double nearest_image(double offset, double period) {
    return period > 0 ? offset - period * std::round(offset / period) : offset;
}

/// The same point in a grid's extent, if its period leaves a seam between its last nodes and its first.
Vec3 off_the_seam(Vec3 point, const Bounds& extent, Vec3 period) {
    const auto along = [&](int axis) {
        if (!(period[axis] > extent.size()[axis])) return point[axis];
        const double middle = (extent.low[axis] + extent.high[axis]) / 2;
        return std::clamp(middle + nearest_image(point[axis] - middle, period[axis]), extent.low[axis],
                          extent.high[axis]);
    };
    return {along(0), along(1), along(2)};
}

std::optional<double> scalar(const std::optional<Vec3>& value) {
    return value ? std::optional(value->x) : std::nullopt;
}

/// The largest differences between neighbours on grids, within a diameter of the sphere's centre.
struct WallJumps {
    double in_fluid = 0;
    double into_solid = 0;

    void add(const GridPatch& grid, const GridAxes& squares, std::size_t components) {
        std::array<std::vector<std::size_t>, 3> near;
        for (int axis = 0; axis < 3; ++axis) {
            for (std::size_t i = 0; i + 1 < squares[axis].size(); ++i) {
                if (std::min(squares[axis][i], squares[axis][i + 1]) < 1) near[axis].push_back(i);
            }
        }
        const auto is_solid = [&](std::size_t i, std::size_t j, std::size_t k) {
            return squares[0][i] + squares[1][j] + squares[2][k] < inner_radius * inner_radius;
        };
        for (const std::size_t k : near[2]) {
            for (const std::size_t j : near[1]) {
                for (const std::size_t i : near[0]) {
                    for (const auto [a, b, c] : {std::array{i + 1, j, k}, {i, j + 1, k}, {i, j, k + 1}})
                        add(&grid.values[grid.index(i, j, k) * components],
                            &grid.values[grid.index(a, b, c) * components], components,
                            is_solid(i, j, k) || is_solid(a, b, c));
                }
            }
        }
    }

    void add(const float* here, const float* there, std::size_t components, bool solid) {
        for (std::size_t c = 0; c < components; ++c) {
            const double jump = std::abs(here[c] - there[c]);
            double& largest = solid || !std::isfinite(jump) ? into_solid : in_fluid;
            largest = std::isfinite(jump) ? std::max(largest, jump) : HUGE_VAL;
        }
    }
};

}  // namespace

MeshFlow::MeshFlow(MeshData data) : data_(std::move(data)) {
    hollow_ = !cell_at(data_.pressure ? *data_.pressure : data_.velocity[0], data_.particle_position);
    const auto is_grid = [](const MeshVariable& variable) { return variable.whole_grid() != nullptr; };
    if (!std::all_of(data_.velocity.begin(), data_.velocity.end(), is_grid) ||
        (data_.pressure && !is_grid(*data_.pressure)))
        return;
    GridData grid{.particle_position = 1 / data_.diameter * data_.particle_position,
                  .period = 1 / data_.diameter * data_.period,
                  .sharp_interface = data_.sharp_interface};
    const bool is_vector = data_.velocity.size() == 1;
    for (std::size_t c = 0; c < 3; ++c)
        grid.velocity[c] = watched(data_.velocity[is_vector ? 0 : c], is_vector ? c : 0);
    if (data_.pressure) grid.pressure = watched(*data_.pressure, 0);
    grid_.emplace(std::move(grid));
    whole_velocity_ = runs_through_wall(data_.velocity);
    whole_pressure_ = data_.pressure && runs_through_wall({&*data_.pressure, 1});
}

GridAxes MeshFlow::squares_of(const GridPatch& grid) const {
    GridAxes squares = grid.sites;
    for (int axis = 0; axis < 3; ++axis) {
        for (double& site : squares[axis])
            site = std::pow(
                nearest_image(site - data_.particle_position[axis], data_.period[axis]) / data_.diameter, 2);
    }
    return squares;
}

/// A solid that is filled with zeros or markers shows as a jump that the fluid around it does not have.
bool MeshFlow::runs_through_wall(std::span<const MeshVariable> variables) const {
    WallJumps jumps;
    for (const MeshVariable& variable : variables) {
        const GridPatch& grid = *variable.whole_grid();
        const auto valid = std::count(grid.validity.begin(), grid.validity.end(), Validity::valid);
        if (grid.is_mesh || valid < std::ssize(grid.validity)) return false;
        jumps.add(grid, squares_of(grid), variable.components());
    }
    constexpr double steeper = 2;  // A smooth field is steepest at the wall, but not by more than this.
    return jumps.into_solid <= steeper * jumps.in_fluid;
}

GridVariable MeshFlow::watched(const MeshVariable& variable, std::size_t component) {
    const GridPatch* const grid = variable.whole_grid();
    GridVariable result{grid->sites};
    for (std::vector<double>& axis : result.coordinates) {
        for (double& site : axis) site /= data_.diameter;
    }
    result.value = [this, grid, squares = squares_of(*grid), component, stride = variable.components()](
                       std::size_t i, std::size_t j, std::size_t k) {
        const std::size_t site = grid->index(i, j, k);
        const float value = grid->values[site * stride + component];
        trespassed_ |= !grid->is_valid(site) || !std::isfinite(value) ||
                       squares[0][i] + squares[1][j] + squares[2][k] < inner_radius * inner_radius;
        return value;
    };
    return result;
}

Vec3 MeshFlow::offset_of(Vec3 point) const {
    const Vec3 offset = point - data_.particle_position;
    const auto along = [&](int axis) { return nearest_image(offset[axis], data_.period[axis]); };
    return 1 / data_.diameter * Vec3{along(0), along(1), along(2)};
}

double MeshFlow::solid_reach(const CellShape& cell) const {
    const double chord = cell.diagonal() / data_.diameter;
    // The flat faces of a fitted mesh cut into the sphere, and thin cells lie within that cut.
    return hollow_ ? inner_radius - chord * chord / (8 * sphere_radius) : sphere_radius + chord / 2;
}

std::optional<Vec3> MeshFlow::stored_not_finite() const {
    const auto search = [&](const MeshVariable& variable) {
        return variable.find_not_finite([&](Vec3 site) {
            if (!hollow_ && radius_of(site) < sphere_radius) return false;
            return radius_of(site) > solid_reach(variable.cell_at(site).value_or(CellShape{}));
        });
    };
    std::optional<Vec3> site = data_.pressure ? search(*data_.pressure) : std::nullopt;
    for (const MeshVariable& variable : data_.velocity) site = site ? site : search(variable);
    return site ? std::optional(offset_of(*site)) : std::nullopt;
}

bool MeshFlow::belongs_to_image(Vec3 offset) const {
    return passes_half_period(data_.diameter * offset, data_.period);
}

std::optional<CellShape> MeshFlow::cell_at(const MeshVariable& variable, Vec3 point) const {
    if (variable.whole_grid() != nullptr) point = off_the_seam(point, variable.extent(), data_.period);
    std::optional<CellShape> cell;
    for_images({point, point}, variable.extent(), data_.period, [&](Vec3 shift) {
        if (!cell) cell = variable.cell_at(point + shift);
    });
    return cell;
}

void MeshFlow::gather(const MeshVariable& variable, const Bounds& box, double radius,
                      std::vector<Site>& found) const {
    for_images(box, variable.extent(), data_.period, [&](Vec3 shift) {
        const std::size_t first = found.size();
        variable.gather(box.moved(shift), found);
        for (std::size_t i = first; i < found.size(); ++i) found[i].position = found[i].position - shift;
    });
    if (radius_of(0.5 * (box.low + box.high)) > radius + norm(box.size()) / (2 * data_.diameter)) return;
    std::erase_if(found, [&](const Site& site) { return radius_of(site.position) < radius; });
}

void MeshFlow::gather_fluid(const MeshVariable& variable, const Bounds& box, const CellShape& cell,
                            std::vector<Site>& found) const {
    const double reach = solid_reach(cell);
    gather(variable, box, std::min(reach, inner_radius), found);
    std::erase_if(found, [&](const Site& site) {
        return !variable.is_finite(site.values) && radius_of(site.position) <= reach;
    });
}

std::optional<Vec3> MeshFlow::fit(const MeshVariable& variable, Vec3 point, const CellShape& cell) const {
    return fit_locally(point, cell, variable.components(), [&](const Bounds& box, std::vector<Site>& found) {
        gather_fluid(variable, box, cell, found);
    });
}

/// The pressure follows the wall's curve, so the fit is made in a space in which the wall is flat. At 24
/// cells a diameter that leaves a tenth of the error.
std::optional<double> MeshFlow::fit_at_wall(Vec3 direction, const CellShape& cell) const {
    const Vec3 point = place(sphere_radius * direction);
    // If the centre is slightly off, some of the constant that fills the solid lies outside the sphere.
    const std::optional<double> fill = hollow_ ? std::nullopt : nearest_pressure({}, cell, 0);
    const auto is_fill = [&](const Site& site) {
        return fill == *site.values && radius_of(site.position) < solid_reach(cell);
    };
    return scalar(fit_locally(point, cell, 1, [&](const Bounds& box, std::vector<Site>& found) {
        const double bend = std::min(dot(box.size(), box.size()) / (4 * data_.diameter), data_.diameter);
        gather_fluid(*data_.pressure, box.widened({bend, bend, bend}), cell, found);
        std::erase_if(found, [&](const Site& site) {
            return !(dot(site.position - data_.particle_position, direction) > 0) || is_fill(site);
        });
        for (Site& site : found) {
            const Vec3 offset = 1 / data_.diameter * (site.position - data_.particle_position);
            const Vec3 aside = offset - dot(offset, direction) * direction;
            site.position = place(norm(offset) * direction + sphere_radius / norm(offset) * aside);
        }
    }));
}

std::optional<Vec3> MeshFlow::sample(const MeshVariable& variable, Vec3 offset) const {
    if (!(radius_of(place(offset)) >= inner_radius)) return std::nullopt;
    const std::optional<CellShape> cell = cell_at(variable, place(offset));
    return cell ? fit(variable, place(offset), *cell) : std::nullopt;
}

bool MeshFlow::suits_grid(const MeshVariable& variable, Vec3 offset) const {
    trespassed_ = false;
    return grid_ && radius_of(place(offset)) >= inner_radius && cell_at(variable, place(offset));
}

std::optional<Vec3> MeshFlow::velocity(Vec3 offset) const {
    if (whole_velocity_) return grid_->velocity(offset);
    if (suits_grid(data_.velocity[0], offset)) {
        if (const auto cubic = grid_->velocity(offset); cubic && !trespassed_) return cubic;
    }
    if (data_.velocity.size() == 1) return sample(data_.velocity[0], offset);
    std::array<double, 3> components{};
    for (std::size_t c = 0; c < 3; ++c) {
        const std::optional<Vec3> value = sample(data_.velocity[c], offset);
        if (!value) return std::nullopt;
        components[c] = value->x;
    }
    return Vec3{components[0], components[1], components[2]};
}

std::optional<double> MeshFlow::pressure(Vec3 offset) const {
    if (!data_.pressure) return std::nullopt;
    if (whole_pressure_) return grid_->pressure(offset);
    if (suits_grid(*data_.pressure, offset)) {
        if (const auto cubic = grid_->pressure(offset); cubic && !trespassed_) return cubic;
    }
    return scalar(sample(*data_.pressure, offset));
}

std::optional<double> MeshFlow::wall_pressure(Vec3 direction) const {
    if (!data_.pressure) return std::nullopt;
    if (whole_pressure_) return grid_->wall_pressure(direction);
    if (hollow_) return pressure_on_hole(direction);
    if (const GridPatch* grid = data_.pressure->whole_grid();
        data_.sharp_interface && (grid == nullptr || grid->is_mesh)) {
        const std::optional<CellShape> cell = cell_at(*data_.pressure, place(sphere_radius * direction));
        return cell ? fit_at_wall(direction, *cell) : std::nullopt;
    }
    if (suits_grid(*data_.pressure, sphere_radius * direction)) {
        if (const auto value = grid_->wall_pressure(direction); value && !trespassed_) return value;
    }
    return pressure_off_interface(direction);
}

/// In a large cell a parabola would reach the steep pressure near the sphere, and carry its error out here.
std::optional<double> MeshFlow::far_pressure(Vec3 offset) const {
    const std::optional<CellShape> cell =
        data_.pressure ? cell_at(*data_.pressure, place(offset)) : std::nullopt;
    constexpr double large = 0.25;  // In diameters. The stencil of a smaller cell stays far from the sphere.
    const bool is_large = cell && cell->width(1 / norm(offset) * offset) > large * data_.diameter;
    return is_large ? nearest_pressure(offset, *cell, inner_radius) : pressure(offset);
}

std::optional<double> MeshFlow::nearest_pressure(Vec3 offset, const CellShape& cell,
                                                 double least_radius) const {
    const Vec3 point = place(offset);
    const double reach = 2 * cell.diagonal();
    std::vector<Site> sites;
    gather(*data_.pressure, Bounds{point, point}.widened({reach, reach, reach}), least_radius, sites);
    const auto nearest = std::min_element(sites.begin(), sites.end(), [&](const Site& a, const Site& b) {
        return norm(a.position - point) < norm(b.position - point);
    });
    return sites.empty() ? std::nullopt : std::optional<double>(*nearest->values);
}

std::optional<double> MeshFlow::pressure_on_hole(Vec3 direction) const {
    constexpr double widest_gap = 1.1;  // A stepped or rounded hole may be wider than the sphere by a cell.
    for (int step = 0; step < 32; ++step) {
        const double gap = 2.5e-4 * step * step;
        const std::optional<CellShape> cell =
            cell_at(*data_.pressure, place((sphere_radius + gap) * direction));
        if (!cell) continue;
        if (gap * data_.diameter > widest_gap * cell->diagonal()) break;
        return fit_at_wall(direction, *cell);
    }
    return std::nullopt;
}

std::optional<double> MeshFlow::pressure_off_interface(Vec3 direction) const {
    const std::optional<CellShape> cell = cell_at(*data_.pressure, place(sphere_radius * direction));
    if (!cell) return std::nullopt;
    const double spacing = cell->width(direction) / data_.diameter;
    const auto outside = [&](double cells) { return (sphere_radius + cells * spacing) * direction; };
    if (data_.sharp_interface)
        return extrapolate_to_wall([&](double cells) { return pressure(outside(cells)); });
    return nearest_pressure(outside(interface_cells), *cell, norm(outside(interface_cells)) - 1e-9);
}

}  // namespace spherebench::metrics
