#include <algorithm>
#include <numbers>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/metrics/regime.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;
using std::numbers::pi;

/// A lattice has at least this many cells across a sphere, and a stream of under one cell a step.
constexpr double fewest_cells = 2;

template <class Test>
bool any_force_column(const ColumnMap& map, Test test) {
    return std::any_of(&map.columns[role::velocity], &map.columns[role::spin], test);
}

Frame stream_scales(const Recording& recording, double reynolds) {
    const ImportOptions& options = recording.options;
    const CoefficientBasis basis = recording.basis.value_or(CoefficientBasis());
    Frame frame{.dimensional = options.diameter || options.inflow || options.viscosity || recording.basis,
                .inflow = 1,
                .is_fixed = true,
                .has_kinematic_pressure = recording.is_from_openfoam};
    if (!frame.dimensional) return frame;
    frame.length = options.diameter.value_or(basis.length);
    frame.speed = std::abs(options.inflow.value_or(basis.speed));
    const double viscosity = options.viscosity.value_or(NAN);
    frame.inertia = frame.speed * frame.length / viscosity;
    if (std::isnan(frame.speed)) frame.speed = reynolds * viscosity / frame.length;
    if (!(frame.speed > 0 && frame.length > 0))
        throw InputError(
            "{}: its units are only partly given. Give --diameter, the stream's speed with --inflow, and "
            "--viscosity",
            recording.name);
    if (!options.diameter && std::abs(basis.area / (pi / 4 * basis.length * basis.length) - 1) > 0.01)
        throw InputError("{}: its Aref is not the section of a sphere of the diameter lRef. Give --diameter",
                         recording.name);
    return frame;
}

/// What the forces are divided by. It is 1 by definition in the case's own units and in lattice units.
double density_of(const Recording& recording, const Frame& frame) {
    const ImportOptions& options = recording.options;
    if (recording.has_force_on_fluid) return 1;
    if (options.fields.fluid_density) return *options.fields.fluid_density;
    const bool in_newtons = any_force_column(
        recording.map, [](const Column& column) { return force_unit_size(column.unit).has_value(); });
    const bool counts_cells = options.diameter_is_resolution || options.time_step == 1.0;
    const bool on_lattice = counts_cells && frame.length >= fewest_cells && frame.speed < 1;
    if (!in_newtons && (frame.has_unit_scales() || on_lattice)) return 1;
    throw InputError(
        "{}: holds forces in {}, so C_D depends on the fluid's density. Give it with --fluid-density{}{}",
        recording.name, in_newtons ? "newtons" : "the units of the options",
        recording.is_from_openfoam ? ", which is OpenFOAM's rhoInf"
        : in_newtons               ? ""
                                   : "; it is 1 if the code divides the forces by it",
        frame.dimensional ? "" : "; and give --diameter, --inflow and --viscosity");
}

/// Says what the times might be instead of what they were taken for.
void question_times(Recording& recording, const Frame& frame, std::vector<std::string>& hints) {
    const Column& column = recording.map.columns[role::time];
    const std::vector<double>& times = recording.rows.time;
    const std::optional<double> seconds = unit_size(role::time, column.unit);
    if (frame.counts_iterations || recording.options.time_step) return;
    if (!frame.dimensional && seconds.value_or(1) != 1) {
        recording.doubts.push_back(
            fmt::format("{}: the column {} is not in the case's unit of time, d/U. Give --diameter, --inflow "
                        "and --viscosity.",
                        recording.name, excerpt(column.name)));
    }
    if (!seconds && std::all_of(times.begin(), times.end(), [](double t) { return t == std::round(t); })) {
        hints.emplace_back(
            "The times are whole numbers, and are taken as times. If they count a steady solver's "
            "iterations, give "
            "--steady; if they count steps, give --time-step.");
    }
}

/// The header's speed makes the forces of the coefficients. The stream's speed makes C_D of those.
void compare_speeds(const Recording& recording, const Frame& frame, std::vector<std::string>& hints) {
    const double stated = recording.basis ? recording.basis->speed : frame.speed;
    if (std::abs(stated / frame.speed - 1) < 1e-3) return;
    hints.push_back(
        fmt::format("The header of {} has magUInf = {:g}, but the stream's speed is {:g}. So its "
                    "coefficients were multiplied "
                    "by {:.4g}. If that is not meant, correct --inflow.",
                    recording.name, stated, frame.speed, std::pow(stated / frame.speed, 2)));
}

int largest_axis(Vec3 v) {
    int axis = 2;
    for (const int other : {0, 1}) axis = std::abs(v[other]) > std::abs(v[axis]) ? other : axis;
    return axis;
}

