#include "spherebench/harness/import/results/run_past.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr std::string_view two_solvers = "so two different solvers wrote its record";

/// Before `mixed`, a note of this form was all that told of a change.
constexpr std::string_view old_note_start = "went on after ";
constexpr std::string_view old_note_end =
    " changed, so what it had computed until then may be the old solver's.";

}  // namespace

RunPast RunPast::read(const Json& fingerprint) {
    RunPast past;
    if (const Json* mixed = fingerprint.find("mixed")) past.mixed = mixed->strings();
    if (const Json* vouched = fingerprint.find("vouched")) past.vouched = vouched->strings();
    for (const std::string& note : fingerprint.at("notes").strings()) {
        if (note.starts_with(old_note_start) && note.ends_with(old_note_end)) {
            past.mixed.push_back(
                note.substr(0, note.size() - old_note_end.size()).substr(old_note_start.size()));
        } else {
            past.notes.push_back(note);
        }
    }
    return past;
}

void RunPast::add_to(Evidence& evidence, const std::string& run_name) const {
    for (const std::string& note : notes) evidence.notes.push_back(fmt::format("{} {}", run_name, note));
    if (!vouched.empty()) {
        evidence.notes.push_back(
            fmt::format("{} was begun before {} changed. The user vouched that the results stay the same.",
                        run_name, list_of_changes(vouched)));
    }
    if (!mixed.empty()) {
        evidence.doubts.push_back(doubt_of_two_solvers(
            fmt::format("{} went on after {} changed", run_name, list_of_changes(mixed))));
    }
}

std::string doubt_of_two_solvers(const std::string& fact) {
    return fmt::format(
        "{}, {}. Run it anew with another --out or, if the change does not alter the results, repeat `run` "
        "with "
        "--resume --vouch.",
        fact, two_solvers);
}

bool tells_of_two_solvers(const std::vector<std::string>& messages) {
    return std::ranges::any_of(messages, [](const std::string& message) {
        return message.find(two_solvers) != message.npos || message.ends_with(old_note_end);
    });
}

std::string list_of_changes(const std::vector<std::string>& names) {
    constexpr std::size_t most_named = 5;
    if (names.size() <= most_named + 1) return join(names, " and ");
    return fmt::format("{} and {} other files", join({names.begin(), names.begin() + most_named}),
                       names.size() - most_named);
}

}  // namespace spherebench::harness
