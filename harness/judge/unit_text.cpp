#include "spherebench/harness/judge/unit_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Whether a unit is the paper's, to the digits that a user types.
bool is_papers_unit(double unit) {
    return std::abs(unit - 1) < 1e-3;
}

bool has_papers_clock(const FileUnits& units) {
    return is_papers_unit(units.time) && units.clock_shift == 0;
}

/// To that many significant digits. Whole numbers keep all their digits, and get no exponent.
std::string significant(double value, int digits) {
    if (std::abs(value) >= std::pow(10, digits - 1)) return fmt::format("{}", std::round(value));
    return fmt::format("{:.{}g}", value, digits);
}

std::string amount_text(double amount, int digits, std::string_view noun, double unit) {
    if (amount == 1) noun.remove_suffix(1);  // The plural's "s".
    std::string text = fmt::format("{} {}", significant(amount, digits), noun);
    if (is_papers_unit(unit)) return text;
    return fmt::format("{} ({} in your file's unit)", text, significant(amount * unit, std::max(digits, 3)));
}

}  // namespace

std::string in_file(double time, const FileUnits& units, int least_digits) {
    const int digits =
        std::max(least_digits, 3 + static_cast<int>(std::fmin(std::fmax(std::log10(std::abs(time)), 1), 14)));
    const std::string rounded = fmt::format("{:.{}g}", (time + units.clock_shift) * units.time,
                                            digits + (units.clock_shift != 0 ? 3 : 0));
    return fmt::format("{}", parse_number(rounded).value_or(NAN));
}

std::string time_text(double time, const FileUnits& units, int digits) {
    const std::string text = "t = " + significant(time, digits);
    return has_papers_clock(units) ? text
                                   : fmt::format("{} ({} in your file)", text, in_file(time, units, digits));
}

std::string window_text(metrics::Window window, const FileUnits& units, int digits) {
    std::string text =
        fmt::format("from t = {} to {}", significant(window.start, digits), significant(window.end, digits));
    if (has_papers_clock(units)) return text;
    return fmt::format("{} ({} to {} in your file)", text, in_file(window.start, units, digits),
                       in_file(window.end, units, digits));
}

std::string duration_text(double duration, const FileUnits& units, const char* noun) {
    return amount_text(duration, 3, noun, units.time);
}

std::string length_text(double length, const FileUnits& units, int digits) {
    return amount_text(length, digits, "diameters", units.length);
}

}  // namespace spherebench::harness