/// The axis is the user's, the file's, or that of the largest force. The sense is never guessed: a force of
/// the wrong sign is a fault.
void orient(const Recording& recording, bool names_drag, Frame& frame) {
    const ImportOptions& options = recording.options;
    frame.vertical = options.up.back() - 'x';
    frame.points_down = options.up.front() == '-';
    if (!options.up_is_given && recording.basis) {
        const Vec3 drag = recording.basis->directions[2];
        frame.vertical = largest_axis(drag);
        frame.points_down = drag[frame.vertical] < 0;
        if (std::abs(drag[frame.vertical]) < 0.9999)
            throw InputError("{}: its dragDir is along no axis. Let the stream run along x, y or z",
                             recording.name);
        return;
    }
    if (!options.up_is_given && !names_drag)
        frame.vertical = largest_axis(late_mean(recording.rows.time, recording.rows.main));
    if (options.inflow.value_or(1) < 0) frame.points_down = !frame.points_down;
}

std::string axis_name(const Frame& frame) {
    return fmt::format("{}{}", frame.points_down ? "-" : "", "xyz"[frame.vertical]);
}

std::string describe_force(const Recording& recording) {
    std::vector<std::string> found;
    for (const std::size_t role : {role::time, role::velocity, role::velocity + 1, role::velocity + 2}) {
        const std::string& name = recording.map.columns[role].name;
        if (recording.map.has(role))
            found.push_back(name.empty() || name.front() == '('
                                ? fmt::format("column {}", column_numbers(recording.map, role))
                                : name);
        if (recording.map.columns[role].sign < 0) found.back() += " with its sign reversed";
    }
    return fmt::format("Read {} as {}, {} rows: {}.", recording.name, recording.format, recording.rows.size(),
                       join(found));
}

/// On a part of a sphere, the force across a cut may be the largest one, and may be as large as the right
/// drag. So the message favours no axis.
void require_plain_axis(const Recording& recording, const Frame& frame, double usual_drag) {
    constexpr double near = 0.3;  // No grid is so coarse that its drag is further off.
    const Vec3 force = late_mean(recording.rows.time, recording.rows.main);
    for (int axis = 0; axis < 3; ++axis) {
        const auto is_like = [&](double drag) { return std::abs(std::abs(force[axis] / drag) - 1) < near; };
        if (axis == frame.vertical || !(is_like(usual_drag) || is_like(force[frame.vertical]))) continue;
        throw InputError(
            "{0}: on this part of a sphere, the forces along {1} and {2} may each be the drag or the force "
            "across "
            "the cut. Look up the axis of the stream in your set-up, and give it as --up {1} or --up {2}",
            recording.name, "xyz"[std::min(axis, frame.vertical)], "xyz"[std::max(axis, frame.vertical)]);
    }
}

/// An Re that the file states is checked like one that follows from the options. Returns a sentence for the
/// report.
std::string take_stated_reynolds(const Recording& recording, double given, Frame& frame) {
    constexpr double same = 0.01;  // A log may round its Re to two or three digits.
    const double stated = recording.stated_reynolds;
    const double known = std::isnan(frame.inertia) ? given : frame.inertia;
    if (std::isnan(stated) || std::abs(stated / known - 1) < same)
        return std::isnan(frame.inertia) ? ""
                                         : fmt::format(" With the viscosity, Re = {:.2f}.", frame.inertia);
    if (!std::isnan(known)) {
        throw InputError(
            "{}: states Re = {:.5g}, but the options give Re = {:.5g}. Correct them; or, if the file's Re is "
            "not "
            "U d / nu, give --columns Re=none",
            recording.name, stated, known);
    }
    frame.inertia = stated;
    return fmt::format(" The file states Re = {:.5g}. If that is not U d / nu, give --columns Re=none.",
                       stated);
}

/// The force across a cut is cancelled by the mirror image. That leaves a half its lift along the cut, and a
/// smaller part none. The rows do not show which component is which, so a lift is read only if the user
/// declines the other one. `drag` is the component along the stream. Returns a sentence for the report.
std::string cancel_side_forces(Recording& recording, std::size_t drag) {
    ColumnMap& map = recording.map;
    const ImportOptions& options = recording.options;
    const bool is_half = options.sphere_fraction == 0.5;
    std::string sentence =
        fmt::format(" They are those on {:.4g} of a sphere, and were multiplied by {:.4g}.",
                    options.sphere_fraction, 1 / options.sphere_fraction);
    const Vec3 mean = late_mean(recording.rows.time, recording.rows.main);
    const std::array sides{(drag + 1) % 3, (drag + 2) % 3};
    const auto is_declined = [&](std::size_t c) {
        const auto given = options.columns.find(role::names.at(role::velocity + c));
        return given != options.columns.end() && given->second == "none";
    };
    if (is_half && std::ranges::any_of(sides, is_declined)) return sentence;
    std::vector<std::string> flags;
    bool has_no_lift = false;
    for (const std::size_t c : sides) {
        if (!map.has(role::velocity + c)) continue;
        const double size = std::abs(mean[static_cast<int>(c)] / mean[static_cast<int>(drag)]);
        has_no_lift = has_no_lift || size < metrics::threshold::vertical;
        flags.push_back(
            fmt::format("--columns {}=none", is_coefficient(map.columns[role::velocity + c]) &&
                                                     usual::is_drag(map.columns[role::velocity + 2].key)
                                                 ? role::coefficient_names.at(c)
                                                 : role::force_names.at(c)));
        map.index[role::velocity + c] = ColumnMap::absent;
    }
    // A NaN stays one.
    const Vec3 kept{drag == 0 ? 1.0 : 0.0, drag == 1 ? 1.0 : 0.0, drag == 2 ? 1.0 : 0.0};
    for (Vec3& f : recording.rows.main) f = {kept.x * f.x, kept.y * f.y, kept.z * f.z};
    if (!is_half || flags.empty()) return sentence;
    const std::string remedy = fmt::format("leave out the force across the cut with {}", join(flags, " or "));
    if (has_no_lift)
        return fmt::format("{} Only the drag is judged. To have the lift judged too, {}.", sentence, remedy);
    recording.doubts.push_back(fmt::format(
        "{}: the half sphere has a side force, which may be a lift or the force across the cut. To tell them "
        "apart, {}.",
        recording.name, remedy));
    return sentence;
}

}  // namespace

