// What columns.hpp declares, but for Column and match_columns().
#include <algorithm>
#include <set>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"

namespace spherebench::harness {

bool is_usual_component(const std::string& key) {
    return usual::is_among(usual::velocities(), key) || usual::is_among(usual::spins(), key) ||
           usual::is_among(usual::positions(), key);
}

bool is_usual_name(const std::string& key) {
    static const std::set<std::string> all = [] {
        std::set<std::string> keys;
        for (const auto* names : {&usual::times, &usual::steps, &usual::iterations, &usual::ids,
                                  &usual::reynolds, &usual::heights, &usual::vertical_speeds})
            keys.insert(names->begin(), names->end());
        for (const auto* families :
             {&usual::velocities(), &usual::spins(), &usual::positions(), &usual::forces()}) {
            for (const usual::Triple& family : *families) keys.insert(family.begin(), family.end());
        }
        return keys;
    }();
    return all.contains(key);
}

std::vector<std::size_t> ColumnMap::terms(std::size_t role) const {
    if (!has(role)) return {};
    std::vector<std::size_t> all{index[role]};
    for (const Addend addend : addends) {
        if (addend.role == role) all.push_back(addend.column);
    }
    return all;
}

bool ColumnMap::reads(std::size_t column) const {
    return std::ranges::count(index, column) > 0 || std::ranges::count(addends, column, &Addend::column) > 0;
}

std::string columns_flag(const std::string& value) {
    if (value.find_first_of(" \t\"'`$&|;<>()[]{}*?!\\~") == std::string::npos) return "--columns " + value;
    std::string quoted = value;
    replace_all(quoted, "'", R"('\'')");
    return "--columns '" + quoted + "'";
}

}  // namespace spherebench::harness
