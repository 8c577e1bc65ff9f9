#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spherebench/harness/import/common/options.hpp"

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
};

/// The letters and digits of a name or a unit, in lower case.
std::string simplified(std::string_view text);

/// The size in SI units of a simplified unit, if it is a known one of that role.
std::optional<double> unit_size(std::size_t role, const std::string& unit);

/// Which column has which role.
struct ColumnMap {
    bool has(std::size_t role) const { return index[role] != absent; }

    static constexpr std::size_t absent = std::string::npos;
    std::array<std::size_t, role::names.size()> index;
    std::array<Column, role::names.size()> columns;
    /// How many roles were found by name: a measure of how much the names look like a header.
    int named = 0;
    /// Why the map cannot be used, and the remedy; empty if it can.
    std::string problem;
};

/// Gives the roles to the columns that the options name, and the others to columns of the usual names.
ColumnMap match_columns(const std::vector<Column>& columns, const ImportOptions& options);

}  // namespace spherebench::harness
