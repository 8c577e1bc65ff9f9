#include "spherebench/harness/import/field/fields.hpp"

#include <map>

#include "spherebench/harness/import/field/framed_flow.hpp"
#include "spherebench/harness/import/field/symmetry.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;

/// Keeps rows about 0.01 apart, and the last row. They are not averaged, because the position may jump at a
/// periodic edge.
History sparse_copy(const History& history) {
    History copy;
    for (std::size_t row = 0; row < history.size(); ++row) {
        if (row > 0 && row + 1 < history.size() && history.time[row] < copy.time.back() + 0.01) continue;
        copy.time.push_back(history.time[row]);
        copy.velocity.push_back(history.velocity.empty() ? metrics::Vec3{0, 0, -1} : history.velocity[row]);
        if (!history.position.empty()) copy.position.push_back(history.position[row]);
    }
    return copy;
}

std::string describe_state(const ForeignField& field) {
    const FieldOptions& o = field.options;
    if (const metrics::Vec3 at = o.sphere_position.value_or(metrics::Vec3{}); field.frame.is_fixed)
        return fmt::format("In the fields, the sphere's centre is taken to be at {:g},{:g},{:g}.", at.x, at.y,
                           at.z);
    if (o.sphere_is_fixed)
        return "In the fields, the sphere is held in a stream. Its speed is the history's at the field's "
               "time, or the last one if the field has no time.";
    if (o.sphere_position && o.sphere_velocity)
        return "In the fields, the sphere has the position and the velocity that were given.";
    if (o.sphere_position)
        return "In the fields, the sphere's velocity is the history's at the field's time, or the last one "
               "if the field has no time.";
    return fmt::format("In the fields, the sphere's {} is taken from the history at the field's time.",
                       o.sphere_velocity ? "position" : "state");
}

/// Puts the times of a file's fields into the history's unit.
void scale_times(std::vector<Instant>& series, const Path& path, const ForeignField& setting) {
    const bool is_list = path.extension() == ".pvd" || path.extension() == ".series";
    const double step = setting.options.time_unit.value_or(is_list ? setting.frame.series_step : 1);
    if (std::isnan(step) && setting.options.times.empty()) {
        throw InputError(
            "{}: its times count the steps of waLBerla's time loop, and there is no setup.txt to say how "
            "long a step is. Give the value of numLBMSubCycles with --field-time-step",
            path.string());
    }
    for (Instant& instant : series) instant.time *= step;
}

/// Drops the members of a series that lie outside the history, for example after --from or --until.
void fit_series(std::vector<Instant>& series, const Path& path, const ForeignField& setting,
                Evidence& evidence) {
    const double to_paper = 1 / setting.frame.time();
    const auto is_outside = [&](const Instant& instant) {
        return !std::isnan(instant.time) && !is_within(instant.time * to_paper, *setting.history);
    };
    const metrics::Window span = setting.history->span();
    const double last = series.back().time * to_paper;
    if (setting.options.sphere_is_fixed && is_outside(series.back())) {
        // A steady solver counts iterations, and only its last field is a solution.
        series.erase(series.begin(), series.end() - 1);
        return;
    }
    const std::size_t dropped = std::erase_if(series, is_outside);
    if (series.empty() ||
        (last > span.end + 1 && series.back().time * to_paper < (span.start + span.end) / 2)) {
        const double unit = setting.frame.time();
        throw InputError(
            "{}: its last time is {:.6g}, and none of its times is in the second half of the history, which "
            "spans {:.6g} to {:.6g}. If its times count steps, give --field-time-step. Otherwise give a "
            "series of this run",
            path.string(), last * unit, span.start * unit, span.end * unit);
    }
    if (dropped > 0)
        evidence.notes.push_back(
            fmt::format("Of the {} times in {}, {} lie outside the history and are left out.",
                        dropped + series.size(), path.string(), dropped));
}

