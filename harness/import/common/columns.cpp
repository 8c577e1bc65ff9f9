#include "spherebench/harness/import/common/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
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
        const bool may_follow = (name[at] == '_' || name[at] == ' ') && name.size() - at < longest_unit;
        if (may_follow && is_unit(simplified(name.substr(at)))) return at;
    }
    return npos;
}

bool looks_like_spin(const Column& column) {
    const std::string& key = column.key;
    const auto has = [&](const char* part) { return key.find(part) != npos; };
    const bool is_component = key.size() > 1 && std::string_view("xyz0123").find(key.back()) != npos;
    const bool is_short =
        is_component && contains({"r", "w", "o", "wp", "om", "omg", "av"}, key.substr(0, key.size() - 1));
    const bool is_rate =
        unit_size(role::spin, column.unit) && (column.unit.ends_with('s') || column.unit == "rpm");
    return is_short || is_rate || has("rot") || has("omeg") || has("spin") || key.starts_with("ang");
}

/// Fills a ColumnMap, and keeps the first problem that it meets.
class Matcher {
public:
    Matcher(const std::vector<Column>& columns, const ImportOptions& options)
        : columns_(columns), options_(options) {
        for (std::size_t i = 0; i < columns.size(); ++i) by_key_[columns[i].key].push_back(i);
    }

    ColumnMap match() {
        for (std::size_t role = 0; role < role::names.size(); ++role) {
            if (is_given(role)) assign_given(role, options_.columns.at(role::names[role]));
        }
        if (options_.time_step) assign_first(role::time, usual::steps);
        assign_first(role::time, usual::times);
        assign_first(role::id, usual::ids);
        if (options_.of_force) {
            assign_vector(role::velocity, usual::forces());
            require_force();
            return map_;
        }
        assign_vector(role::velocity, usual::velocities());
        assign_vector(role::spin, usual::spins());
        assign_vector(role::position, usual::positions());
        take_lone_speed();
        require_enough();
        if (!map_.has_any(role::spin) && !is_declined(role::spin)) find_spin_like();
        return map_;
    }

private:
    bool is_given(std::size_t role) const { return options_.columns.contains(role::names[role]); }
    bool is_declined(std::size_t role) const {
        return is_given(role) && options_.columns.at(role::names[role]) == "none";
    }
    bool is_taken(std::size_t column) const {
        return std::find(map_.index.begin(), map_.index.end(), column) != map_.index.end();
    }
    bool is_free(const std::string& key) const {
        const auto found = by_key_.find(key);
        return found != by_key_.end() && !is_taken(found->second.front());
    }

    void complain(const std::string& problem) {
        if (map_.problem.empty()) map_.problem = problem;
    }

    std::string found_names() const {
        std::vector<std::string> names;
        for (const Column& column : columns_) {
            if (!column.name.empty()) names.push_back(column.name);
        }
        if (names.empty()) return fmt::format("there are {} columns, and no header", columns_.size());
        const std::string list = excerpt(join(names), 500);
        return "found " + list.substr(1, list.size() - 2);
    }

    void assign(std::size_t role, std::size_t column) {
        if (is_taken(column))
            complain(fmt::format("--columns gives column {} two roles. Give each its own", column + 1));
        map_.index[role] = column;
        map_.columns[role] = columns_[column];
    }

    void assign_named(std::size_t role, std::vector<std::size_t> candidates) {
        const std::size_t first = candidates.front();
        // Of "w" and "w_min", or of "u" and "u/u_g", the plain one is meant.
        if (candidates.size() > 1)
            std::erase_if(candidates, [&](std::size_t i) { return !columns_[i].unit.empty(); });
        if (candidates.size() != 1) {
            complain(fmt::format("several columns are named {}. Choose one by its number, as --columns {}={}",
                                 excerpt(columns_[first].name), role::name(role, options_.of_force),
                                 first + 1));
        }
        assign(role, candidates.empty() ? first : candidates.front());
        ++map_.named;
    }

