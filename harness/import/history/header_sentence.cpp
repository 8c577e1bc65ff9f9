#include "spherebench/harness/import/history/header_sentence.hpp"

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The first role of what the word names. Nothing for the wall's time, the inflow's speed and the like.
std::optional<std::size_t> role_of_word(const std::string& before, const std::string& word, bool of_force) {
    const bool is_speed = contains({"velocity", "velocities", "speed", "speeds"}, word);
    if (before == "angular") return is_speed ? std::optional(role::spin) : std::nullopt;
    if (!contains({"", "the", "all", "and", "with", "units", "sphere", "particle", "vertical", "settling"},
                  before))
        return std::nullopt;
    if (contains({"time", "times"}, word)) return role::time;
    if (of_force ? contains({"force", "forces", "drag"}, word) : is_speed) return role::velocity;
    if (contains({"position", "positions", "height", "heights", "lengths"}, word)) return role::position;
    return std::nullopt;
}

}  // namespace

void take_units_of_sentence(std::string_view line, bool of_force, ColumnMap& map) {
    std::string text(line);
    // The end of a clause becomes a word without letters.
    for (const std::string_view mark : {",", ";", ":", ". ", "\t", "(", ")"}) replace_all(text, mark, " . ");
    std::vector<std::string> words = split(text, ' ');
    std::erase_if(words, [](const std::string& word) {
        return word.empty() || word == "is" || word == "are" || word == "given";
    });
    for (std::size_t i = 1; i + 1 < words.size(); ++i) {
        if (simplified(words[i]) != "in") continue;
        const auto first =
            role_of_word(i > 1 ? simplified(words[i - 2]) : "", simplified(words[i - 1]), of_force);
        const std::string unit = simplified_unit(words[i + 1]);
        if (!first ||
            !(of_force && *first == role::velocity ? force_unit_size(unit) : unit_size(*first, unit)))
            continue;
        for (std::size_t role = *first; role < *first + (*first == role::time ? 1 : 3); ++role) {
            Column& column = map.columns[role];
            if (!map.has(role) || !column.unit.empty()) continue;
            column.unit = unit;
            column.marks_unit = true;
        }
    }
}

}  // namespace spherebench::harness