bool lacks_velocity(const Instant& instant, const FieldOptions& options) {
    return instant.arrays && !may_hold_velocity(*instant.arrays, options);
}

/// A function object of OpenFOAM, or a function of an XDMF file, may be written at times when the velocity is
/// not. If no time has a velocity, all are kept, and reading one says what it holds.
void drop_without_velocity(std::vector<Instant>& series, const FieldOptions& options, Evidence& evidence) {
    const auto lacks = [&](const Instant& instant) { return lacks_velocity(instant, options); };
    const auto first = std::find_if(series.begin(), series.end(), lacks);
    if (std::all_of(series.begin(), series.end(), lacks) || first == series.end()) return;
    const std::string name = first->name;
    const std::size_t dropped = std::erase_if(series, lacks);
    evidence.notes.push_back(
        dropped == 1 ? fmt::format("{} holds no velocity, and is left out.", name)
                     : fmt::format("{} and {} more of the times hold no velocity, and are left out.", name,
                                   dropped - 1));
}

/// FEniCS often has a file for the velocity and another for the pressure. Those of one time are one field.
void join_parts(std::vector<Instant>& instants, const FieldOptions& options) {
    std::map<double, Instant*> with_velocity;
    for (Instant& instant : instants) {
        if (!std::isnan(instant.time) && instant.read && !lacks_velocity(instant, options))
            with_velocity[instant.time] = &instant;
    }
    for (Instant& part : instants) {
        if (std::isnan(part.time) || !with_velocity.contains(part.time) || !lacks_velocity(part, options))
            continue;
        Instant& whole = *with_velocity[part.time];
        whole.read = [first = whole.read, second = part.read](Assembly& assembly) {
            assembly.expect_parts();
            first(assembly);
            second(assembly);
        };
        part.name.clear();
    }
    std::erase_if(instants, [](const Instant& instant) { return instant.name.empty(); });
}

}  // namespace

void add_fields(const std::vector<Path>& files, const FieldOptions& options, const Frame& frame,
                Evidence& evidence, const std::vector<double>& asked_times) {
    ForeignField field{.options = options, .frame = frame};
    if (frame.is_fixed) {
        field.options.sphere_is_fixed = true;
        field.options.sphere_velocity = options.sphere_velocity.value_or(metrics::Vec3{});
    }
    // A snapshot needs no placing: it states the sphere itself, in the paper's units.
    std::vector<Instant> instants;
    for (const Path& file : files) {
        if (is_snapshot(file)) {
            instants.push_back({file.string()});
            continue;
        }
        if (!field.history) {
            field.history = std::make_shared<History>(sparse_copy(evidence.histories.back()));
            evidence.notes.push_back(describe_state(field));
            if (options.symmetry_axis) require_motion_along_axis(evidence.histories.back(), file.string());
        }
        std::vector<Instant> series = list_instants(file);
        scale_times(series, file, field);
        drop_without_velocity(series, options, evidence);
        if (series.size() > 1 && options.times.empty()) fit_series(series, file, field, evidence);
        instants.insert(instants.end(), series.begin(), series.end());
    }
    join_parts(instants, options);
    drop_without_velocity(instants, options, evidence);
    if (!options.times.empty() && !files.empty() && options.times.size() != instants.size())
        throw InputError("there are {} fields, but --field-time has {} times. Give one time for each field",
                         instants.size(), options.times.size());
    field.is_alone = instants.size() == 1;
    for (std::size_t i = 0; i < instants.size(); ++i) {
        field.instant = instants[i];
        field.time = options.times.empty() ? instants[i].time : options.times[i];
        if (asked_times.size() == instants.size() && !field.is_alone && !frame.counts_iterations)
            field.asked_time = asked_times[i];
        evidence.fields.push_back(instants[i].read
                                      ? FieldSource{instants[i].name, [field] { return open_foreign(field); }}
                                      : field_in(instants[i].name));
        evidence.fields.back().realization = evidence.histories.size() - 1;
    }
}

}  // namespace spherebench::harness
