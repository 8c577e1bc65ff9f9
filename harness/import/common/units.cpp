#include "spherebench/harness/import/common/units.hpp"

#include <map>
#include <numbers>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Units = std::map<std::string, double>;

std::optional<double> size_among(const Units& units, const std::string& unit) {
    const auto found = units.find(unit);
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::string simplified(std::string_view text) {
    std::string simple = lower_case(text);
    for (const std::string_view omega : {"ω", "Ω"}) replace_all(simple, omega, "omega");
    for (const std::string_view micro : {"µ", "μ", "\xB5m"})
        replace_all(simple, micro, micro.ends_with('m') ? "um" : "u");
    for (const std::string_view degree : {"°", "\xB0"}) replace_all(simple, degree, "deg");
    replace_all(simple, "\u00A0", "");
    replace_all(simple, "_per_", "");
    std::erase_if(simple, [](char c) {
        return static_cast<unsigned char>(c) < 0x80 && (c < 'a' || c > 'z') && (c < '0' || c > '9');
    });
    return simple;
}

std::string simplified_unit(std::string_view text) {
    std::string unit = simplified(text);
    for (const std::string_view sign : {"·", "⋅", "⁻", "−", "–", "—"}) replace_all(unit, sign, "");
    for (const auto& [symbol, spelt] :
         {std::pair{"¹", "1"}, {"²", "2"}, {"ρ", "rho"}, {"∞", "inf"}, {"√", "sqrt"}})
        replace_all(unit, symbol, spelt);
    for (const std::string_view second : {"seconds", "second", "secs", "sec"}) replace_all(unit, second, "s");
    return text.find('?') == std::string_view::npos ? unit : "?" + unit;
}

std::optional<double> unit_size(std::size_t role, const std::string& unit) {
    constexpr double degree = std::numbers::pi / 180;
    static const Units times{{"s", 1}, {"ms", 1e-3}, {"millis", 1e-3}, {"us", 1e-6}, {"min", 60}};
    static const Units lengths{{"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}};
    static const Units speeds{{"ms", 1},     {"ms1", 1},     {"mps", 1},    {"cms", 1e-2}, {"cms1", 1e-2},
                              {"mms", 1e-3}, {"mms1", 1e-3}, {"ums", 1e-6}, {"ums1", 1e-6}};
    static const Units spins{{"rad", 1},          {"rads", 1},
                             {"rads1", 1},        {"radps", 1},
                             {"1s", 1},           {"s1", 1},
                             {"deg", degree},     {"degs", degree},
                             {"degs1", degree},   {"dps", degree},
                             {"degrees", degree}, {"degreess", degree},
                             {"rpm", 6 * degree}, {"revs", 360 * degree}};
    return size_among(role >= role::spin       ? spins
                      : role >= role::velocity ? speeds
                      : role >= role::position ? lengths
                                               : times,
                      unit);
}

std::optional<double> force_unit_size(const std::string& unit) {
    static const Units forces{{"n", 1},     {"newton", 1}, {"newtons", 1}, {"kgms2", 1}, {"kn", 1e3},
                              {"mn", 1e-3}, {"un", 1e-6},  {"nn", 1e-9},   {"pn", 1e-12}};
    return size_among(forces, unit);
}

bool is_unit(const std::string& text) {
    return unit_size(role::time, text) || unit_size(role::position, text) ||
           unit_size(role::velocity, text) || unit_size(role::spin, text) || force_unit_size(text);
}

bool is_own_unit(const std::string& unit) {
    return contains(
        {"1",    "lu",        "lb",    "lbm",  "lbu",    "lattice",        "latticeunits",  "luts",
         "ts",   "dt",        "steps", "nd",   "nondim", "nondimensional", "dimensionless", "au",
         "code", "codeunits", "si",    "phys", "sim"},
        unit);
}

bool is_root_of_gravity(const std::string& unit) {
    return contains({"sqrtgd", "sqrtdg", "sqrtgdp", "sqrtdpg", "gd05", "dg05", "gd12", "dg12"}, unit);
}

bool is_made_of_scales(std::string_view unit) {
    constexpr std::size_t longest = 40;
    if (unit.size() > longest) return false;
    for (const std::string_view word : {"sqrt", "omega", "tau", "rho", "ref", "inf"}) {
        if (unit.starts_with(word)) return is_made_of_scales(unit.substr(word.size()));
    }
    // "ft" is spelt with the letters of scales, but is none.
    return unit.empty() ||
           (unit != "ft" && std::string_view("dlrtuvwgfpc012").find(unit.front()) != std::string_view::npos &&
            is_made_of_scales(unit.substr(1)));
}

}  // namespace spherebench::harness
