#include "spherebench/harness/import/common/columns.hpp"

#include "spherebench/harness/import/common/column_matcher.hpp"

namespace spherebench::harness {
namespace {

class ForceMatcher : ColumnMatcher {
public:
    using ColumnMatcher::ColumnMatcher;

    ColumnMap match() {
        assign_common();
        assign_force();
        require_force();
        require_own_result();
        find_unread_force();
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            if (!is_taken(i) && usual::is_drag(columns_[i].key) && is_coefficient(columns_[i]))
                map_.unread_coefficient = columns_[i].name;
        }
        map_.has_unread = columns_.size() > map_.addends.size() + components(role::velocity) + 1;
        return map_;
    }

private:
    /// Without a column of the whole force, its pressure and viscous parts are added.
    void assign_force() {
        // In a table against Re, a force may have other scales in each row.
        const bool has_table_of_cd = options_.table_row && !map_.has_any(role::velocity) && is_free("cd");
        const auto& families =
            options_.names_coefficients || has_table_of_cd ? usual::coefficients() : usual::forces();
        const std::vector<ForceParts> sums = find_force_parts(columns_);
        // A part may have the key of the whole, if the end of its name reads like a unit.
        for (const ForceParts& parts : sums) {
            const auto whole = by_key_.find(parts.key);
            if (whole == by_key_.end() || parts.terms.size() < 2) continue;
            for (const std::size_t term : parts.terms) std::erase(whole->second, term);
            if (whole->second.empty()) by_key_.erase(whole);
        }
        assign_vector(role::velocity, families);
        if (map_.has_any(role::velocity)) return;
        for (const ForceParts& parts : sums) by_key_[parts.key] = {parts.terms.front()};
        assign_vector(role::velocity, families);
        for (const ForceParts& parts : sums) {
            const auto role = static_cast<std::size_t>(std::ranges::find(map_.index, parts.terms.front()) -
                                                       map_.index.begin());
            if (role == map_.index.size()) continue;
            for (std::size_t i = 1; i < parts.terms.size(); ++i) assign(role, parts.terms[i]);
            if (!parts.unclear.empty()) refuse_sum(role, parts);
            map_.columns[role].key = parts.key;
            map_.columns[role].marks_unit = force_unit_size(map_.columns[role].unit).has_value();
        }
        const std::size_t drag = role::velocity + 2;
        if (map_.has_any(role::velocity) || std::ranges::count_if(columns_, spells_drag_coefficient) != 1)
            return;
        assign_first(drag, {std::ranges::find_if(columns_, spells_drag_coefficient)->key});
        if (map_.has(drag)) map_.columns[drag].key = "cd";
    }

    void refuse_sum(std::size_t role, const ForceParts& parts) {
        const std::string given = name_in_flag(role, parts.key);
        const std::string& other = columns_[parts.unclear.front()].name;
        std::string sum = map_.columns[role].name;
        replace_all(sum, " + ", "+");
        complain(fmt::format(
            "{} are parts of a force, and the column {} may be their total or a further part. Give {} "
            "if it is the total, {} if it is a part, or {} if it is neither",
            excerpt(sum), excerpt(other), columns_flag(given + "=" + other),
            columns_flag(given + "=" + sum + "+" + other), columns_flag(given + "=" + sum)));
    }

    void find_unread_force() {
        if (components(role::velocity) + declined(role::velocity) >= 3) return;
        std::vector<std::string> roles;
        for (std::size_t role = role::velocity; role < role::spin; ++role) {
            if (!map_.has(role) && !is_declined(role)) roles.emplace_back(name_of(role));
        }
        name_unread("a component of the force", roles,
                    [&](const Column& column) { return looks_like_missing_force(column, map_); });
    }

    /// Three components, or one; or a drag and a lift.
    void require_force() {
        const char* const name_them =
            "Give the columns' names, or their numbers from 1, with --columns t=...,Cd=... for a coefficient "
            "or "
            "--columns t=...,fx=...,fy=...,fz=... for a force. If its pressure and viscous parts stand "
            "apart, "
            "add them, as in fx=2+5. If the rows are a steady solver's results, give --steady, and no time "
            "is "
            "needed";
        require_time(name_them);
        const bool has_drag = usual::is_drag(map_.columns[role::velocity + 2].key);
        const std::size_t count = components(role::velocity);
        for (std::size_t role = role::velocity; role < role::spin && !has_drag && count != 1; ++role) {
            if (!map_.has(role) && (count == 0 || !is_declined(role))) missing(role, name_them);
        }
        const auto any = [&](bool (*test)(const Column&)) {
            return std::any_of(&map_.columns[role::velocity], &map_.columns[role::spin], test);
        };
        const auto is_force = [](const Column& column) {
            return !is_coefficient(column) &&
                   (force_unit_size(column.unit) || usual::is_among(usual::forces(), column.key));
        };
        if (any(is_coefficient) && any(is_force))
            complain(
                "its columns mix forces with coefficients. Name three of one kind with --columns, or set the "
                "others to none");
    }
};

class MotionMatcher : ColumnMatcher {
public:
    using ColumnMatcher::ColumnMatcher;

