#include "spherebench/harness/import/field/sphere_search.hpp"

#include <numbers>

#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// As a share of the sphere's speed. The fluid in the middle of a diffuse interface slips by less.
constexpr double body_slip = 0.3;
/// A diameter from the centre, ahead and aside, the stream slips by more: by 0.31 even in Stokes flow.
constexpr double stream_slip = 0.2;
/// The error of the centre, in cells, if it is found from a hole or a fill, and from a boundary layer. The
/// fields of `ibm` at 8 to 15 cells a diameter have under half of these errors. A layer with a kink reaches
/// them.
constexpr double sharp_accuracy = 0.1;
constexpr double diffuse_accuracy = 1.0 / 3;
/// In diameters. The layer changes its shape around the sphere, so a finer grid does no better than this.
constexpr double best_diffuse_accuracy = 0.015;

/// A unit vector at right angles to another.
Vec3 normal_to(Vec3 unit) {
    const Vec3 normal = cross(unit, std::abs(unit.x) < 0.5 ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
    return 1 / norm(normal) * normal;
}

/// Unit vectors, spread evenly along Fibonacci's spiral.
std::vector<Vec3> even_directions(int count) {
    std::vector<Vec3> directions;
    for (int i = 0; i < count; ++i) {
        const double z = 1 - (2.0 * i + 1) / count;
        const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
        const double across = std::sqrt(1 - z * z);
        directions.push_back({across * std::cos(angle), across * std::sin(angle), z});
    }
    return directions;
}

/// A sphere that a field shows. The centre is in the code's units, and the other lengths are in diameters.
struct Sighting {
    Vec3 centre;
    double cell = 0;
    double accuracy = 0;

    /// A place that is further from the centre is not this sphere's.
    double leeway() const { return cell + accuracy; }
};

/// Looks for a sphere that moves as a state says, near that state's position.
class SphereFinder {
public:
    SphereFinder(const Probe& field, const SphereState& state)
        : field_(field),
          state_(state),
          ahead_(1 / norm(state.relative) * state.relative),
          centre_(state.position) {}

    /// Whether there is a body, with the stream ahead of it and on its sides. That holds up to about a third
    /// of a diameter from the sphere's centre.
    bool sees_body() const {
        if (!field_.reaches(centre_)) return false;
        const Vec3 core = stored_velocity({});
        const auto is_body = [&](Vec3 offset, double slip) {
            const Vec3 velocity = stored_velocity(offset);
            return !is_finite(velocity) || norm(velocity - core) == 0 ||
                   norm(velocity - state_.velocity) < slip * norm(state_.relative);
        };
        const Vec3 side = normal_to(ahead_);
        const Vec3 other = cross(ahead_, side);
        const std::array around{ahead_, side, -1 * side, other, -1 * other};
        return std::all_of(around.begin(), around.end(), [&](Vec3 direction) {
            return is_body(0.2 * direction, body_slip) &&
                   (!field_.reaches(place(direction)) || !is_body(direction, stream_slip));
        });
    }

    /// Fits a sphere to the wall. Its radius is left free, since a stepped or diffuse wall has its own.
    std::optional<Sighting> locate() {
        constexpr int most_fits = 6;
        for (int i = 0; i < most_fits; ++i) {
            const std::optional<metrics::CellShape> shape = field_.cell_at(place(0.8 * ahead_));
            if (!shape) return std::nullopt;
            const double cell = shape->diagonal() / std::numbers::sqrt3 / field_.diameter();
            fills_ = find_fills(field_.around(centre_));
            const bool is_sharp = !field_.cell_at(centre_) || fills_[0] || fills_[pressure_component];
            const std::optional<metrics::LinearFit> fit = fit_wall(is_sharp);
            if (!fit) return std::nullopt;
            const Vec3 shift{fit->coefficients[0], fit->coefficients[1], fit->coefficients[2]};
            centre_ = place(shift);
            const double accuracy =
                is_sharp ? sharp_accuracy * cell : std::max(diffuse_accuracy * cell, best_diffuse_accuracy);
            if (!(norm(shift) < accuracy / 2)) continue;
            // Ghost cells make the fill smaller than the sphere by up to two cells; steps make it rough.
            const bool is_sphere =
                std::abs(fit->coefficients[3] - metrics::sphere_radius) < 0.05 + 2 * cell &&
                metrics::root_mean_square(fit->residual) < 0.01 + cell / 2;
            return is_sphere ? std::optional(Sighting{centre_, cell, accuracy}) : std::nullopt;
        }
        return std::nullopt;
    }

private:
    Vec3 place(Vec3 offset) const { return centre_ + field_.diameter() * offset; }

    Vec3 stored_velocity(Vec3 offset) const {
        const auto along = [&](std::size_t component) {
            return field_.nearest(component, place(offset)).value_or(StoredValue{.value = NAN}).value;
        };
        return {along(0), along(1), along(2)};
    }

    /// The wall's distance as a shift of the centre along x, y and z, and a radius.
    std::optional<metrics::LinearFit> fit_wall(bool is_sharp) const {
        std::vector<std::vector<double>> columns(4);
        std::vector<double> distances;
        for (const Vec3 ray : even_directions(is_sharp ? 600 : 150)) {
            // The boundary layer is attached, and has a speed, from 30 to 100 degrees off the front.
            if (!is_sharp && (dot(ray, ahead_) > 0.87 || dot(ray, ahead_) < -0.17)) continue;
            distances.push_back(is_sharp ? end_of_solid(ray) : foot_of_layer(ray));
            if (!std::isfinite(distances.back())) return std::nullopt;
            for (int i = 0; i < 4; ++i) columns[i].push_back(i < 3 ? ray[i] : 1);
        }
        return metrics::least_squares(columns, distances);
    }

    bool is_solid(Vec3 offset) const {
        if (!field_.cell_at(place(offset))) return true;
        const auto is_filled = [&](std::size_t component) {
            const std::optional<Fill>& fill = fills_[component];
            if (!fill) return false;
            const std::optional<StoredValue> stored = field_.nearest(component, place(offset), centre_);
            return !stored || fill->holds(*stored);
        };
        return fills_[0] ? is_filled(0) && is_filled(1) && is_filled(2) : is_filled(pressure_component);
    }

    double end_of_solid(Vec3 ray) const {
        double inside = 0;
        double outside = 0.9;
        while (outside - inside > 1e-3) {
            const double middle = (inside + outside) / 2;
            (is_solid(middle * ray) ? inside : outside) = middle;
        }
        return (inside + outside) / 2;
    }

    /// Where the velocity along the wall would vanish, if it fell on as it does from a half to a quarter of
    /// its largest value.
    double foot_of_layer(Vec3 ray) const {
        constexpr double step = 0.025;
        const Vec3 downstream = dot(ahead_, ray) * ray - ahead_;
        std::vector<double> slip;
        const auto radius = [&](double index) { return 1 - index * step; };
        double largest = 0;
        do {
            const Vec3 velocity = field_.velocity(place(radius(static_cast<double>(slip.size())) * ray));
            slip.push_back(dot(velocity - state_.velocity, downstream));
            if (std::isnan(slip.back()) || radius(static_cast<double>(slip.size())) < 0) return NAN;
            largest = std::max(largest, slip.back());
        } while (slip.back() > largest / 4);
        if (slip.size() < 2) return NAN;
        const auto radius_at = [&](double level) {
            std::size_t i = slip.size() - 1;
            while (slip[i - 1] <= level) --i;
            return radius(static_cast<double>(i) - (level - slip[i]) / (slip[i - 1] - slip[i]));
        };
        return 2 * radius_at(largest / 4) - radius_at(largest / 2);
    }

    const Probe& field_;
    const SphereState& state_;
    Vec3 ahead_;
    Vec3 centre_;
    std::array<std::optional<Fill>, 4> fills_;
};

std::optional<Passage> pass_through(const Sighting& sphere, const Probe& field,
                                    const std::vector<SphereState>& path) {
    struct Approach {
        double time;
        double distance;
    };
    std::vector<Approach> approaches;
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const SphereState& next = path[std::min(i + 1, path.size() - 1)];
        const Vec3 way = field.offset(path[i].position, sphere.centre);
        const Vec3 step = field.offset(path[i].position, next.position);
        // A longer step is a jump across a periodic edge.
        const bool moves = norm(step) > 0 && norm(step) < 1;
        const double share = moves ? std::clamp(dot(way, step) / dot(step, step), 0.0, 1.0) : 0;
        approaches.push_back({std::lerp(path[i].time, next.time, share), norm(way - share * step)});
        least = std::min(least, approaches.back().distance);
    }
    if (!(least < sphere.leeway())) return std::nullopt;
    const auto fits = [&](const Approach& one) { return one.distance <= std::hypot(least, sphere.accuracy); };
    const auto last = std::find_if(approaches.rbegin(), approaches.rend(), fits);
    const auto best =
        std::min_element(last, std::find_if_not(last, approaches.rend(), fits),
                         [](const Approach& a, const Approach& b) { return a.distance < b.distance; });
    return Passage{last == approaches.rbegin() ? last->time : best->time,
                   last->time - std::find_if(approaches.begin(), approaches.end(), fits)->time,
                   sphere.leeway()};
}

}  // namespace

bool may_be_sphere_at(const Probe& field, const SphereState& state) {
    SphereFinder finder(field, state);
    if (!finder.sees_body()) return false;
    const std::optional<Sighting> sphere = finder.locate();
    return !sphere || norm(field.offset(state.position, sphere->centre)) < sphere->leeway();
}

std::optional<Passage> find_passage(const Probe& field, const std::vector<SphereState>& path) {
    // In diameters. A fit that failed is not tried again from a starting point this near.
    constexpr double same_start = 0.1;
    std::vector<Vec3> tried;
    for (auto state = path.rbegin(); state != path.rend(); ++state) {
        const auto is_near = [&](Vec3 place) {
            return norm(field.offset(place, state->position)) < same_start;
        };
        SphereFinder finder(field, *state);
        if (!(norm(state->relative) > 0) || std::any_of(tried.begin(), tried.end(), is_near) ||
            !finder.sees_body())
            continue;
        tried.push_back(state->position);
        if (const std::optional<Sighting> sphere = finder.locate()) return pass_through(*sphere, field, path);
    }
    return std::nullopt;
}

}  // namespace spherebench::harness
