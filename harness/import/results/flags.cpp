#include "spherebench/harness/import/results/flags.hpp"

#include <algorithm>

#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Text = const std::string&;

double finite(Text text) {
    const double value = parse_number(text).value_or(NAN);
    if (!(std::abs(value) < 1e30)) throw InputError("Give a number, with a decimal point");
    return value;
}

double positive(Text text) {
    const double value = finite(text);
    if (!(value > 1e-30)) throw InputError("Give a number above 0");
    return value;
}

std::vector<double> numbers(Text text) {
    std::vector<double> values;
    for (Text part : split(text, ',')) values.push_back(finite(part));
    return values;
}

metrics::Vec3 vector(Text text) {
    const std::vector<double> values = numbers(text);
    if (values.size() != 3) throw InputError("Give three numbers, as X,Y,Z");
    return {values[0], values[1], values[2]};
}

std::string one_of(Text text, const std::vector<std::string>& choices) {
    if (!contains(choices, lower_case(text))) throw InputError("Give one of: {}", join(choices));
    return lower_case(text);
}

/// A file outside the run's folder could be left from an earlier run.
std::string within_folder(Text text) {
    for (Text name : split(text, ',')) {
        const Path path = Path(name).lexically_normal();
        if (path.empty() || path.is_absolute() || *path.begin() == "..")
            throw InputError(
                "Give a name within the run's folder, so that no earlier result is taken for it");
    }
    return text;
}

void store_columns(ImportOptions& options, Text text) {
    const std::vector<std::string> roles(role::names.begin(), role::names.end());
    bool names_forces = false;
    for (Text part : split(text, ',')) {
        const std::size_t equals = part.find('=');
        const std::string given(trim(part.substr(0, equals)));
        std::string column(equals == std::string::npos ? "" : trim(part.substr(equals + 1)));
        std::string key = lower_case(given);
        if (key == "re" && !column.empty()) {
            options.reynolds_column = column;
            continue;
        }
        for (std::size_t c = 0; c < 3; ++c) {
            const bool is_coefficient = key == lower_case(role::coefficient_names.at(c));
            const char* const place = role::names.at(role::velocity + c);
            if (!is_coefficient && key != role::force_names.at(c) && key != place) continue;
            if (column != "none") (is_coefficient ? options.names_coefficients : names_forces) = true;
            key = place;
        }
        if (!contains(roles, key) || column.empty() || column.starts_with('+') || column.ends_with('+')) {
            throw InputError(
                "Write it as t=1,w=vz or as t=1,fx=2+5. The roles are {}; and for a fixed sphere fx, fy, fz, "
                "or Cd, Cl, Cs, and Re",
                join(roles));
        }
        if (names_forces && options.names_coefficients)
            throw InputError("Name either forces (fx, fy, fz) or coefficients (Cd, Cl, Cs), and not both");
        const auto place = static_cast<std::size_t>(std::ranges::find(roles, key) - roles.begin());
        if (place >= role::velocity && place < role::spin && column.size() > 1 && column.starts_with('-')) {
            if (column.find('+') != column.npos && !(column.starts_with("-(") && column.ends_with(')')))
                throw InputError("To reverse a sum, put it in brackets, as in 'fx=-(2+5)'");
            column = column.find('+') != column.npos ? column.substr(2, column.size() - 3) : column.substr(1);
            options.reversed.at(place) = true;
        }
        if (!options.columns.emplace(key, column).second) throw InputError("Name {} once", given);
    }
}

void store_sphere_fraction(ImportOptions& options, Text text) {
    const std::vector<std::string> parts = split(text, '/');
    options.sphere_fraction = parts.size() == 2 ? positive(parts[0]) / positive(parts[1]) : positive(text);
    if (options.sphere_fraction > 0.5 && options.sphere_fraction != 1)
        throw InputError(
            "Give 1 for a whole sphere, 0.5 for a half, or less, as 1/72 for a wedge of 5 degrees");
}

void store_velocity_arrays(ImportOptions& options, Text text) {
    options.fields.velocity_arrays = split(text, ',');
    if (const std::size_t count = options.fields.velocity_arrays.size(); count < 1 || count > 3)
        throw InputError("Name one array of vectors, or one array for each component");
}

