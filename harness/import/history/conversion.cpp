#include "spherebench/harness/import/history/conversion.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/heights.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

Scales scales_of(const ImportOptions& options, double galileo, double density_ratio) {
    Scales scales{options.diameter.value_or(NAN), options.gravity.value_or(NAN),
                  options.viscosity.value_or(NAN), galileo, density_ratio};
    scales.complete();
    return scales;
}

/// The unit of length of the options, in metres: the one in which gravity is the Earth's, or else that of
/// the velocity or the height.
double options_length(const Recording& recording) {
    for (const double metres : {1.0, 1e-2, 1e-3}) {
        if (std::abs(recording.options.gravity.value_or(0) * metres / 9.81 - 1) < 0.02) return metres;
    }
    const auto vertical =
        static_cast<std::size_t>(recording.map.has_sideways() ? 2 : recording.options.up.back() - 'x');
    const std::size_t main = recording.map.main();
    return unit_size(main, recording.map.columns[main + vertical].unit).value_or(1);
}

/// What each column must be multiplied by to be in the units of the options. Adds a phrase for each that
/// changes.
Row column_factors(const Recording& recording, const Frame& frame, std::vector<std::string>& phrases) {
    const ImportOptions& options = recording.options;
    Row factors;
    for (std::size_t role = 0; role < factors.size(); ++role) {
        const bool is_spin = role >= role::spin;
        const bool is_stated = is_spin && !options.spin_unit.empty();
        std::optional<double> size =
            unit_size(role, is_stated ? options.spin_unit : recording.map.columns[role].unit);
        if (is_stated && !size) size = parse_number(options.spin_unit);
        const double own = is_spin || role == role::time ? 1 : options_length(recording);
        factors[role] = size && (is_spin || frame.dimensional) ? *size / own : 1;
        factors[role] *= recording.map.columns[role].sign;
        if (is_in_diameters(recording.map.columns[role], role)) factors[role] = frame.length;
        if (role == role::time && options.time_step) factors[role] = *options.time_step;
        if (recording.map.has(role) && factors[role] != 1)
            phrases.push_back(fmt::format("{} by {:.6g}", role::names[role], factors[role]));
    }
    return factors;
}

/// The end of "z_cm" means centimetres, or the centre of mass. The two readings differ by a factor of 100 in
/// SI units, and only one gives a speed that a falling sphere can have.
void mind_centre_of_mass(Recording& recording, const Frame& frame) {
    constexpr double usual_speed = 0.5;  // In the paper's units; the cases have 0.1 to 2.
    const auto axis = static_cast<std::size_t>(frame.vertical);
    const auto is_unclear = [](const Column& column) { return column.unit == "cm" && !column.marks_unit; };
    if (!is_unclear(recording.map.columns[role::position + axis])) return;
    std::vector<std::string> unused;
    const Row factors = column_factors(recording, frame, unused);
    const RawRows& rows = recording.rows;
    const std::size_t end = rows.first_not_finite().value_or(rows.size());
    if (end < 2 || factors[role::position + axis] == 1) return;
    double way = 0;
    for (std::size_t row = 1; row < end; ++row)
        way += std::abs((rows.position[row] - rows.position[row - 1])[frame.vertical]);
    const double speed = way / (rows.time[end - 1] - rows.time.front()) / factors[role::time] / frame.speed;
    const auto oddness = [&](double factor) { return std::abs(std::log(speed * factor / usual_speed)); };
    if (!(oddness(1) < oddness(factors[role::position + axis]))) return;
    for (std::size_t role = role::position; role < role::velocity; ++role) {
        if (is_unclear(recording.map.columns[role])) recording.map.columns[role].unit.clear();
    }
}

/// Whether the positions may show a sideways motion that the columns of the velocity do not.
bool may_drift(const Recording& recording) {
    const ColumnMap& map = recording.map;
    const auto is_declined = [&](const char* name) {
        const auto given = recording.options.columns.find(name);
        return given != recording.options.columns.end() && given->second == "none";
    };
    return map.main() == role::velocity && !map.has_sideways() && map.has_any(role::position) &&
           std::ranges::none_of(std::array{"u", "v", "w"}, is_declined);
}

std::string describe_columns(const Recording& recording) {
    std::vector<std::string> found;
    for (std::size_t role = 0; role < role::id; ++role) {
        if (!recording.map.has(role)) continue;
        const std::string& name = recording.map.columns[role].name;
        const bool by_name =
            !name.empty() && !(recording.format == "walberla" && recording.map.has(role::spin));
        found.push_back(lower_case(name) == role::names[role]
                            ? role::names[role]
                            : fmt::format("{}={}", role::names[role],
                                          by_name ? name : column_numbers(recording.map, role)));
    }
    return fmt::format(
        "Read {} as {}, {} rows: {}.{}", recording.name, recording.format, recording.rows.size(), join(found),
        recording.map.has(role::spin)
            ? ""
            : " No spin was read. If the file has one, name its columns with --columns omega_x=...");
}

