#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "spherebench/metrics/vec3.hpp"
#include "spherebench/protocol/request.hpp"

namespace spherebench::harness {

/// What a history's columns can stand for, under the names that `--columns` gives them.
namespace role {
inline constexpr std::array names{"t", "x", "y", "z", "u", "v", "w", "omega_x", "omega_y", "omega_z", "id"};
/// Places in `names`; each vector takes three.
inline constexpr std::size_t time = 0, position = 1, velocity = 4, spin = 7, id = 10;
/// A fixed sphere's force takes the velocity's places.
inline constexpr std::array force_names{"fx", "fy", "fz"};
/// So do its coefficients, among which the drag stands last.
inline constexpr std::array coefficient_names{"Cl", "Cs", "Cd"};

inline const char* name(std::size_t role, bool of_force) {
    return of_force && role >= velocity && role < spin ? force_names.at(role - velocity) : names.at(role);
}
}  // namespace role

/// How to read a code's own fields. Vectors and times are in the history's units and axes.
struct FieldOptions {
    /// One array of vectors, or one array for each component. Empty to look for the usual names.
    std::vector<std::string> velocity_arrays;
    std::string pressure_array;
    std::optional<metrics::Vec3> sphere_position;
    std::optional<metrics::Vec3> sphere_velocity;
    std::optional<metrics::Vec3> ambient_velocity;
    metrics::Vec3 period;
    /// One for each file, if the files do not state theirs.
    std::vector<double> times;
    std::optional<double> fluid_density;
    /// Found from the field, unless it is given.
    std::optional<bool> sharp_interface;
    /// The sphere is held at its position, in a stream.
    bool sphere_is_fixed = false;
    /// What the times that fields state are multiplied by.
    std::optional<double> time_unit;
    /// 0, 1 or 2 if the field is a plane or a wedge around x, y or z.
    std::optional<int> symmetry_axis;
    /// Of a lattice Boltzmann code, whose density stands for the pressure.
    std::optional<double> sound_speed;

    /// For plain HDF5: the datasets of x, y and z, and then those of the faces if the grid is staggered.
    std::vector<std::string> coordinate_arrays;
    /// In their place, the first value's position and the step.
    metrics::Vec3 grid_origin;
    std::optional<double> grid_spacing;
    /// "zyx" or "xyz"; empty if the datasets' shape tells.
    std::string axis_order;
};

/// How to read a code's own output.
struct ImportOptions {
    /// The history's name in a run's folder; with `join`, patterns between commas.
    std::string history = protocol::history_name;
    bool join = false;
    /// The part of the record to use, by the numbers of the file's time column.
    std::optional<double> from;
    std::optional<double> until;
    /// A pattern for the fields' names in a run's folder, if they are not our snapshots.
    std::string field;

    std::string format = "auto";
    /// By role: a number from 1, a name, a sum of those such as "2+5", or "none".
    std::map<std::string, std::string> columns;
    /// By role: its column was given with a minus sign.
    std::array<bool, role::names.size()> reversed{};
    /// `columns` was given as Cd, Cl and Cs, so those columns hold coefficients.
    bool names_coefficients = false;
    /// In a table of C_D against Re: the column of Re, if the user names it, and the one row to judge.
    std::string reynolds_column;
    std::optional<std::size_t> table_row;
    /// The forces are those on this part of the sphere.
    double sphere_fraction = 1;
    std::string particle;
    /// "x", "y" or "z", perhaps after a minus sign.
    std::string up = "z";
    bool up_is_given = false;
    /// The history is of the force on a fixed sphere. The case sets this, and no flag.
    bool of_force = false;
    /// A name, or its size in radians.
    std::string spin_unit;
    std::optional<double> inflow;
    std::optional<double> time_step;
    /// The rows are a steady solver's iterations, and the last is its answer.
    bool steady = false;
    std::optional<double> diameter;
    /// For lattice units in a manifest: the diameter is the request's resolution.
    bool diameter_is_resolution = false;
    std::optional<double> gravity;
    std::optional<double> viscosity;
    std::optional<double> density_ratio;

    FieldOptions fields;
};

}  // namespace spherebench::harness
