#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Small string functions. None depends on the locale.
namespace spherebench {

std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");
std::vector<std::string> split(std::string_view text, char separator);
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
bool contains(const std::vector<std::string>& list, std::string_view item);
/// Appends the item, unless the list has it.
void add_once(std::vector<std::string>& list, const std::string& item);

/// `value` with a fixed number of decimals; "-" for NaN.
std::string fixed(double value, int decimals);

/// A fraction in percent, to two decimals or, if those would hide it, four. One that is smaller still is "0".
std::string percent(double fraction);

/// The same with its sign, as in "+1.25%".
std::string signed_percent(double fraction);

/// The number that is the whole of `text`, blanks aside; "nan" and "inf" count.
std::optional<double> parse_number(std::string_view text);

/// `text` with its control characters, but for line feeds and tabs, replaced by '?': safe for a terminal.
std::string printable(std::string_view text);

}  // namespace spherebench
