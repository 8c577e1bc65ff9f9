// Column of columns.hpp.
#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr auto npos = std::string_view::npos;

/// Without a column number in front, as in "2:x" or "(2)x".
std::string_view unnumbered(std::string_view name) {
    const std::size_t first = name.find_first_not_of("([");
    const std::size_t mark = name.find_first_not_of("0123456789", first);
    const std::size_t rest = name.find_first_not_of(":)]._-= ", mark);
    return mark > first && rest > mark && rest != npos ? name.substr(rest) : name;
}

/// Where the unit starts in a name, or npos.
std::size_t start_of_unit(std::string_view name) {
    constexpr std::size_t longest_unit = 20;
    for (std::size_t at = 1; at < name.size(); ++at) {
        const bool is_index = at + 2 < name.size() && name[at - 1] != ' ' &&
                              (name[at + 2] == ')' || name[at + 2] == ']') &&
                              std::string_view("xyzXYZ0123").find(name[at + 1]) != npos;
        if (((name[at] == '(' || name[at] == '[') && !is_index) || name[at] == '/') return at;
        const bool may_be_root = name.size() - at < longest_unit && name.ends_with(')');
        if (may_be_root && is_root_of_gravity(simplified_unit(name.substr(at)))) return at;
        const bool may_follow = (name[at] == '_' || name[at] == ' ') && name.size() - at < longest_unit;
        if (may_follow && is_unit(simplified_unit(name.substr(at)))) return at;
    }
    return npos;
}

/// Without the first half of "Drag Monitor: Drag Monitor (N)", as STAR-CCM+ writes its names.
std::string_view said_once(std::string_view name) {
    const std::size_t colon = name.find(": ");
    return colon != npos && name.substr(colon + 2).starts_with(name.substr(0, colon)) ? name.substr(colon + 2)
                                                                                      : name;
}

/// Brackets may hold something other than a unit. The part of a force belongs to the name, so that
/// "Cd (pressure)" is read as "Cd_pressure" is. An argument before the unit, as in "w(t) [m/s]", is dropped.
std::string without_remark(std::string_view name) {
    std::string text(name);
    const std::size_t open = text.find_first_of("(["), close = text.find_first_of(")]", open);
    if (open == 0 || close == npos) return text;
    const std::string inner = simplified(text.substr(open, close - open));
    if (contains(
            {"pressure", "press", "form", "viscous", "visc", "friction", "skinfriction", "shear", "porous"},
            inner))
        return text.substr(0, open) + inner + text.substr(close + 1);
    const bool is_argument = text[open] == '(' && text[open - 1] != ' ' && start_of_unit(text) == open &&
                             !contains(usual::quotations, inner) && text.find_first_of("([", close) != npos &&
                             is_unit(simplified_unit(text.substr(close)));
    return is_argument ? text.erase(open, close + 1 - open) : text;
}

}  // namespace

Column::Column(std::string_view heading) : name(bare(heading)) {
    const std::string plain = without_remark(said_once(unnumbered(name)));
    const std::string_view rest = plain;
    const std::size_t start = start_of_unit(rest);
    key = simplified(rest.substr(0, start));
    if (start == npos) return;
    unit = simplified_unit(rest.substr(start));
    marks_unit = rest.find_first_of("([/", start) != npos || is_root_of_gravity(unit);
    // "Cd (reference)" is not Cd.
    if (rest[start] != '/' && contains(usual::quotations, unit)) key.insert(0, "reference");
}

}  // namespace spherebench::harness
