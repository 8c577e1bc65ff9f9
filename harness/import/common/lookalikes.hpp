#pragma once

#include "spherebench/harness/import/common/columns.hpp"

/// What a column probably holds, where its name is none of the usual ones. A likeness is never a reason to
/// read a column, only to ask the user about it.
namespace spherebench::harness {

bool looks_like_spin(const Column& column);

/// Whether it looks like a component of the velocity across the axis `vertical`, which is 'x', 'y' or 'z'.
bool looks_like_sideways_velocity(const Column& column, char vertical);

/// Whether it looks like a speed, or like any component of the velocity.
bool looks_like_velocity(const Column& column);

/// Columns whose names say that they are the parts of one component, as "Cd_p" and "Cd_viscous" do.
struct ForceParts {
    /// The usual name of their sum.
    std::string key;
    /// The parts; or only their total, if a column has that.
    std::vector<std::size_t> terms;
    /// Columns that may be their total or a further part.
    std::vector<std::size_t> unclear;
};

std::vector<ForceParts> find_force_parts(const std::vector<Column>& columns);

/// Whether it looks like a component of the force, or of its coefficient, that the map does not have.
bool looks_like_missing_force(const Column& column, const ColumnMap& map);

/// Whether its name says "drag" and "coefficient" among other words, and none of those makes it a part, a
/// mean or a value to compare with.
bool spells_drag_coefficient(const Column& column);

/// Whether its name is that of `read` with a word such as "sim". Then `read` may hold a reference value.
bool looks_like_result_beside(const Column& column, const Column& read);

/// Whether it is a solver's measure of its own state, such as a residual, which a sound run keeps finite.
bool looks_like_residual(const Column& column);

/// Whether it holds the time that the computation took.
bool is_wall_clock(const Column& column);

/// Whether its name says that it counts iterations.
bool is_count_of_iterations(const Column& column);

/// Whether it has a usual name of a force's coefficient.
bool is_coefficient(const Column& column);

/// Brackets and slashes also set off labels, as in "Force (total)" and "sphere/vel_x".
bool is_label(const std::string& unit);

}  // namespace spherebench::harness
