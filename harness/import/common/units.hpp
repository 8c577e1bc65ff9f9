#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The units that a header may state, in their simplified spelling.
namespace spherebench::harness {

/// The letters and digits of a name or a unit, in lower case.
std::string simplified(std::string_view text);

/// The same for a unit, in which "m·s⁻¹" is "ms1". A character that was lost stays as a question mark.
std::string simplified_unit(std::string_view text);

/// The size in SI units of a unit, if it is a known one of that role.
std::optional<double> unit_size(std::size_t role, const std::string& unit);

/// The size in newtons of a unit, if it is a known one of a force.
std::optional<double> force_unit_size(const std::string& unit);

/// Whether it is a known unit of any role.
bool is_unit(const std::string& text);

/// Whether it says that the column is in the code's own units, which the options describe: "lu", "nondim".
bool is_own_unit(const std::string& unit);

/// Whether it is the speed sqrt(g d), or the time sqrt(d/g), or its inverse.
bool is_root_of_gravity(const std::string& unit);

/// Whether it is made of the problem's scales, as are "u_g", "d/U" and "sqrt(d/g)".
bool is_made_of_scales(std::string_view unit);

}  // namespace spherebench::harness