Vec3 late_mean(const std::vector<double>& times, const std::vector<Vec3>& column) {
    Vec3 sum;
    double count = 0;
    for (std::size_t row = column.size() / 2; row < column.size(); ++row) {
        // A solver with adaptive steps may write most of its rows at the start.
        if (2 * times[row] < times.front() + times.back()) continue;
        if (!is_finite(column[row])) continue;
        sum = sum + column[row];
        ++count;
    }
    return 1 / std::max(count, 1.0) * sum;
}

Converted convert_force(Recording& recording, double reynolds, double usual_drag, double duration) {
    const ImportOptions& options = recording.options;
    const ColumnMap& map = recording.map;
    std::vector<Vec3>& forces = recording.rows.main;
    Frame frame = stream_scales(recording, reynolds);
    frame.counts_iterations = counts_iterations(recording);
    require_readable_units(recording, frame);
    const std::string of_reynolds = take_stated_reynolds(recording, reynolds, frame);
    const bool are_coefficients = recording.basis || any_force_column(map, is_coefficient);
    const double density = are_coefficients ? 1 : density_of(recording, frame);
    const double dynamic = pi / 8 * std::pow(frame.speed * frame.length, 2);
    const auto factor = [&](std::size_t c) {
        if (recording.basis) return recording.basis->area / 2 * std::pow(recording.basis->speed, 2) / dynamic;
        return are_coefficients
                   ? 1
                   : force_unit_size(map.columns[role::velocity + c].unit).value_or(1) / (density * dynamic);
    };
    const auto signed_factor = [&](std::size_t c) {
        return map.columns[role::velocity + c].sign * factor(c);
    };
    const Vec3 factors = (recording.has_force_on_fluid ? -1.0 : 1.0) / options.sphere_fraction *
                         Vec3{signed_factor(0), signed_factor(1), signed_factor(2)};
    for (Vec3& f : forces) f = {factors.x * f.x, factors.y * f.y, factors.z * f.z};

    const bool names_drag = usual::is_drag(map.columns[role::velocity + 2].key);
    orient(recording, names_drag, frame);
    const std::string columns_read = describe_force(recording);
    std::string of_part;
    if (options.sphere_fraction < 1) {
        const bool is_drag_last = names_drag || recording.basis;
        if (!is_drag_last && !options.up_is_given) require_plain_axis(recording, frame, usual_drag);
        of_part = cancel_side_forces(recording, is_drag_last ? 2 : static_cast<std::size_t>(frame.vertical));
    }
    for (Vec3& f : forces) {
        if (recording.basis) {
            const auto& [lift, side, drag] = recording.basis->directions;
            f = frame.upright(f.x * lift + f.y * side + f.z * drag);
        } else if (!names_drag) {
            f = frame.upright(f);
        }
    }
    const double seconds = frame.dimensional && !frame.counts_iterations
                               ? unit_size(role::time, map.columns[role::time].unit).value_or(1)
                               : 1;
    Converted result{{}, frame, frame.time() / options.time_step.value_or(seconds)};
    question_times(recording, frame, result.hints);
    compare_speeds(recording, frame, result.hints);
    for (double& time : recording.rows.time) time /= result.time_unit;

    result.assumed = {
        columns_read + of_part,
        fmt::format("Taken for {} in a stream along {}, with the diameter {:.6g} and the speed {:.6g}.{}",
                    are_coefficients               ? "coefficients"
                    : recording.has_force_on_fluid ? "forces on the fluid, over its density,"
                                                   : fmt::format("forces at the density {:.6g}", density),
                    axis_name(frame), frame.length, frame.speed, of_reynolds)};
    if (map.has_sideways() &&
        !(map.has(role::velocity) && map.has(role::velocity + 1) && map.has(role::velocity + 2)))
        result.assumed.front() += " It has one lift, so the other is taken as 0.";
    result.history = {.time = std::move(recording.rows.time), .force = std::move(forces)};
    if (frame.counts_iterations) {
        result.assumed.front() +=
            options.table_row
                ? fmt::format(" This is row {} of a table of steady results.", *options.table_row + 1)
                : " The rows are a steady solver's iterations, and the last is its answer.";
        result.time_unit = result.frame.iterations_per_time =
            keep_last_iteration(result.history, recording, duration);
    }
    return result;
}

}  // namespace spherebench::harness