void store_coordinate_arrays(ImportOptions& options, Text text) {
    options.fields.coordinate_arrays = split(text, ',');
    if (const std::size_t count = options.fields.coordinate_arrays.size();
        count < 2 || count == 5 || count > 6)
        throw InputError("Name the dataset of each coordinate. For a staggered grid, add those of its faces");
}

void store_fixed_sphere(ImportOptions& options, Text text) {
    options.fields.sphere_position = vector(text);
    options.fields.sphere_velocity = metrics::Vec3{};
    options.fields.sphere_is_fixed = true;
}

void store_period(ImportOptions& options, Text text) {
    const metrics::Vec3 period = options.fields.period = vector(text);
    if (std::min({period.x, period.y, period.z}) < 0)
        throw InputError("Give each axis's period, or 0 where it has none");
}

/// A manifest's value as the command line would give it.
std::string as_text(const Json& json) {
    if (json.type() == Json::Type::number) return fmt::format("{}", json.number());
    if (json.type() == Json::Type::boolean) return json.boolean() ? "true" : "false";
    const bool object = json.type() == Json::Type::object;
    if (!object && json.type() != Json::Type::array) return json.string();
    std::vector<std::string> parts;
    for (const Json& part : object ? json.members() : json.items())
        parts.push_back((object ? part.key() + "=" : "") + as_text(part));
    return join(parts, ",");
}

/// Options that only a manifest has, or that `check` shares with `run`.
const std::vector<ImportFlag> manifest_keys{
    {"field", "", "", [](ImportOptions& o, Text t) { o.field = within_folder(t); }},
    {"join", "", "",
     [](ImportOptions& o, Text t) {
         o.join = one_of(t, {"true", "false"}) == "true";
     }},
    {"steady", "", "",
     [](ImportOptions& o, Text t) {
         o.steady = one_of(t, {"true", "false"}) == "true";
     }},
    {"density-ratio", "", "", [](ImportOptions& o, Text t) { o.density_ratio = positive(t); }},
};

}  // namespace

