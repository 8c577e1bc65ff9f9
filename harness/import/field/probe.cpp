#include "spherebench/harness/import/field/probe.hpp"

namespace spherebench::harness {

using metrics::Bounds;
using metrics::Site;
using metrics::Vec3;

const metrics::MeshVariable& Probe::variable(std::size_t component) const {
    if (component == pressure_component) return data_.pressure.value();
    return data_.velocity[data_.velocity.size() == 1 ? 0 : component];
}

double Probe::value(const Site& site, std::size_t component) const {
    return site.values[variable(component).components() == 3 ? component : 0];
}

Vec3 Probe::offset(Vec3 from, Vec3 to) const {
    const auto along = [&](int axis) {
        const double way = to[axis] - from[axis];
        return data_.period[axis] > 0 ? std::remainder(way, data_.period[axis]) : way;
    };
    return 1 / data_.diameter * Vec3{along(0), along(1), along(2)};
}

Vec3 Probe::wrapped(Vec3 point, const Bounds& extent) const {
    const Vec3 middle = 0.5 * (extent.low + extent.high);
    const Vec3 image = middle + data_.diameter * offset(middle, point);
    // A grid need not repeat its first nodes, which leaves a seam.
    const auto along = [&](int axis) {
        return data_.period[axis] > 0 ? std::clamp(image[axis], extent.low[axis], extent.high[axis])
                                      : point[axis];
    };
    return {along(0), along(1), along(2)};
}

bool Probe::reaches(Vec3 point) const {
    const Bounds& extent = variable(0).extent();
    return extent.holds(wrapped(stored(point), extent));
}

std::optional<metrics::CellShape> Probe::cell_at(Vec3 point, std::size_t component) const {
    return variable(component).cell_at(wrapped(stored(point), variable(component).extent()));
}

void Probe::gather(std::size_t component, const Bounds& box, std::vector<Site>& found) const {
    const Bounds& extent = variable(component).extent();
    const Vec3 middle = 0.5 * (extent.low + extent.high);
    const Vec3 centre = 0.5 * (box.low + box.high);
    const Vec3 inwards = middle + data_.diameter * offset(middle, centre) - centre;
    const Vec3 period = data_.period;
    for (int n = 0; n < 27; ++n) {
        const std::array turns{n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1};
        const auto is_image = [&](int axis) { return turns[axis] == 0 || period[axis] > 0; };
        const Vec3 shift = inwards + Vec3{turns[0] * period.x, turns[1] * period.y, turns[2] * period.z};
        if (!is_image(0) || !is_image(1) || !is_image(2) || !extent.meets(box.moved(shift))) continue;
        const std::size_t first = found.size();
        variable(component).gather(box.moved(shift), found);
        for (std::size_t i = first; i < found.size(); ++i) found[i].position = found[i].position - shift;
    }
}

std::optional<StoredValue> Probe::nearest(std::size_t component, Vec3 point, Vec3 centre) const {
    const std::optional<metrics::CellShape> cell = cell_at(point, component);
    if (!cell) return std::nullopt;
    std::vector<Site> sites;
    const Vec3 at = stored(point);
    gather(component, Bounds{at, at}.widened(cell->diagonal() * Vec3{1, 1, 1}), sites);
    const auto site = std::min_element(sites.begin(), sites.end(), [&](const Site& a, const Site& b) {
        return norm(a.position - at) < norm(b.position - at);
    });
    if (site == sites.end()) return std::nullopt;
    return StoredValue{offset(centre, turned_to(point, site->position)), value(*site, component)};
}

Vec3 Probe::velocity(Vec3 point) const {
    const Vec3 missing{NAN, NAN, NAN};
    const auto fit = [&](std::size_t component) {
        const std::optional<metrics::CellShape> cell = cell_at(point, component);
        const auto find = [&](const Bounds& box, std::vector<Site>& found) { gather(component, box, found); };
        return cell ? fit_locally(stored(point), *cell, variable(component).components(), find)
                          .value_or(missing)
                    : missing;
    };
    return turned_to(point, data_.velocity.size() == 1 ? fit(0) : Vec3{fit(0).x, fit(1).x, fit(2).x});
}

Neighbourhood Probe::around(Vec3 centre) const {
    Neighbourhood near;
    for (std::size_t c = 0; c < (data_.pressure ? 4 : 3); ++c) {
        std::vector<Site> sites;
        gather(c, Bounds{stored(centre), stored(centre)}.widened(data_.diameter * Vec3{1, 1, 1}), sites);
        for (const Site& site : sites) {
            if (revolution_ && revolution_->side * site.position[revolution_->radial] < 0) continue;
            Vec3 place = site.position;
            for (int copy = 0; copy < (revolution_ ? revolved_copies : 1); ++copy) {
                const Vec3 way = offset(centre, place);
                if (norm(way) < 1) near[c].push_back({way, value(site, c)});
                if (revolution_) place = turned_to(metrics::unit_along(revolution_->normal()), place);
            }
        }
    }
    return near;
}

}  // namespace spherebench::harness
