#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

/// Fills a ColumnMap, and keeps the first problem that it meets. What a fall and a force have in common.
class ColumnMatcher {
public:
    ColumnMatcher(const std::vector<Column>& columns, const ImportOptions& options)
        : columns_(columns), options_(options) {
        // SU2, which counts Inner_Iter or Time_Iter, calls its wall clock "Time(sec)".
        const bool is_su2 = std::any_of(columns.begin(), columns.end(), [](const Column& column) {
            return column.key == "inneriter" || column.key == "timeiter" || column.key == "curtime";
        });
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const bool is_clock =
                is_wall_clock(columns[i]) || (is_su2 && simplified(columns[i].name) == "timesec");
            (is_clock ? clocks_ : by_key_[columns[i].key]).push_back(i);
        }
    }

protected:
    /// Gives the roles that the options name, the time and the id.
    void assign_common() {
        for (std::size_t role = 0; role < role::names.size(); ++role) {
            if (is_given(role)) assign_given(role, options_.columns.at(role::names[role]));
        }
        assign_time();
        assign_first(role::id, usual::ids);
    }

    bool is_given(std::size_t role) const { return options_.columns.contains(role::names[role]); }
    bool is_declined(std::size_t role) const {
        return is_given(role) && options_.columns.at(role::names[role]) == "none";
    }
    std::size_t declined(std::size_t first) const {
        std::size_t count = 0;
        for (std::size_t c = 0; c < 3; ++c) count += is_declined(first + c) ? 1 : 0;
        return count;
    }
    std::size_t vertical() const {
        return role::velocity + static_cast<std::size_t>(options_.up.back() - 'x');
    }
    bool has_free(const usual::Names& keys) const {
        return std::any_of(keys.begin(), keys.end(), [&](const std::string& key) { return is_free(key); });
    }
    bool is_taken(std::size_t column) const { return map_.reads(column); }
    const char* name_of(std::size_t role) const {
        return options_.names_coefficients && role >= role::velocity && role < role::spin
                   ? role::coefficient_names.at(role - role::velocity)
                   : role::name(role, options_.of_force);
    }
    /// The role's name under which --columns reads a column like the one with this key.
    std::string name_in_flag(std::size_t role, const std::string& key) const {
        const bool is_ratio = options_.of_force && usual::is_among(usual::coefficients(), key);
        return is_ratio ? role::coefficient_names.at(role - role::velocity) : name_of(role);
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
        if (names.empty() && columns_.size() == 1) return "there is one column, and no header";
        if (names.empty()) return fmt::format("there are {} columns, and no header", columns_.size());
        const std::string list = excerpt(join(names), 500);
        return "found " + list.substr(1, list.size() - 2);
    }

    void assign(std::size_t role, std::size_t column) {
        if (is_taken(column))
            complain(fmt::format("--columns gives column {} two roles. Give each its own", column + 1));
        if (!map_.has(role)) {
            map_.index[role] = column;
            map_.columns[role] = columns_[column];
            return;
        }
        Column& sum = map_.columns[role];
        const Column& term = columns_[column];
        // The end of "Fx_s" means shear, and not seconds.
        const auto has_unit = [&](const Column& part) {
            return options_.of_force ? force_unit_size(part.unit).has_value() : is_unit(part.unit);
        };
        if (sum.unit != term.unit && (has_unit(sum) || has_unit(term))) {
            complain(fmt::format("the columns {} and {} have different units, so they cannot be added",
                                 excerpt(sum.name), excerpt(term.name)));
        }
        map_.addends.push_back({role, column});
        sum.name = sum.name.empty() || term.name.empty() ? "" : sum.name + " + " + term.name;
        if (is_coefficient(term)) sum.key = usual::is_drag(sum.key) ? "cd" : "cx";
    }

    void assign_named(std::size_t role, std::vector<std::size_t> candidates) {
        const std::size_t first = candidates.front();
        // Of "w" and "w_min", or of "u" and "u/u_g", the plain one is meant.
        if (candidates.size() > 1)
            std::erase_if(candidates, [&](std::size_t i) { return !columns_[i].unit.empty(); });
        if (candidates.size() != 1) {
            // The values of a log have no fixed place, but each has a name of its own.
            const std::string& name = columns_[first].name;
            const bool is_unique = std::ranges::count(columns_, name, &Column::name) == 1;
            complain(fmt::format("several columns are named {}{}. Choose one by its {}, as {}",
                                 is_unique ? "like " : "", excerpt(name), is_unique ? "whole name" : "number",
                                 columns_flag(fmt::format("{}={}", name_of(role),
                                                          is_unique ? name : std::to_string(first + 1)))));
        }
        assign(role, candidates.empty() ? first : candidates.front());
        ++map_.named;
    }

    /// `wanted` is one column, or a sum of them.
    void assign_given(std::size_t role, const std::string& wanted) {
        if (wanted == "none") return;
        const bool is_one =
            role == role::time || role == role::id || std::ranges::count(columns_, wanted, &Column::name) > 0;
        for (const std::string& term : is_one ? std::vector{wanted} : split(wanted, '+'))
            assign_term(role, std::string(trim(term)));
        // The minus may also be the start of the column's own name.
        if (options_.reversed[role] && !map_.columns[role].name.starts_with("-" + wanted))
            map_.columns[role].sign = -1;
        if (!options_.names_coefficients || role < role::velocity || role >= role::spin) return;
        Column& column = map_.columns[role];
        column.key = lower_case(name_of(role));
        if (force_unit_size(column.unit)) {
            complain(
                fmt::format("the column {} has the unit of a force, but --columns calls it {}. Give it as fx",
                            excerpt(column.name), name_of(role)));
        }
    }

    void assign_term(std::size_t role, const std::string& wanted) {
        if (wanted.find_first_not_of("0123456789") == std::string::npos) {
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

    void assign_time() {
        const bool has_steps = has_free(usual::steps);
        if (options_.time_step) assign_first(role::time, usual::steps);
        if (options_.time_step || options_.steady) assign_first(role::time, usual::iterations);
        assign_first(role::time, usual::times);
        if (options_.steady) assign_first(role::time, usual::steps);
        // Beside a count of steps, iterations are those within a step.
        if (options_.of_force && !has_steps) assign_first(role::time, usual::iterations);
        if (std::count(clocks_.begin(), clocks_.end(), map_.index[role::time]) > 0 && !options_.steady) {
            complain(
                fmt::format("the column {} is a wall clock. Name the time of the flow with --columns t=...",
                            excerpt(map_.columns[role::time].name)));
        }
        const auto is_plain_t = [](const Column& column) {
            return column.name == "t" || column.name.starts_with("t [");
        };
        if (!is_given(role::time) && map_.columns[role::time].key == "time" &&
            std::any_of(columns_.begin(), columns_.end(), is_plain_t)) {
            complain(
                "it has the columns t and time, of which one may be a wall clock. Choose one, as with "
                "--columns t=t");
        }
    }

    /// Whether numbered names go on past three, so that nothing says which of them are x, y and z.
    bool is_too_wide(const usual::Triple& keys) const {
        const std::string stem = keys[2].substr(0, keys[2].size() - 1);
        const auto has = [&](char digit) { return by_key_.contains(stem + digit); };
        return (keys[2].ends_with('2') && has('3')) || (keys[2].ends_with('3') && (has('0') || has('4')));
    }

    /// Whether a role that --columns does not name may be found by its usual name. One "none" leaves out the
    /// position, the spin or the sideways velocity whole, but only that component of a force.
    bool is_open(std::size_t first, std::size_t c, const std::string& key) const {
        if (options_.of_force) return !is_given(first + c) || (is_declined(first + c) && usual::is_drag(key));
        if (declined(first) == 0) return !is_given(first + c);
        return first + c == vertical() && !is_given(first + c) && !map_.has_any(first);
    }

    /// Takes the family of names that has most of the missing components.
    void assign_vector(std::size_t first, const std::vector<usual::Triple>& families) {
        const auto fills = [&](const usual::Triple& keys, std::size_t c) {
            return is_free(keys[c]) && is_open(first, c, keys[c]) && !is_too_wide(keys);
        };
        const usual::Triple* best = nullptr;
        std::size_t most = 0;
        for (const usual::Triple& keys : families) {
            std::size_t count = 0;
            for (std::size_t c = 0; c < 3; ++c) count += fills(keys, c) ? 1 : 0;
            // Of a lift and a drag that have names of two families, the drag is needed.
            const bool lacks_drag = best != nullptr && usual::is_drag((*best)[2]) && !fills(*best, 2);
            const bool brings_drag = lacks_drag && usual::is_drag(keys[2]) && fills(keys, 2);
            if (count < most || (count == most && !brings_drag)) continue;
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

    /// Names the unread columns that pass the test. `roles` are those that would read them.
    template <class Test>
    void name_unread(const char* what, const std::vector<std::string>& roles, Test looks_like) {
        constexpr std::size_t most_names = 9;
        std::vector<std::string> names;
        for (std::size_t i = 0; i < columns_.size() && names.size() < most_names; ++i) {
            if (!is_taken(i) && looks_like(columns_[i])) names.push_back(excerpt(columns_[i].name));
        }
        if (names.empty()) return;
        const bool is_one = names.size() == 1;
        map_.lookalikes.push_back(fmt::format(
            "the column{} {} look{} like {}, but {} not read. If so, give --columns {}=NAME; if not, "
            "--columns {}=none",
            is_one ? "" : "s", join(names), is_one ? "s" : "", what, is_one ? "was" : "were",
            join(roles, "=NAME,"), join(options_.of_force ? roles : std::vector{roles.front()}, "=none,")));
    }

    void missing(std::size_t role, const std::string& remedy) {
        complain(fmt::format("no column named \"{}\"; {}. {}", name_of(role), found_names(), remedy));
    }

    void require_time(const char* name_them) {
        map_.counts_steps = has_free(usual::steps) || has_free(usual::iterations);
        if (map_.has(role::time) || options_.steady) return;
        missing(role::time,
                !map_.counts_steps ? name_them
                : options_.of_force
                    ? "If the rows count steps in time, give the length of a step with --time-step. "
                      "If they are a steady solver's iterations, give --steady"
                    : "If the rows count steps in time, give the length of a step with --time-step");
    }

    void require_own_result() {
        for (std::size_t role = role::velocity; role < role::spin; ++role) {
            const Column& read = map_.columns[role];
            for (std::size_t i = 0; i < columns_.size() && map_.has(role) && !is_given(role); ++i) {
                if (is_taken(i) || !looks_like_result_beside(columns_[i], read)) continue;
                const std::string given = name_in_flag(role, read.key) + "=";
                complain(
                    fmt::format("of the columns {} and {}, one may hold a reference value. Name your "
                                "solver's own, with {} or {}",
                                excerpt(read.name), excerpt(columns_[i].name),
                                columns_flag(given + read.name), columns_flag(given + columns_[i].name)));
            }
        }
    }

    const std::vector<Column>& columns_;
    const ImportOptions& options_;
    std::map<std::string, std::vector<std::size_t>> by_key_;
    /// The columns of wall clocks, which have no key.
    std::vector<std::size_t> clocks_;
    ColumnMap map_;
};

}  // namespace spherebench::harness
