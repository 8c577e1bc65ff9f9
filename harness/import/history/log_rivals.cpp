#include "spherebench/harness/import/history/log_rivals.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Two numbers agree within this share, since one may be printed with fewer digits.
constexpr double same = 1e-3;

/// Where no time ties a drag to the run, a second one of another value may as well be the result.
void require_one_drag(const LogLayout& layout, const Recording& recording) {
    const ColumnMap& map = recording.map;
    const std::size_t drag = role::velocity + 2;
    if (map.has(role::time) || recording.options.columns.contains(role::names[drag]) ||
        map.terms(drag).size() != 1 || !is_coefficient(map.columns[drag]))
        return;
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const Column& other = layout.columns[i];
        const bool is_drag =
            (usual::is_drag(other.key) && is_coefficient(other)) || spells_drag_coefficient(other);
        if (!is_drag || !(std::abs(layout.examples[i] / layout.examples[map.index[drag]] - 1) > same))
            continue;
        throw InputError(
            "{}: holds two drag coefficients that differ, {} and {}. Name your solver's own, with {} or {}",
            recording.name, excerpt(map.columns[drag].name), excerpt(other.name),
            columns_flag("Cd=" + map.columns[drag].name), columns_flag("Cd=" + other.name));
    }
}

/// Several numbers after one name may be a reference and the result, or the results on several grids. The
/// first is taken only if the others are its parts, or are of another size.
void require_one_number(const LogLayout& layout, const Recording& recording) {
    constexpr double other_size = 10;
    const ColumnMap& map = recording.map;
    const auto numbered = [&](const std::string& stem, std::size_t first) {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < layout.columns.size(); ++i) {
            if (layout.columns[i].key == stem + std::to_string(first + found.size())) found.push_back(i);
        }
        return found;
    };
    for (std::size_t role = role::velocity; role < role::spin; ++role) {
        if (map.terms(role).size() != 1 || recording.options.columns.contains(role::names[role])) continue;
        const Column& column = layout.columns[map.index[role]];
        const char* const given = is_coefficient(column) ? role::coefficient_names.at(role - role::velocity)
                                                         : role::name(role, recording.options.of_force);
        std::string sum = column.name;
        for (const std::size_t i : numbered(column.key + "plus", 1)) sum += "+" + layout.columns[i].name;
        if (sum != column.name) {
            throw InputError("{}: writes {} as a sum. To add its terms, give {}", recording.name,
                             excerpt(column.name), columns_flag(fmt::format("{}={}", given, sum)));
        }
        const std::vector<std::size_t> others = numbered(column.key + "no", 2);
        if (!others.empty() && !numbered("reno", 2).empty()) {
            throw InputError(
                "{}: has several Reynolds numbers in one line, and their drags in another. Write one row for "
                "each Re",
                recording.name);
        }
        const auto ratio = [&](std::size_t i) {
            return layout.examples[i] / layout.examples[map.index[role]];
        };
        // A lift may be zero, so its size excludes no other number.
        const bool is_lift =
            role != role::velocity + 2 && usual::is_drag(map.columns[role::velocity + 2].key);
        const auto rival = std::ranges::find_if(others, [&](std::size_t i) {
            return is_lift ? layout.examples[i] != 0 : ratio(i) > 1 / other_size && ratio(i) < other_size;
        });
        double rest = layout.examples[map.index[role]], largest = std::abs(rest);
        for (const std::size_t i : others)
            rest -= layout.examples[i], largest = std::max(largest, std::abs(layout.examples[i]));
        if (rival == others.end() || std::abs(rest) < same * largest) continue;
        const auto choice = [&](std::size_t i) {
            return fmt::format("{} for {:g}",
                               columns_flag(fmt::format("{}={}", given, layout.columns[i].name)),
                               layout.examples[i]);
        };
        throw InputError(
            "{}: holds several numbers after the name {}, and one may be a reference value. Name your "
            "solver's own: give {}, or {}",
            recording.name, excerpt(column.name), choice(map.index[role]), choice(*rival));
    }
}

}  // namespace

void require_one_result(const LogLayout& layout, const Recording& recording) {
    require_one_drag(layout, recording);
    require_one_number(layout, recording);
}

}  // namespace spherebench::harness