    void assign_given(std::size_t role, const std::string& wanted) {
        if (wanted == "none") return;
        if (wanted.find_first_not_of("0123456789") == npos) {
            const double number = parse_number(wanted).value_or(0);
            if (number >= 1 && number <= static_cast<double>(columns_.size()))
                return assign(role, static_cast<std::size_t>(number) - 1);
            return complain(fmt::format("there is no column {}. Give --columns numbers from 1 to {}", wanted,
                                        columns_.size()));
        }
        const std::string simple = simplified(wanted);
        std::array<std::vector<std::size_t>, 3> by_closeness;
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            if (columns_[i].name == wanted) by_closeness[0].push_back(i);
            if (simplified(columns_[i].name) == simple) by_closeness[1].push_back(i);
            if (columns_[i].key == simple) by_closeness[2].push_back(i);
        }
        for (const std::vector<std::size_t>& candidates : by_closeness) {
            if (!candidates.empty()) return assign_named(role, candidates);
        }
        complain(fmt::format("no column named {}; {}. Correct --columns", excerpt(wanted), found_names()));
    }

    void assign_first(std::size_t role, const usual::Names& keys) {
        for (const std::string& key : keys) {
            if (!map_.has(role) && !is_given(role) && is_free(key)) assign_named(role, by_key_.at(key));
        }
    }

    /// Takes the family of names that has most of the missing components.
    void assign_vector(std::size_t first, const std::vector<usual::Triple>& families) {
        if (is_declined(first)) return;
        const auto fills = [&](const usual::Triple& keys, std::size_t c) {
            return !is_given(first + c) && is_free(keys[c]);
        };
        const usual::Triple* best = nullptr;
        std::size_t most = 0;
        for (const usual::Triple& keys : families) {
            std::size_t count = 0;
            for (std::size_t c = 0; c < 3; ++c) count += fills(keys, c) ? 1 : 0;
            if (count <= most) continue;
            most = count;
            best = &keys;
        }
        std::size_t given = 0;
        for (std::size_t c = 0; c < 3; ++c) given += is_given(first + c) ? 1 : 0;
        // A lone "z" is no position. But part of a spin must not pass for none, which would skip its check.
        const bool optional = first == role::position || (first == role::spin && most < 2);
        if (best == nullptr || (optional && given == 0 && most < 3)) return;
        for (std::size_t c = 0; c < 3; ++c) {
            if (fills(*best, c)) assign_named(first + c, by_key_.at((*best)[c]));
        }
    }

    std::size_t components(std::size_t first) const {
        return 3 - static_cast<std::size_t>(
                       std::count(&map_.index[first], &map_.index[first + 3], ColumnMap::absent));
    }

    /// A lone `w` that the user names is the vertical speed, whichever axis is up. A lone height is of no
    /// use.
    void take_lone_speed() {
        if (components(role::velocity) != 1) return;
        const std::size_t w = role::velocity + 2;
        const std::size_t vertical = role::velocity + static_cast<std::size_t>(options_.up.back() - 'x');
        if (is_given(w) && map_.has(w)) {
            std::swap(map_.index[w], map_.index[vertical]);
            std::swap(map_.columns[w], map_.columns[vertical]);
        }
        lone_speed_ = map_.has(vertical);
        if (lone_speed_ && components(role::position) == 1)
            std::fill_n(&map_.index[role::position], 3, ColumnMap::absent);
    }

    void find_spin_like() {
        for (std::size_t i = 0; i < columns_.size() && map_.like_spin.size() < 9; ++i) {
            if (!is_taken(i) && looks_like_spin(columns_[i])) map_.like_spin.push_back(columns_[i].name);
        }
    }

    void missing(std::size_t role, const char* remedy) {
        complain(fmt::format("no column named \"{}\"; {}. {}", role::name(role, options_.of_force),
                             found_names(), remedy));
    }

    void require_time(const char* name_them) {
        map_.counts_steps = std::any_of(usual::steps.begin(), usual::steps.end(),
                                        [&](const std::string& key) { return is_free(key); });
        if (!map_.has(role::time))
            missing(role::time,
                    map_.counts_steps ? "To count its steps, give their length with --time-step" : name_them);
    }

    /// Three components, or one; or a drag and a lift.
    void require_force() {
        const char* const name_them =
            "A fixed sphere's history holds the force. Name its columns, or number them from 1, as in "
            "--columns t=1,fx=2,fy=3,fz=4";
        // A steady solver has only its iterations.
        assign_first(role::time, usual::steps);
        require_time(name_them);
        const bool has_drag = usual::is_drag(map_.columns[role::velocity + 2].key);
        const bool is_lone = components(role::velocity) == 1;
        for (std::size_t c = 0; c < 3 && !has_drag && !is_lone; ++c) {
            if (!map_.has(role::velocity + c)) missing(role::velocity + c, name_them);
        }
    }

    void require_enough() {
        const char* const name_them =
            "Name them, or number them from 1, as in --columns t=1,u=2,v=3,w=4,omega_x=5,omega_y=6,omega_z=7";
        require_time(name_them);
        for (const std::size_t first : {role::velocity, role::spin, role::position}) {
            const bool needed = first == role::velocity ? !lone_speed_ : map_.has_any(first);
            for (std::size_t c = 0; c < 3; ++c) {
                if (!map_.has(first + c) && needed) missing(first + c, name_them);
            }
        }
    }

    const std::vector<Column>& columns_;
    const ImportOptions& options_;
    std::map<std::string, std::vector<std::size_t>> by_key_;
    ColumnMap map_;
    bool lone_speed_ = false;
};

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