    ColumnMap match() {
        assign_common();
        assign_vector(role::velocity, usual::velocities());
        assign_vector(role::spin, usual::spins());
        assign_vector(role::position, usual::positions());
        if (!map_.has_any(role::velocity)) assign_first(vertical(), usual::vertical_speeds);
        take_heights();
        take_lone_speed();
        require_enough();
        require_own_result();
        find_unread_motion();
        return map_;
    }

private:
    /// Positions stand in for the velocity only if no column may hold that, or if the user says so. A lone
    /// `z` that the user names is the height, whichever axis is up.
    void take_heights() {
        if (map_.has_any(role::velocity)) return;
        const std::size_t z = role::position + 2, height = vertical() - role::velocity + role::position;
        const bool is_asked = is_given(z) || is_given(height) || declined(role::velocity) > 0;
        if (!is_asked && std::ranges::any_of(columns_, looks_like_velocity)) return;
        if (components(role::position) == 1 && is_given(z) && map_.has(z)) move_role(z, height);
        if (components(role::position) == 0 && !is_given(height)) {
            // A lone numbered name, such as "p2", says nothing of an axis.
            for (const usual::Triple& keys : usual::positions()) {
                if (keys[2].back() > '9') assign_first(height, {keys[height - role::position]});
            }
            assign_first(height, usual::heights);
        }
        lone_height_ = components(role::position) == 1 && map_.has(height);
        has_heights_ = lone_height_ || components(role::position) == 3;
    }

    void move_role(std::size_t from, std::size_t to) {
        std::swap(map_.index[from], map_.index[to]);
        std::swap(map_.columns[from], map_.columns[to]);
        for (ColumnMap::Addend& addend : map_.addends) addend.role = addend.role == from ? to : addend.role;
    }

    /// A lone `w` that the user names is the vertical speed, whichever axis is up.
    void take_lone_speed() {
        if (components(role::velocity) != 1) return;
        const std::size_t w = role::velocity + 2;
        if (is_given(w) && map_.has(w)) move_role(w, vertical());
        lone_speed_ = map_.has(vertical());
        if (lone_speed_ && declined(role::position) == 0) take_part_of_position();
    }

    /// Beside a lone speed, a height is read to check that speed, and a sideways position to show a drift.
    void take_part_of_position() {
        const std::size_t z = role::position + 2, height = vertical() - role::velocity + role::position;
        if (components(role::position) == 1 && is_given(z) && map_.has(z)) move_role(z, height);
        const auto take = [&](std::size_t role, const std::string& key) {
            if (!is_free(key) || by_key_.at(key).size() > 1) return;
            // A height in diameters often stands beside a speed in SI units.
            const Column& column = columns_[by_key_.at(key).front()];
            if (!options_.diameter || !column.marks_unit || unit_size(role, column.unit))
                assign_first(role, {key});
        };
        for (const usual::Triple& keys : usual::positions()) {
            if (keys[2].back() <= '9') continue;
            take(height, keys[height - role::position]);
            if (map_.columns[height].key != keys[height - role::position]) continue;
            for (std::size_t c = 0; c < 3; ++c) take(role::position + c, keys[c]);
        }
        take(height, "height");
        has_part_of_position_ = map_.has(height);
    }

    void find_unread_motion() {
        if (!map_.has_any(role::spin) && declined(role::spin) == 0)
            name_unread("a spin", {"omega_x", "omega_y", "omega_z"}, looks_like_spin);
        if (lone_height_ && declined(role::position) == 0) {
            name_unread("a sideways position", {"x", "y"},
                        [](const Column& column) { return usual::is_among(usual::positions(), column.key); });
        }
        if (!lone_speed_ || declined(role::velocity) > 0) return;
        name_unread("a sideways velocity", {"u", "v"}, [&](const Column& column) {
            return !looks_like_spin(column) && looks_like_sideways_velocity(column, options_.up.back());
        });
    }

    void require_enough() {
        const char* const name_them =
            "Name the columns, or number them from 1, as in --columns "
            "t=1,u=2,v=3,w=4,omega_x=5,omega_y=6,omega_z=7. For the vertical speed alone give t=1,w=2, and "
            "for "
            "the height alone t=1,z=2. If another axis than z is up, give --up";
        require_time(name_them);
        if (components(role::velocity) == 2) {
            const auto lacking = static_cast<std::size_t>(
                std::find(&map_.index[role::velocity], &map_.index[role::spin], ColumnMap::absent) -
                map_.index.data());
            missing(lacking,
                    "It has two components of the velocity. Name the third with --columns, or judge the "
                    "vertical one alone with --columns w=NAME,u=none");
        }
        for (const std::size_t first : {role::velocity, role::spin, role::position}) {
            const bool needed = first == role::velocity
                                    ? !lone_speed_ && !has_heights_
                                    : map_.has_any(first) && !(first == role::position &&
                                                               (lone_height_ || has_part_of_position_));
            for (std::size_t c = 0; c < 3; ++c) {
                if (!map_.has(first + c) && needed) missing(first + c, name_them);
            }
        }
    }

    bool lone_speed_ = false;
    /// The positions stand in for the velocity; and only the vertical one is there.
    bool has_heights_ = false;
    bool lone_height_ = false;
    bool has_part_of_position_ = false;
};

}  // namespace

ColumnMap match_columns(const std::vector<Column>& columns, const ImportOptions& options) {
    return options.of_force ? ForceMatcher(columns, options).match()
                            : MotionMatcher(columns, options).match();
}

}  // namespace spherebench::harness
