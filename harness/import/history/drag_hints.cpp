// explain_drag() of hints.hpp.
#include <algorithm>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/hints.hpp"
#include "spherebench/harness/import/history/remedy.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using namespace hinting;
using metrics::Vec3;

/// What one way to read the sample gives. The drag is NaN if it cannot be read in that way.
struct DragTrial {
    double drag = NAN;
    int axis = -1;
    /// Whether the force shows the stream's axis. On a part of a sphere, that across the cut is as large.
    bool shows_axis = false;
};

DragTrial try_on_drag(Recording sample, double reynolds, const Remedy& first, const Remedy& second = {}) {
    first.apply(sample);
    second.apply(sample);
    try {
        const Converted converted = convert_force(sample, reynolds, NAN, 0);
        const Vec3 force = late_mean(converted.history.time, converted.history.force);
        return {force.z, converted.frame.vertical,
                sample.options.sphere_fraction == 1 && horizontal(force) < std::abs(force.z)};
    } catch (const InputError&) {
        return {};
    }
}

/// Whether its columns are forces, and not coefficients.
bool holds_forces(const Recording& sample) {
    const auto& columns = sample.map.columns;
    return !sample.basis && std::none_of(&columns[role::velocity], &columns[role::spin], is_coefficient);
}

/// What --columns must say to give a role its columns again. The values of a log have names, but no places.
std::string columns_of(const Recording& sample, std::size_t role) {
    if (sample.format != log_format) return column_numbers(sample.map, role);
    const auto given = sample.options.columns.find(role::names.at(role));
    if (given != sample.options.columns.end() && given->second != "none") return given->second;
    std::string names = sample.map.columns[role].name;
    replace_all(names, " + ", "+");
    return names;
}

std::vector<Remedy> other_streams(const Recording& sample) {
    std::vector<Remedy> all{{}};
    for (const std::string axis : {"x", "y", "z", "-x", "-y", "-z"}) {
        all.push_back({"the stream runs along " + axis, up_flag(axis),
                       [axis](Recording& r) { r.options.up = axis, r.options.up_is_given = true; }});
    }
    // The sense that a negative --inflow gives would turn the flag round.
    for (Remedy& remedy : all) {
        if (sample.options.inflow.value_or(1) < 0) remedy.condition = "the stream has another direction";
    }
    return all;
}

std::vector<Remedy> other_forces(const Recording& sample) {
    std::vector<Remedy> all{{}};
    const ColumnMap& map = sample.map;
    if (holds_forces(sample)) {
        const Vec3 mean = late_mean(sample.rows.time, sample.rows.main);
        std::array<std::size_t, 3> by_size{0, 1, 2};
        std::ranges::sort(by_size, {}, [&](std::size_t c) { return -std::abs(mean[static_cast<int>(c)]); });
        std::string flag = map.has(role::time) ? "t=" + columns_of(sample, role::time) : "";
        std::size_t named = 0;
        for (const std::size_t c : by_size) {
            if (!map.has(role::velocity + c)) continue;
            flag += fmt::format("{}{}={}", flag.empty() ? "" : ",", std::array{"Cd", "Cl", "Cs"}.at(named++),
                                columns_of(sample, role::velocity + c));
        }
        if (map.has(role::id)) flag += ",id=" + columns_of(sample, role::id);
        const bool in_newtons = force_unit_size(map.columns[role::velocity + by_size[0]].unit).has_value();
        if (!in_newtons)
            all.push_back({"the columns are coefficients", "give " + columns_flag(flag), [=](Recording& r) {
                               for (Vec3& f : r.rows.main) f = {0, 0, f[static_cast<int>(by_size[0])]};
                               r.map.columns[role::velocity + 2] = Column("Cd");
                           }});
        for (const double density : {1.0, 1000.0}) {
            if (!sample.options.fields.fluid_density) break;
            all.push_back({density == 1 ? "the code divides its forces by the density"
                                        : "the fluid is water, in SI units",
                           fmt::format("give --fluid-density {:g}", density),
                           [=](Recording& r) { r.options.fields.fluid_density = density; }});
        }
    }
    if (const std::size_t drag = role::velocity + 2;
        usual::is_drag(map.columns[drag].key) && !sample.basis && map.columns[drag].sign > 0) {
        // No axis turns a column that is named as the drag.
        const std::string terms = columns_of(sample, drag);
        const std::string flag =
            fmt::format("{}{}=-{}", map.has(role::time) ? "t=" + columns_of(sample, role::time) + "," : "",
                        is_coefficient(map.columns[drag]) ? "Cd" : "fz",
                        map.terms(drag).size() > 1 ? "(" + terms + ")" : terms);
        all.push_back({"the drag is counted against the stream, or is the force on the fluid",
                       "give " + columns_flag(flag), [=](Recording& r) { r.map.columns[drag].sign = -1; }});
    }
    if (sample.options.sphere_fraction < 1) {
        all.push_back({"the numbers are those of the whole sphere", "leave out --sphere-fraction",
                       [](Recording& r) { r.options.sphere_fraction = 1; }});
    }
    for (const auto& [part, fraction] : {std::pair{"half a sphere", "0.5"},
                                         {"a quarter of a sphere", "0.25"},
                                         {"a wedge of 5 degrees", "0.0138889"},
                                         {"one radian of a sphere", "0.159155"}}) {
        all.push_back({fmt::format("the force is that on {}", part),
                       fmt::format("give --sphere-fraction {}", fraction),
                       [size = *read_number(fraction)](Recording& r) { r.options.sphere_fraction = size; }});
    }
    return all;
}

}  // namespace

