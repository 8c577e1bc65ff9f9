#include "spherebench/metrics/sampling/patch.hpp"

namespace spherebench::metrics {
namespace {

std::size_t count_below(const std::vector<double>& sites, double x) {
    return std::lower_bound(sites.begin(), sites.end(), x) - sites.begin();
}

/// Widens the bounds a little, since rounding may leave a gap between neighbouring patches.
Bounds generous(const Bounds& extent) {
    return extent.widened(1e-5 * extent.size());
}

bool is_listed_valid(const std::vector<Validity>& list, std::size_t index) {
    return list.empty() || list[index] == Validity::valid;
}

Vec3 reflected(Vec3 point, int axis) {
    return point - 2 * point[axis] * unit_along(axis);
}

Bounds reflected(const Bounds& box, int axis) {
    return box.moved(-(box.low[axis] + box.high[axis]) * unit_along(axis));
}

/// Copies a patch into the grid that it is part of. A valid value is never replaced.
void copy_into(GridPatch& whole, std::vector<bool>& filled, const GridPatch& part, const AxesFinder& finder,
               std::size_t components) {
    std::array<std::vector<std::size_t>, 3> places;
    for (int axis = 0; axis < 3; ++axis) {
        for (const double site : part.sites[axis]) places[axis].push_back(finder.index(axis, site));
    }
    std::size_t from = 0;
    for (const std::size_t k : places[2]) {
        for (const std::size_t j : places[1]) {
            for (const std::size_t i : places[0]) {
                const std::size_t to = whole.index(i, j, k);
                if (part.is_valid(from) && !whole.is_valid(to)) {
                    std::copy_n(&part.values[from * components], components, &whole.values[to * components]);
                    whole.validity[to] = Validity::valid;
                }
                filled[to] = true;
                ++from;
            }
        }
    }
}

}  // namespace

double GridPatch::mean_cell_volume() const {
    double volume = 1;
    for (int axis = 0; axis < 3; ++axis) {
        if (extent.size()[axis] > 0)
            volume *= extent.size()[axis] / static_cast<double>(sites[axis].size() - (on_cells ? 0 : 1));
    }
    return volume;
}

std::optional<CellShape> GridPatch::cell_at(Vec3 point) const {
    if (!generous(extent).holds(point)) return std::nullopt;
    std::array<std::size_t, 3> first{};
    std::array<double, 3> width{};
    for (int axis = 0; axis < 3; ++axis) {
        const std::vector<double>& along = sites[axis];
        width[axis] = extent.size()[axis];
        if (along.size() == 1) continue;
        const std::size_t next =
            std::clamp<std::size_t>(count_below(along, point[axis]), 1, along.size() - 1);
        width[axis] = along[next] - along[next - 1];
        first[axis] = on_cells && along[next] - point[axis] < width[axis] / 2 ? next : next - 1;
    }
    bool owned = validity.empty();
    for (std::size_t n = 0; n < (on_cells ? 1 : 8) && !validity.empty(); ++n) {
        const auto along = [&](int axis) {
            return std::min(first[axis] + (n >> axis) % 2, sites[axis].size() - 1);
        };
        const Validity corner = validity[index(along(0), along(1), along(2))];
        if (corner == Validity::masked) return std::nullopt;
        owned |= corner == Validity::valid;
    }
    if (!owned) return std::nullopt;
    return CellShape{width[0] * width[0], width[1] * width[1], width[2] * width[2]};
}

void GridPatch::gather(const Bounds& box, std::size_t components, std::vector<Site>& found) const {
    std::array<std::size_t, 3> first{};
    std::array<std::size_t, 3> end{};
    for (int axis = 0; axis < 3; ++axis) {
        first[axis] = count_below(sites[axis], box.low[axis]);
        end[axis] = count_below(sites[axis], box.high[axis]);
    }
    for (std::size_t k = first[2]; k < end[2]; ++k) {
        for (std::size_t j = first[1]; j < end[1]; ++j) {
            for (std::size_t i = first[0]; i < end[0]; ++i) {
                if (const std::size_t site = index(i, j, k); is_valid(site))
                    found.push_back({{sites[0][i], sites[1][j], sites[2][k]}, &values[site * components]});
            }
        }
    }
}

std::optional<GridPatch> join_grids(const std::vector<GridPatch>& patches, std::size_t components) {
    GridPatch whole{.on_cells = patches.front().on_cells};
    std::size_t offered = 0;
    for (const GridPatch& patch : patches) {
        whole.extent.add(patch.extent);
        whole.is_mesh |= patch.is_mesh;
        offered += patch.values.size() / components;
    }
    AxesFinder finder(whole.extent);
    for (const GridPatch& patch : patches) {
        for (int axis = 0; axis < 3; ++axis) {
            for (const double site : patch.sites[axis]) finder.add(axis, site);
        }
        if (finder.node_count() > static_cast<double>(offered) || patch.on_cells != whole.on_cells)
            return std::nullopt;
    }
    whole.sites = finder.axes();
    constexpr double widest_step = 1.5;  // Over its neighbours. A missing layer makes a step twice as wide.
    for (int axis = 0; axis < 3; ++axis) {
        const std::vector<double>& sites = whole.sites[axis];
        std::vector<bool> spanned(sites.size());
        for (const GridPatch& patch : patches) {
            const std::size_t first = finder.index(axis, patch.sites[axis].front());
            if (finder.index(axis, patch.sites[axis].back()) + 1 != first + patch.sites[axis].size())
                return std::nullopt;
            std::fill_n(spanned.begin() + static_cast<long>(first), patch.sites[axis].size() - 1, true);
        }
        const auto step = [&](std::size_t i) { return i < sites.size() - 1 ? sites[i + 1] - sites[i] : 0; };
        for (std::size_t i = 0; i + 1 < sites.size(); ++i) {
            if (!spanned[i] && step(i) > widest_step * std::max(step(i - 1), step(i + 1)))
                return std::nullopt;
        }
    }
    std::vector<bool> filled(static_cast<std::size_t>(finder.node_count()));
    whole.values.resize(filled.size() * components);
    whole.validity.assign(filled.size(), Validity::masked);
    for (const GridPatch& patch : patches) copy_into(whole, filled, patch, finder, components);
    if (std::find(filled.begin(), filled.end(), false) != filled.end()) return std::nullopt;
    return whole;
}

SearchableMesh::SearchableMesh(Mesh mesh, const std::vector<Validity>& cells,
                               const std::vector<Validity>& points, bool with_points)
    : mesh_(std::move(mesh)) {
    std::vector<BoxTree::Item> centroids;
    centroids.reserve(mesh_.types.size());
    for (Mesh::Index cell = 0; cell < mesh_.types.size(); ++cell) {
        if (mesh_.is_solid(cell) && is_listed_valid(cells, cell))
            centroids.push_back({shorten(mesh_.centroid(cell)), cell});
    }
    cells_ = BoxTree(std::move(centroids), [&](const BoxTree::Item& item) { return mesh_.bounds(item.id); });
    if (!with_points) return;
    std::vector<BoxTree::Item> places;
    places.reserve(mesh_.points.size());
    for (Mesh::Index point = 0; point < mesh_.points.size(); ++point) {
        if (is_listed_valid(points, point)) places.push_back({mesh_.points[point], point});
    }
    points_ = BoxTree(std::move(places), [](const BoxTree::Item& item) {
        return Bounds{widen(item.centre), widen(item.centre)};
    });
}

std::optional<CellShape> SearchableMesh::cell_at(Vec3 point) const {
    const Vec3 local = point - mesh_.origin;
    std::optional<CellShape> shape;
    cells_.near({local, local}, [&](const BoxTree::Item& item) {
        if (!shape && mesh_.holds(item.id, local)) shape = mesh_.shape(item.id);
    });
    return shape;
}

void SearchableMesh::gather(const Bounds& box, bool on_cells, const float* values, std::size_t components,
                            std::vector<Site>& found) const {
    const Bounds local = box.moved(-1 * mesh_.origin);
    (on_cells ? cells_ : points_).near(local, [&](const BoxTree::Item& item) {
        if (local.holds(widen(item.centre)))
            found.push_back({mesh_.origin + widen(item.centre), values + item.id * components});
    });
}

void SearchableMesh::for_sites(bool on_cells, const std::function<void(std::size_t, Vec3)>& visit) const {
    const BoxTree& tree = on_cells ? cells_ : points_;
    tree.near(tree.bounds(),
              [&](const BoxTree::Item& item) { visit(item.id, mesh_.origin + widen(item.centre)); });
}

MeshVariable::MeshVariable(std::size_t components, std::vector<GridPatch> grids,
                           std::vector<MeshPatch> meshes)
    : components_(components), grids_(std::move(grids)), meshes_(std::move(meshes)) {
    if (auto joined = grids_.size() > 1 ? join_grids(grids_, components) : std::nullopt) {
        grids_.resize(1);
        grids_[0] = std::move(*joined);
    }
    // No other patch holds the values of a lone grid's ghosts.
    if (grids_.size() == 1 && meshes_.empty())
        std::replace(grids_[0].validity.begin(), grids_[0].validity.end(), Validity::ghost, Validity::masked);
    for (const GridPatch& grid : grids_) extents_.push_back(grid.extent);
    for (const MeshPatch& patch : meshes_) extents_.push_back(patch.mesh->extent());
    std::vector<BoxTree::Item> items;
    for (std::uint32_t id = 0; id < extents_.size(); ++id) {
        if (!metrics::is_finite(extents_[id].size())) continue;
        items.push_back({shorten(0.5 * (extents_[id].low + extents_[id].high)), id});
        extent_.add(extents_[id]);
        extents_[id] = generous(extents_[id]);
    }
    tree_ = BoxTree(std::move(items), [&](const BoxTree::Item& item) { return extents_[item.id]; });
}

const GridPatch* MeshVariable::whole_grid() const {
    if (grids_.size() != 1 || !meshes_.empty()) return nullptr;
    const auto& [x, y, z] = grids_[0].sites;
    return std::min({x.size(), y.size(), z.size()}) >= 4 ? grids_.data() : nullptr;
}

void MeshVariable::mirror(const Revolution& plane, bool is_odd) {
    const auto image = std::make_shared<MeshVariable>(*this);
    const auto negate = [&](auto& patches) {
        for (auto& patch : patches) {
            for (float& value : patch.values) value = is_odd ? -value : value;
        }
    };
    negate(image->grids_);
    negate(image->meshes_);
    image_ = image;
    plane_ = plane;
    extent_.add(reflected(extent_, plane.radial));
}

std::optional<CellShape> MeshVariable::cell_at(Vec3 point) const {
    if (image_) {
        // The outermost cells also serve the gap between the axis and the first values.
        const auto [low, high] = image_->extent();
        const double gap = plane_.side * (plane_.side > 0 ? low : high)[plane_.radial];
        const double radius = plane_.side * std::max(std::abs(point[plane_.radial]), 1.01 * gap);
        return image_->cell_at(point + (radius - point[plane_.radial]) * unit_along(plane_.radial));
    }
    std::optional<CellShape> finest;
    tree_.near({point, point}, [&](const BoxTree::Item& item) {
        if (!extents_[item.id].holds(point)) return;
        const std::optional<CellShape> cell = item.id < grids_.size()
                                                  ? grids_[item.id].cell_at(point)
                                                  : meshes_[item.id - grids_.size()].mesh->cell_at(point);
        if (cell && (!finest || cell->diagonal() < finest->diagonal())) finest = cell;
    });
    return finest;
}

void MeshVariable::gather(const Bounds& box, std::vector<Site>& found) const {
    std::vector<std::pair<const GridPatch*, double>> near;
    tree_.near(box, [&](const BoxTree::Item& item) {
        if (!extents_[item.id].meets(box)) return;
        if (item.id < grids_.size()) {
            near.emplace_back(&grids_[item.id], grids_[item.id].mean_cell_volume());
        } else {
            const MeshPatch& patch = meshes_[item.id - grids_.size()];
            patch.mesh->gather(box, patch.on_cells, patch.values.data(), components_, found);
        }
    });
    constexpr double finer = 0.7;  // Refinement at least halves the volume of a cell.
    for (const auto& [grid, volume] : near) {
        const auto first = std::ssize(found);
        grid->gather(box, components_, found);
        for (const auto& other : near) {
            if (!(other.second < finer * volume)) continue;
            const auto is_covered = [&](const Site& site) {
                return other.first->cell_at(site.position).has_value();
            };
            found.erase(std::remove_if(found.begin() + first, found.end(), is_covered), found.end());
        }
    }
    if (!image_) return;
    const std::size_t first = found.size();
    image_->gather(reflected(box, plane_.radial), found);
    for (std::size_t i = first; i < found.size(); ++i)
        found[i].position = reflected(found[i].position, plane_.radial);
}

bool MeshVariable::is_finite(const float* values) const {
    return std::all_of(values, values + components_, [](float value) { return std::isfinite(value); });
}

std::optional<Vec3> MeshVariable::find_not_finite(const std::function<bool(Vec3)>& counts) const {
    for (const GridPatch& grid : grids_) {
        const auto& [x, y, z] = grid.sites;
        for (std::size_t site = 0; site * components_ < grid.values.size(); ++site) {
            if (is_finite(&grid.values[site * components_]) || !grid.is_valid(site)) continue;
            const Vec3 place{x[site % x.size()], y[site / x.size() % y.size()],
                             z[site / x.size() / y.size()]};
            if (!counts(place)) continue;
            // A finer grid may cover it.
            std::vector<Site> there;
            gather(Bounds{place, place}.widened(1e-7 * norm(grid.extent.size()) * Vec3{1, 1, 1}), there);
            if (std::any_of(there.begin(), there.end(),
                            [&](const Site& one) { return !is_finite(one.values); }))
                return place;
        }
    }
    std::optional<Vec3> found;
    for (const MeshPatch& patch : meshes_) {
        if (std::all_of(patch.values.begin(), patch.values.end(),
                        [](float one) { return std::isfinite(one); }))
            continue;
        patch.mesh->for_sites(patch.on_cells, [&](std::size_t site, Vec3 place) {
            if (!found && !is_finite(&patch.values[site * components_]) && counts(place)) found = place;
        });
    }
    return found;
}

}  // namespace spherebench::metrics
