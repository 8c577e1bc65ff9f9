#include "spherebench/harness/import/field/placement.hpp"

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// In the code's units and axes.
Vec3 position_at(const ForeignField& field, double time, std::size_t row) {
    const metrics::History& history = *field.history;
    if (field.options.sphere_position) return *field.options.sphere_position;
    if (field.frame.is_fixed) return {};
    if (history.position.empty()) {
        throw InputError(
            "{}: the history has no position, so the sphere cannot be found. Give --sphere-position "
            "X,Y,Z, or --fixed-sphere X,Y,Z if it is held in a stream",
            field.instant.name);
    }
    // In a frame that follows the sphere the position stands still, whatever the velocity.
    const bool moves = norm(history.position.back() - history.position[history.size() / 2]) != 0;
    const double since_row = moves ? time - history.time[row] : 0;
    return field.frame.length *
           field.frame.in_code(history.position[row] + since_row * history.velocity[row] +
                               Vec3{0, 0, field.frame.inflow * time});
}

std::vector<SphereState> path_of(const ForeignField& field) {
    // A sphere falls by under a tenth of its diameter in such a step, and the longest cases need no more.
    constexpr double step = 0.05;
    constexpr double most_steps = 1e5;
    const metrics::Window span = field.history->span();
    const auto steps = static_cast<int>(std::fmin(std::fmax(std::ceil(span.length() / step), 1), most_steps));
    std::vector<SphereState> path;
    for (int i = 0; i <= steps; ++i)
        path.push_back(state_at(field, std::lerp(span.start, span.end, 1.0 * i / steps)));
    return path;
}

bool stands_still(const std::vector<SphereState>& path, const Probe& probe) {
    // In diameters. It is a tenth of the tightest limit on L_r.
    constexpr double negligible = 1e-3;
    return std::all_of(path.begin(), path.end(), [&](const SphereState& state) {
        return norm(probe.offset(state.position, path.back().position)) < negligible;
    });
}

}  // namespace

SphereState state_at(const ForeignField& field, double time) {
    const metrics::History& history = *field.history;
    const FieldOptions& options = field.options;
    const auto after = std::lower_bound(history.time.begin(), history.time.end() - 1, time);
    auto row = static_cast<std::size_t>(after - history.time.begin());
    if (row > 0 && time - history.time[row - 1] < history.time[row] - time) --row;

    const auto in_code = [&](Vec3 velocity) { return field.frame.speed * field.frame.in_code(velocity); };
    const Vec3 relative = in_code(history.velocity[row]);
    const bool at_rest = options.sphere_velocity && norm(*options.sphere_velocity) == 0;
    const bool moves_with_sphere = at_rest && (field.frame.inflow == 0 || options.sphere_is_fixed);
    const Vec3 ambient = options.ambient_velocity.value_or(
        moves_with_sphere ? -1 * relative : in_code({0, 0, field.frame.inflow}));
    const Vec3 velocity = options.sphere_velocity.value_or(ambient + relative);
    const auto on_axis = [&](Vec3 vector) {
        const std::optional<int> axis = options.symmetry_axis;
        return axis ? vector[*axis] * metrics::unit_along(*axis) : vector;
    };
    return {time, on_axis(position_at(field, time, row)), on_axis(velocity), on_axis(velocity - ambient)};
}

Vec3 axis_point_of(const ForeignField& field) {
    return position_at(field, field.history->span().end, field.history->size() - 1);
}

double find_time(const ForeignField& field, const Probe& probe, metrics::Provenance& provenance) {
    if (field.options.sphere_position || field.frame.is_fixed) return field.asked_time;
    const std::vector<SphereState> path = path_of(field);
    if (stands_still(path, probe)) return field.asked_time;
    const std::optional<Passage> passage = find_passage(probe, path);
    if (!passage) {
        provenance.doubt_of_place = fmt::format(
            "{} states no time, and shows no sphere on the history's path, so it was taken to be from the "
            "history's end. Give its time with --field-time, or the sphere's centre with --sphere-position.",
            field.instant.name);
        return NAN;
    }
    provenance.time_spread = passage->spread;
    provenance.notes.push_back(
        fmt::format("{} states no time. Its sphere is where the history has it at {:.6g}.",
                    field.instant.name, passage->time * field.frame.time()));
    return passage->time;
}

void confirm_place(const ForeignField& field, const Probe& probe, const SphereState& state,
                   metrics::Provenance& provenance) {
    if (field.options.sphere_position) return;
    if (field.frame.is_fixed) {
        if (may_be_sphere_at(probe, state)) return;
        provenance.doubt_of_place = fmt::format(
            "{} shows no sphere at 0,0,0. Give the sphere's centre with --sphere-position. If it is there, "
            "check that the field's lengths are in the unit of --diameter.",
            field.instant.name);
        return;
    }
    if (!field.options.times.empty() || find_passage(probe, {state})) return;
    const std::optional<Passage> passage = find_passage(probe, path_of(field));
    if (!passage ||
        norm(probe.offset(state.position, state_at(field, passage->time).position)) < passage->leeway)
        return;
    provenance.doubt_of_place = fmt::format(
        "{} states the time {:.6g}, but its sphere is where the history has it at {:.6g}. Give its right "
        "time with --field-time, or --field-time-step if it counts steps.",
        field.instant.name, state.time * field.frame.time(), passage->time * field.frame.time());
}

}  // namespace spherebench::harness
