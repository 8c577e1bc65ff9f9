#include "spherebench/harness/import/history/force_conversion.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;
using std::numbers::pi;

bool holds_coefficients(const ColumnMap& map) {
    for (const usual::Triple& keys : usual::coefficients()) {
        for (std::size_t c = 0; c < 3; ++c) {
            if (std::count(keys.begin(), keys.end(), map.columns[role::velocity + c].key) > 0) return true;
        }
    }
    return false;
}

double newtons_in(const std::string& unit) {
    static const std::map<std::string, double> units{
        {"kn", 1e3}, {"mn", 1e-3}, {"un", 1e-6}, {"nn", 1e-9}, {"pn", 1e-12}};
    return units.contains(unit) ? units.at(unit) : 1;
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
    frame.galileo = frame.speed * frame.length / viscosity;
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

/// Whole times that are too far apart to be physical ones; or OpenFOAM's, which are too few units for a
/// verdict.
bool counts_iterations(const Recording& recording, const Frame& frame) {
    const std::vector<double>& times = recording.rows.time;
    if (!frame.dimensional || recording.options.time_step ||
        !std::all_of(times.begin(), times.end(), [](double t) { return t == std::round(t); }))
        return false;
    return 1 / frame.time() > 2.5 ||
           (recording.is_from_openfoam && recording.rows.span().length() / frame.time() < 20);
}

/// Over the later half of the rows that are finite.
Vec3 late_mean(const std::vector<Vec3>& column) {
    Vec3 sum;
    double count = 0;
    for (std::size_t row = column.size() / 2; row < column.size(); ++row) {
        if (!is_finite(column[row])) continue;
        sum = sum + column[row];
        ++count;
    }
    return 1 / std::max(count, 1.0) * sum;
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
        frame.vertical = largest_axis(late_mean(recording.rows.velocity));
    if (options.inflow.value_or(1) < 0) frame.points_down = !frame.points_down;
}

std::string axis_name(const Frame& frame, bool reversed = false) {
    return fmt::format("{}{}", frame.points_down != reversed ? "-" : "", "xyz"[frame.vertical]);
}

std::string describe_force(const Recording& recording) {
    std::vector<std::string> found;
    for (const std::size_t role : {role::time, role::velocity, role::velocity + 1, role::velocity + 2}) {
        const std::string& name = recording.map.columns[role].name;
        if (recording.map.has(role))
            found.push_back(name.empty() || name.front() == '('
                                ? fmt::format("column {}", recording.map.index[role] + 1)
                                : name);
    }
    return fmt::format("Read {} as {}, {} rows: {}.", recording.name, recording.format, recording.rows.size(),
                       join(found));
}

std::vector<std::string> explain_drag(double drag, double usual, bool are_coefficients, const Frame& frame) {
    if (!(std::abs(drag / usual - 1) > 0.3)) return {};
    std::string hint = fmt::format("C_D ends at {:.3g}, where about {:.3g} is expected.", drag, usual);
    const double ratio = std::abs(drag / usual);
    if (drag < 0)
        hint += fmt::format(" If the stream runs the other way, give --up={}.", axis_name(frame, true));
    if (!are_coefficients && std::abs(ratio * pi / 8 - 1) < 0.1) {
        hint += " If the columns are coefficients, name them Cx, Cy and Cz, or Cd and Cl.";
    } else if (!are_coefficients && std::abs(ratio - 1) > 0.3) {
        hint += frame.dimensional ? fmt::format(
                                        " If the fluid's density is about {:.3g} times what was taken, give "
                                        "it with --fluid-density.",
                                        ratio)
                                  : " If the file is in SI, lattice or other units, give --diameter, "
                                    "--inflow, --viscosity and --fluid-density.";
    }
    return {hint};
}

}  // namespace

ConvertedForce convert_force(Recording& recording, double reynolds, double usual_drag) {
    const ImportOptions& options = recording.options;
    const ColumnMap& map = recording.map;
    std::vector<Vec3>& forces = recording.rows.velocity;
    Frame frame = stream_scales(recording, reynolds);
    frame.counts_iterations = counts_iterations(recording, frame);
    const bool are_coefficients = recording.basis || holds_coefficients(map);
    const double density = options.fields.fluid_density.value_or(1);
    const double dynamic = pi / 8 * std::pow(frame.speed * frame.length, 2);
    const auto factor = [&](std::size_t c) {
        if (recording.basis) return recording.basis->area / 2 * std::pow(recording.basis->speed, 2) / dynamic;
        return are_coefficients ? 1
                                : (frame.dimensional ? newtons_in(map.columns[role::velocity + c].unit) : 1) /
                                      (density * dynamic);
    };
    const Vec3 factors{factor(0), factor(1), factor(2)};
    for (Vec3& f : forces) f = {factors.x * f.x, factors.y * f.y, factors.z * f.z};

    const bool names_drag = usual::is_drag(map.columns[role::velocity + 2].key);
    orient(recording, names_drag, frame);
    for (Vec3& f : forces) {
        if (recording.basis) {
            const auto& [lift, side, drag] = recording.basis->directions;
            f = frame.upright(f.x * lift + f.y * side + f.z * drag);
        } else if (!names_drag) {
            f = frame.upright(f);
        }
        f = -1 * f;
    }
    const double seconds =
        frame.dimensional ? unit_size(role::time, map.columns[role::time].unit).value_or(1) : 1;
    ConvertedForce result{frame, frame.time() / options.time_step.value_or(seconds)};
    for (double& time : recording.rows.time) time /= result.time_unit;

    result.assumed = {
        describe_force(recording),
        fmt::format("Taken for {} in a stream along {}, with the diameter {:.6g} and the speed {:.6g}.{}",
                    are_coefficients ? "coefficients" : fmt::format("forces at the density {:.6g}", density),
                    axis_name(frame), frame.length, frame.speed,
                    std::isnan(frame.galileo)
                        ? ""
                        : fmt::format(" With the viscosity, Re = {:.2f}.", frame.galileo))};
    if (map.has_sideways() && !map.has(role::velocity + 1))
        result.assumed.front() += " It has one lift, so the other is taken as 0.";
    if (frame.counts_iterations) result.assumed.front() += " Its times are taken to count iterations.";
    result.hints = explain_drag(-late_mean(forces).z, usual_drag, are_coefficients, frame);
    return result;
}

}  // namespace spherebench::harness
