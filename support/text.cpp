#include "spherebench/support/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace spherebench {
namespace {

std::string shift_letters(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& c : result) {
        if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
    }
    return result;
}

}  // namespace

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string result;
    for (const std::string& part : parts) {
        if (&part != &parts.front()) result += separator;
        result += part;
    }
    return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (;;) {
        const std::size_t end = text.find(separator);
        parts.emplace_back(text.substr(0, end));
        if (end == std::string_view::npos) return parts;
        text.remove_prefix(end + 1);
    }
}

std::string_view trim(std::string_view text) {
    const auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && blank(text.back())) text.remove_suffix(1);
    return text;
}

std::string lower_case(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

bool contains(const std::vector<std::string>& list, std::string_view item) {
    return std::find(list.begin(), list.end(), item) != list.end();
}

void add_once(std::vector<std::string>& list, const std::string& item) {
    if (!contains(list, item)) list.push_back(item);
}

std::string fixed(double value, int decimals) {
    if (std::isnan(value)) return "-";
    if (std::abs(value) >= 1e7) return fmt::format("{:.3e}", value);
    return fmt::format("{:.{}f}", value, decimals);
}

std::string signed_percent(double fraction) {
    const std::string size = percent(std::abs(fraction));
    const bool has_sign = size.find_first_of("123456789") != std::string::npos;
    return (!has_sign ? "" : fraction < 0 ? "-" : "+") + size;
}

std::string percent(double fraction) {
    if (std::isnan(fraction)) return "-";
    const double size = std::abs(fraction);
    // A percentage is never shown as zero: a small one gets more decimals, and what is smaller still is 0.
    return size < 5.1e-7 ? "0" : fixed(100 * fraction, size < 5.1e-5 ? 4 : 2) + "%";
}

std::optional<double> parse_number(std::string_view text) {
    text = trim(text);
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    // Some versions of fast_float take 1e999 for infinity.
    if (std::isinf(value) && text.back() <= '9') return std::nullopt;
    return value;
}

std::string printable(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if ((static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') || c == '\x7f') c = '?';
    }
    return result;
}

}  // namespace spherebench