std::string describe_frame(const ImportOptions& options, const Frame& frame, double density_ratio) {
    const std::string setting =
        fmt::format("{} up and {}", options.up,
                    frame.inflow != 0 ? fmt::format("an inflow of {:.6g}", frame.inflow * frame.speed)
                                      : "the fluid at rest");
    if (!frame.dimensional) return fmt::format("Taken to be in the paper's units, with {}.", setting);
    const Scales scales = scales_of(options, frame.inertia, density_ratio);
    return fmt::format(
        "Taken with {}, diameter {:.6g}, gravity {:.6g} and density ratio {:.6g}: the unit of speed is "
        "{:.6g} and "
        "that of time {:.6g}. {}",
        setting, scales.diameter, scales.gravity, density_ratio, frame.speed, frame.time(),
        options.viscosity
            ? fmt::format("With the viscosity {:.6g}, G = {:.2f}.", scales.viscosity, frame.inertia)
            : "Without --viscosity, G does not follow from these.");
}

Frame choose_frame(const Recording& recording, double galileo, double density_ratio) {
    const ImportOptions& options = recording.options;
    Frame frame{.dimensional = options.diameter || options.gravity || options.viscosity,
                .vertical = options.up.back() - 'x',
                .points_down = options.up.front() == '-',
                .series_step = options.fields.time_unit.value_or(1)};
    if (frame.dimensional) {
        if (std::isnan(density_ratio))
            throw InputError("{}: its units need the density ratio. Give --density-ratio", recording.name);
        const Scales scales = scales_of(options, galileo, density_ratio);
        if (!(scales.speed() > 0) || !std::isfinite(scales.speed())) {
            throw InputError(
                "{}: its units are only partly given. Give --diameter, --gravity and --viscosity, or two of "
                "them "
                "and --galileo",
                recording.name);
        }
        frame.length = scales.diameter;
        frame.speed = scales.speed();
        if (options.viscosity) frame.inertia = scales.galileo;
    }
    frame.inflow = options.inflow.value_or(0) / frame.speed;
    return frame;
}

/// Units of sqrt(g d) are those in which the diameter and gravity are 1.
void take_scales_of_header(Recording& recording) {
    ImportOptions& options = recording.options;
    const auto is_root = [](const Column& column) { return is_root_of_gravity(column.unit); };
    if (std::ranges::none_of(recording.map.columns, is_root)) return;
    if (const Column& time = recording.map.columns[role::time];
        time.marks_unit && unit_size(role::time, time.unit)) {
        throw InputError(
            "{}: has a column in units of sqrt(g d), but the times of {} are not. Multiply them by "
            "sqrt(g/d), and remove their unit from the header",
            recording.name, excerpt(time.name));
    }
    if (!options.diameter && !options.gravity) options.diameter = options.gravity = 1;
}

}  // namespace

std::string column_numbers(const ColumnMap& map, std::size_t role) {
    std::string numbers;
    for (const std::size_t term : map.terms(role))
        numbers += fmt::format("{}{}", numbers.empty() ? "" : "+", term + 1);
    return numbers;
}

Converted convert_motion(Recording& recording, double galileo, double density_ratio) {
    take_scales_of_header(recording);
    const Frame frame = choose_frame(recording, galileo, density_ratio);
    require_readable_units(recording, frame);
    mind_centre_of_mass(recording, frame);
    std::vector<std::string> phrases;
    const Row factors = column_factors(recording, frame, phrases);
    const auto transform = [&](std::vector<Vec3>& column, std::size_t first, double unit) {
        const Vec3 f = 1 / unit * Vec3{factors[first], factors[first + 1], factors[first + 2]};
        // Rows in the paper's units and axes need no pass over them.
        if (f.x == 1 && f.y == 1 && f.z == 1 && frame.vertical == 2 && !frame.points_down) return;
        for (Vec3& v : column) v = frame.upright({f.x * v.x, f.y * v.y, f.z * v.z});
    };
    std::vector<std::string> assumed{describe_columns(recording)};
    RawRows& raw = recording.rows;
    const bool has_heights_alone = recording.map.main() == role::position;
    Rounding rounding = has_heights_alone || may_drift(recording) ? find_rounding(recording) : Rounding();
    rounding.position *= factors[role::position + static_cast<std::size_t>(frame.vertical)] / frame.length;
    rounding.time *= factors[role::time] / frame.time();
    metrics::History rows{std::move(raw.time), std::move(raw.main), std::move(raw.spin),
                          std::move(raw.position)};
    for (double& time : rows.time) time *= factors[role::time] / frame.time();
    transform(rows.position, role::position, frame.length);
    transform(rows.velocity, role::velocity, frame.speed);
    transform(rows.spin, role::spin, 1 / frame.time());
    for (std::size_t row = 0; row < rows.size() && frame.inflow != 0; ++row) {
        if (!has_heights_alone) rows.velocity[row].z -= frame.inflow;
        if (!rows.position.empty()) rows.position[row].z -= frame.inflow * rows.time[row];
    }
    if (has_heights_alone) {
        assumed.push_back(differentiate(rows, rounding, recording.name));
        if (!recording.map.has_sideways()) rows.position.clear();
    } else if (may_drift(recording) && derive_drift(rows, rounding)) {
        recording.map.drifts = true;
        assumed.emplace_back(
            "The file has no sideways velocity, so that was computed from the change of position.");
    }
    if (!phrases.empty()) assumed.push_back(fmt::format("For their units, multiplied {}.", join(phrases)));
    assumed.push_back(describe_frame(recording.options, frame, density_ratio));
    return {std::move(rows), frame, frame.time() / factors[role::time], assumed};
}

}  // namespace spherebench::harness