std::vector<std::string> explain_drag(const Recording& sample, double reynolds, double usual_drag) {
    const DragTrial given = try_on_drag(sample, reynolds, {});
    const double drag = given.drag;
    const bool is_known = !std::isnan(usual_drag);
    if (is_known ? !(relative_error(drag, usual_drag) > far) : !(drag < 0)) return {};
    std::string hint = fmt::format("C_D ends at {:.3g}, where {} is expected.", drag,
                                   is_known ? fmt::format("about {:.3g}", usual_drag) : "a positive value");
    const bool are_forces = holds_forces(sample);
    if (const std::string& name = sample.map.unread_coefficient; are_forces && !name.empty()) {
        hint += fmt::format(" The force was read. To judge the column {} instead, give {}.", excerpt(name),
                            columns_flag("Cd=" + name));
    }
    // At the cases' Re, each part is near half the drag, and so is the drag of half a sphere.
    constexpr double least_part = 0.25, most_part = 0.75;
    if (sample.map.has_unread && sample.map.addends.empty() && drag > least_part * usual_drag &&
        drag < most_part * usual_drag)
        hint +=
            " Check first that the column holds the whole drag. If its pressure and viscous parts stand "
            "apart, add them, as in --columns fx=2+5.";
    for (const Remedy& force : other_forces(sample)) {
        for (const Remedy& stream : other_streams(sample)) {
            const auto [tried, axis, shows_axis] = try_on_drag(sample, reynolds, stream, force);
            if (axis != given.axis && !shows_axis) continue;
            const bool fits = is_known
                                  ? relative_error(tried, usual_drag) < (force.flags.empty() ? far : close)
                                  : force.flags.empty() && relative_error(tried, -drag) < close;
            // A small side force is no drag, whatever it is multiplied by.
            const bool turns = !stream.flags.empty() && !force.flags.empty();
            if (fits && !(turns && drag > 0)) return {hint + sentence_of(stream, force)};
        }
    }
    const ImportOptions& options = sample.options;
    const double ratio = std::abs(drag / usual_drag);
    constexpr double wrong_units = 2;  // No grid is so coarse that its drag is off by this factor.
    if (drag < 0) hint += " Check that the file holds the force on the sphere, and not that on the fluid.";
    if (are_forces && (ratio > wrong_units || ratio < 1 / wrong_units)) {
        hint += options.diameter
                    ? fmt::format(
                          " That is {:.3g} times as much, so check that --fluid-density, "
                          "--diameter and --inflow are in the file's units.",
                          ratio)
                    : " If the file is in SI, lattice or other units, give --diameter, --inflow, "
                      "--viscosity and --fluid-density.";
    }
    return {hint};
}

}  // namespace spherebench::harness