std::optional<double> unit_size(std::size_t role, const std::string& unit) {
    using Units = std::map<std::string, double>;
    constexpr double degree = std::numbers::pi / 180;
    static const Units times{{"s", 1}, {"sec", 1}, {"seconds", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"min", 60}};
    static const Units lengths{{"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}};
    static const Units speeds{{"ms", 1},      {"ms1", 1},    {"mps", 1},     {"cms", 1e-2},
                              {"cms1", 1e-2}, {"mms", 1e-3}, {"mms1", 1e-3}, {"ums", 1e-6}};
    static const Units spins{{"rad", 1},
                             {"rads", 1},
                             {"rads1", 1},
                             {"radps", 1},
                             {"1s", 1},
                             {"deg", degree},
                             {"degs", degree},
                             {"degs1", degree},
                             {"dps", degree},
                             {"degrees", degree},
                             {"degreess", degree},
                             {"rpm", 6 * degree},
                             {"revs", 360 * degree}};
    const Units& units = role >= role::spin       ? spins
                         : role >= role::velocity ? speeds
                         : role >= role::position ? lengths
                                                  : times;
    const auto found = units.find(unit);
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

bool is_unit(const std::string& text) {
    return unit_size(role::time, text) || unit_size(role::position, text) ||
           unit_size(role::velocity, text) || unit_size(role::spin, text);
}

bool is_usual_component(const std::string& key) {
    for (const auto* families : {&usual::velocities(), &usual::spins(), &usual::positions()}) {
        for (const usual::Triple& keys : *families) {
            if (std::find(keys.begin(), keys.end(), key) != keys.end()) return true;
        }
    }
    return false;
}

Column::Column(std::string_view heading) : name(bare(heading)) {
    const std::string_view rest = unnumbered(name);
    const std::size_t start = start_of_unit(rest);
    key = simplified(rest.substr(0, start));
    if (start != npos) unit = simplified(rest.substr(start));
}

ColumnMap match_columns(const std::vector<Column>& columns, const ImportOptions& options) {
    return Matcher(columns, options).match();
}

}  // namespace spherebench::harness
