#include "spherebench/harness/import/history/conversion.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

bool is_unit_overruled(std::size_t role, const Recording& recording, const Frame& frame) {
    const ImportOptions& options = recording.options;
    if (role == role::time) return options.time_step || frame.counts_iterations;
    if (role >= role::spin) return !options.spin_unit.empty();
    return options.of_force && is_coefficient(recording.map.columns[role]);
}

const char* known_units(std::size_t role, bool is_force) {
    return is_force                 ? "N, kN, mN, µN, nN or pN"
           : role >= role::spin     ? "rad/s, deg/s, rev/s or rpm"
           : role >= role::velocity ? "m/s, cm/s, mm/s or µm/s"
           : role >= role::position ? "m, cm, mm or µm"
                                    : "s, ms, µs or min";
}

}  // namespace

bool is_in_diameters(const Column& column, std::size_t role) {
    return role >= role::position && role < role::velocity && column.marks_unit &&
           contains({"d", "dp"}, column.unit);
}

void require_readable_units(const Recording& recording, const Frame& frame) {
    for (std::size_t role = 0; role < role::id; ++role) {
        const Column& column = recording.map.columns[role];
        if (!recording.map.has(role) || !column.marks_unit || column.unit.empty()) continue;
        const bool is_force = recording.options.of_force && role >= role::velocity && role < role::spin;
        if (is_force ? force_unit_size(column.unit) : unit_size(role, column.unit)) continue;
        if (is_in_diameters(column, role) || is_own_unit(column.unit) || is_label(column.unit) ||
            is_unit_overruled(role, recording, frame))
            continue;
        const bool is_root = is_root_of_gravity(column.unit) && !recording.options.of_force;
        if (!is_root && !is_made_of_scales(column.unit)) {
            throw InputError(
                "{}: the unit of the column {} cannot be read. Write it as {}, and save the file as UTF-8; "
                "or "
                "leave it out, if the column is in the units of the options",
                recording.name, excerpt(column.name), known_units(role, is_force));
        }
        const bool has_root_scales = recording.options.diameter == 1.0 && recording.options.gravity == 1.0;
        const bool is_length = role >= role::position && role < role::velocity;
        if (is_root ? has_root_scales : frame.has_unit_scales() || (is_length && frame.length == 1)) continue;
        throw InputError(
            "{}: the column {} is divided by a scale already, but the options give other units. Leave out "
            "--diameter and the other scales, or write the column in their units",
            recording.name, excerpt(column.name));
    }
}

}  // namespace spherebench::harness
