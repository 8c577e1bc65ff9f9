#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/harness/import/common/units.hpp"

namespace spherebench::harness {

/// A column's heading, taken apart.
struct Column {
    Column() = default;
    explicit Column(std::string_view heading);

    std::string name;
    /// The name's letters and digits in lower case, without its unit: "omegax" for "Omega_X [deg/s]".
    std::string key;
    /// Spelt in the same way: "degs".
    std::string unit;
    /// Whether brackets, a slash or a row of its own set the unit off. The end of "w_s" may be none.
    bool marks_unit = false;
    /// -1 if --columns gives it with a minus sign.
    double sign = 1;
};

/// Whether a key is a usual name of a component of the velocity, the spin or the position.
bool is_usual_component(const std::string& key);

/// Whether it is a usual name of any column: a time, a count, an id, Re, a height, a force, or one of those.
bool is_usual_name(const std::string& key);

/// Which column has which role.
struct ColumnMap {
    ColumnMap() { index.fill(absent); }

    bool has(std::size_t role) const { return index[role] != absent; }
    /// Whether it has a component of the vector that starts at this role.
    bool has_any(std::size_t first) const { return has(first) || has(first + 1) || has(first + 2); }
    /// The velocity or the force; of a record of heights alone, the position.
    std::size_t main() const { return has_any(role::velocity) ? role::velocity : role::position; }
    bool has_sideways() const { return drifts || has(main()) + has(main() + 1) + has(main() + 2) > 1; }
    /// The columns whose sum has the role.
    std::vector<std::size_t> terms(std::size_t role) const;
    bool reads(std::size_t column) const;

    static constexpr std::size_t absent = std::string::npos;
    std::array<std::size_t, role::names.size()> index;
    std::array<Column, role::names.size()> columns;
    /// A further column that is added to the one in `index`.
    struct Addend {
        std::size_t role, column;
    };
    std::vector<Addend> addends;
    /// The sideways velocity has no column, and was computed from the positions.
    bool drifts = false;
    /// How many roles were found by name: a measure of how much the names look like a header.
    int named = 0;
    /// Whether a column that has no role looks like a count of steps.
    bool counts_steps = false;
    /// Whether a force's file has more columns than the time and those that are read.
    bool has_unread = false;
    /// The name of a column of C_D that is not read, if there is one.
    std::string unread_coefficient;
    /// For each vector that lacks a component: the unread columns that look like it, and the remedy.
    std::vector<std::string> lookalikes;
    /// Why the map cannot be used, and the remedy; empty if it can.
    std::string problem;
};

/// The flag --columns with this value, in quotes if a shell needs them.
std::string columns_flag(const std::string& value);

/// Gives the roles to the columns that the options name, and the others to columns of the usual names.
ColumnMap match_columns(const std::vector<Column>& columns, const ImportOptions& options);

}  // namespace spherebench::harness