const std::vector<ImportFlag>& import_flags() {
    using O = ImportOptions&;
    static const std::vector<ImportFlag> flags{
        {"format", "NAME", "The history's format, which `list` shows; by default found from the file",
         [](O o, Text t) { o.format = one_of(t, history_format_names()); }},
        {"columns", "t=1,u=vx,...",
         "Columns by their names, or their numbers from 1; also Cd=2, or a sum as fx=2+5", store_columns},
        {"particle", "ID", "The particle to judge, if there are several",
         [](O o, Text t) { o.particle = t; }},
        {"history", "NAME", "The history's name, where PATH is a folder",
         [](O o, Text t) { o.history = within_folder(t); }},
        {"from", "T", "Use the record from this time on, as the file writes it",
         [](O o, Text t) { o.from = finite(t); }, true},
        {"until", "T", "Use the record up to this time", [](O o, Text t) { o.until = finite(t); }, true},
        {"up", "x|y|z", "The axis that points up, or along a fixed sphere's stream; -z if z points down",
         [](O o, Text t) {
             o.up = one_of(t.substr(t.starts_with('+') ? 1 : 0), {"x", "y", "z", "-x", "-y", "-z"});
             o.up_is_given = true;
         }},
        {"inflow", "W", "The upward speed of the ambient fluid", [](O o, Text t) { o.inflow = finite(t); },
         true},
        {"time-step", "DT", "The time column counts steps of this length",
         [](O o, Text t) { o.time_step = positive(t); }, true},
        {"diameter", "D", "The sphere's diameter, for results in other units than the paper's",
         [](O o, Text t) { o.diameter = positive(t); }, true},
        {"gravity", "G", "The acceleration of gravity, in the same units",
         [](O o, Text t) { o.gravity = positive(t); }, true},
        {"viscosity", "NU", "The kinematic viscosity, in the same units",
         [](O o, Text t) { o.viscosity = positive(t); }, true},
        {"sphere-fraction", "F", "The forces are those on this part of a fixed sphere, cut along the stream",
         store_sphere_fraction, true},
        {"spin-unit", "rad|deg|rpm", "The unit of the spin, where the file does not state it",
         [](O o, Text t) {
             o.spin_unit = one_of(t, {"rad", "deg", "rpm"});
         }},
        {"velocity-array", "NAME|U,V,W", "The velocity in a field", store_velocity_arrays},
        {"pressure-array", "NAME|none", "The pressure in a field, without its hydrostatic part",
         [](O o, Text t) { o.fields.pressure_array = t; }},
        {"fluid-density", "RHO",
         "What to divide a field's pressure and a fixed sphere's force by, where they have dimensions",
         [](O o, Text t) { o.fields.fluid_density = positive(t); }},
        {"axisymmetric", "x|y|z", "The field is a half plane or a wedge around this axis",
         [](O o, Text t) {
             o.fields.symmetry_axis = one_of(t, {"x", "y", "z"})[0] - 'x';
         }},
        {"sound-speed", "C", "The speed of sound of a lattice whose density stands for the pressure",
         [](O o, Text t) { o.fields.sound_speed = positive(t); }},
        {"field-time", "T,...", "The time of each field; by default its own, or found from its sphere",
         [](O o, Text t) { o.fields.times = numbers(t); }},
        {"field-time-step", "DT", "The times that fields state count steps of this length",
         [](O o, Text t) { o.fields.time_unit = positive(t); }},
        {"fixed-sphere", "X,Y,Z", "In the field the sphere is held at this point, in a stream",
         store_fixed_sphere},
        {"sphere-position", "X,Y,Z", "The sphere's centre in a field; by default the history's",
         [](O o, Text t) { o.fields.sphere_position = vector(t); }},
        {"sphere-velocity", "U,V,W", "The sphere's velocity in the field's frame; by default the history's",
         [](O o, Text t) { o.fields.sphere_velocity = vector(t); }},
        {"ambient-velocity", "U,V,W", "The far fluid's velocity in that frame; by default the inflow",
         [](O o, Text t) { o.fields.ambient_velocity = vector(t); }},
        {"period", "X,Y,Z", "A field's period along each axis, or 0", store_period},
        {"coordinate-arrays", "X,Y,Z", "The datasets of a plain HDF5 field's coordinates",
         store_coordinate_arrays},
        {"grid-spacing", "H", "The grid spacing of a plain HDF5 field that has no coordinates",
         [](O o, Text t) { o.fields.grid_spacing = positive(t); }},
        {"grid-origin", "X,Y,Z", "The position of that grid's first value; by default 0,0,0",
         [](O o, Text t) { o.fields.grid_origin = vector(t); }},
        {"axis-order", "zyx|xyz", "The order of a plain HDF5 field's indices, as h5dump shows them",
         [](O o, Text t) {
             o.fields.axis_order = one_of(t, {"zyx", "xyz"});
         }},
        {"interface", "diffuse|sharp", "The kind of wall in a field, for c_p; by default found from it",
         [](O o, Text t) {
             o.fields.sharp_interface = one_of(t, {"diffuse", "sharp"}) == "sharp";
         }},
    };
    return flags;
}

ImportOptions read_import_options(const Json& json, const std::function<std::string(std::string)>& fill) {
    const auto as_key = [](std::string name) {
        std::replace(name.begin(), name.end(), '-', '_');
        return name;
    };
    std::map<std::string, const ImportFlag*> flags;
    std::vector<std::string> keys;
    for (const auto* list : {&import_flags(), &manifest_keys}) {
        for (const ImportFlag& flag : *list) flags[keys.emplace_back(as_key(flag.name))] = &flag;
    }
    ImportOptions options;
    for (const Json& member : json.members()) {
        const auto flag = flags.find(as_key(member.key()));
        if (flag == flags.end()) member.refuse("is not an import option. They are: " + join(keys));
        std::string text = as_text(member);
        if (flag->first == "diameter" && text == "{resolution}") options.diameter_is_resolution = true;
        // The request's is the default, and a fixed sphere has none.
        if (flag->first == "density_ratio" && text == "{density_ratio}") continue;
        if (fill) text = fill(text);
        try {
            flag->second->store(options, text);
        } catch (const InputError& remedy) {
            member.refuse(fmt::format("is \"{}\". {}", text, remedy.what()));
        }
    }
    return options;
}

}  // namespace spherebench::harness
